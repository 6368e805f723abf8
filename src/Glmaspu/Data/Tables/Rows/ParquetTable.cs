using System.Reflection;
using Parquet;
using Parquet.Schema;

namespace Glmaspu.Data;

/// <summary>Reads a Parquet file as rows, so that its columns are typed by the same rules as those of a CSV file.</summary>
internal static class ParquetTable
{
    private static readonly MethodInfo ReadValuesMethod = typeof(ParquetTable).GetMethod(
        nameof(ReadValuesAsync),
        BindingFlags.NonPublic | BindingFlags.Static
    )!;

    /// <summary>The header, then the rows. <paramref name="unread"/> receives the columns that are left out.</summary>
    public static IEnumerable<string[]> Read(InputFile file, List<(string Column, string Cause)> unread)
    {
        try
        {
            // The library is asynchronous only. Task.Run keeps it off the caller's synchronization context.
            return Task.Run(() => ReadAsync(file, unread)).GetAwaiter().GetResult();
        }
        catch (Exception error) when (error is not GlmaspuException)
        {
            throw InputFile.Damaged(file.Path, $"it cannot be read as Parquet ({error.Message})", error);
        }
    }

    private static async Task<IEnumerable<string[]>> ReadAsync(
        InputFile file,
        List<(string Column, string Cause)> unread
    )
    {
        await using Stream stream = file.OpenSeekable();
        await using ParquetReader reader = await ParquetReader.CreateAsync(stream);
        foreach (Field field in reader.Schema.Fields)
        {
            if (WhyUnreadable(field, reader) is { } cause)
                unread.Add((field.Name, $"'{file.Path}': the column '{field.Name}' was left out, since it {cause}."));
        }
        DataField[] fields =
        [
            .. reader
                .Schema.Fields.OfType<DataField>()
                .Where(field => !unread.Exists(left => left.Column == field.Name)),
        ];
        if (fields.Length == 0 && unread.Count > 0)
            throw new GlmaspuException(unread[0].Cause);
        IEnumerable<string[]> rows =
        [
            [.. fields.Select(field => field.Name)],
        ];
        for (int g = 0; g < reader.RowGroupCount; g++)
        {
            using ParquetRowGroupReader group = reader.OpenRowGroupReader(g);
            int count = checked((int)group.RowCount);
            var columns = new Array[fields.Length];
            for (int j = 0; j < fields.Length; j++)
            {
                if (group.GetMetadata(fields[j])?.MetaData?.NumValues != count)
                    throw InputFile.Damaged(file.Path, $"the column '{fields[j].Name}' does not have {count} values");
                columns[j] = await ReadColumnAsync(group, fields[j], count);
            }
            rows = rows.Concat(
                Enumerable
                    .Range(0, count)
                    .Select(i => Array.ConvertAll(columns, column => Cell.TextOf(column.GetValue(i))))
            );
        }
        return rows;
    }

    private static string? WhyUnreadable(Field field, ParquetReader reader)
    {
        if (field is not DataField { IsArray: false } data)
            return "holds lists or structures, which are not supported. Flatten it";

        // Parquet.Net 6.1 reads run-length booleans as all false. Levels are run-length too, so it is the lack of PLAIN that tells.
        for (int g = 0; data.ClrType == typeof(bool) && g < reader.RowGroupCount; g++)
        {
            using ParquetRowGroupReader group = reader.OpenRowGroupReader(g);
            if (group.GetMetadata(data)?.MetaData?.Encodings.Contains(Parquet.Meta.Encoding.PLAIN) == false)
                return "holds booleans in run-length encoding, which cannot be read. Save it as 0 and 1, or with version 1 data pages";
        }
        return null;
    }

    private static async Task<Array> ReadColumnAsync(ParquetRowGroupReader group, DataField field, int count)
    {
        if (field.ClrType == typeof(string) || field.ClrType == typeof(ReadOnlyMemory<char>))
        {
            string?[] text = new string?[count];
            await group.ReadAsync(field, text.AsMemory());
            return text;
        }
        if (field.ClrType == typeof(byte[]) || field.ClrType == typeof(ReadOnlyMemory<byte>))
        {
            byte[]?[] bytes = new byte[]?[count];
            await group.ReadAsync(field, bytes.AsMemory());
            return bytes;
        }
        return await (Task<Array>)
            ReadValuesMethod.MakeGenericMethod(field.ClrType).Invoke(null, [group, field, count])!;
    }

    private static async Task<Array> ReadValuesAsync<T>(ParquetRowGroupReader group, DataField field, int count)
        where T : struct
    {
        if (field.IsNullable)
        {
            var optional = new T?[count];
            await group.ReadAsync<T>(field, optional.AsMemory());
            return optional;
        }
        var values = new T[count];
        await group.ReadAsync<T>(field, values.AsMemory());
        return values;
    }
}
