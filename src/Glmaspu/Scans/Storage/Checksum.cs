using System.Buffers;
using System.Runtime.InteropServices;
using System.Security.Cryptography;
using System.Text;
using Glmaspu.Data;
using Microsoft.Data.Analysis;

namespace Glmaspu.Scans;

/// <summary>SHA-256, in lower-case hexadecimal. Stored scans hold these, so what goes into each must not change.</summary>
internal static class Checksum
{
    private const int BatchLength = 1 << 15;

    public static string Of(ReadOnlySpan<byte> bytes) => Convert.ToHexStringLower(SHA256.HashData(bytes));

    public static string Of(IEnumerable<string?> lines)
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        // Each call of the hash has a fixed cost, so lines go to it in batches.
        var batch = new ArrayBufferWriter<byte>(2 * BatchLength);
        foreach (string? line in lines)
        {
            Encoding.UTF8.GetBytes(line ?? "\0", batch);
            batch.Write("\n"u8);
            if (batch.WrittenCount < BatchLength)
                continue;
            hash.AppendData(batch.WrittenSpan);
            batch.ResetWrittenCount();
        }
        hash.AppendData(batch.WrittenSpan);
        return Convert.ToHexStringLower(hash.GetHashAndReset());
    }

    public static string Of(DataFrame data) => Of(data.Columns.SelectMany(column => new[] { column.Name, Of(column) }));

    public static string Of(VariableSet set, Subjects subjects)
    {
        subjects = set.Cover(subjects);
        IColumnSource source = set.Open(subjects);
        var values = new double[subjects.Count];
        return Of(
            source.Names.Select(
                (name, column) =>
                {
                    source.Read(column, values);
                    return name + Of(Array.ConvertAll(values, value => double.IsNaN(value) ? double.MaxValue : value));
                }
            )
        );
    }

    public static ScanInput OfFile(string path, CancellationToken cancellation)
    {
        using Stream file = InputFile.OpenAgain(path);
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        var buffer = new byte[1 << 20];
        long length = 0;
        for (int read; (read = file.Read(buffer)) > 0; length += read)
        {
            cancellation.ThrowIfCancellationRequested();
            hash.AppendData(buffer, 0, read);
        }
        return new(path, length, Convert.ToHexStringLower(hash.GetHashAndReset()));
    }

    private static string Of(DataFrameColumn column)
    {
        if (column is not PrimitiveDataFrameColumn<double> numbers)
            return Of(ColumnValues.Texts(column));
        var values = new double[numbers.Length];
        int filled = 0;
        foreach (ReadOnlyMemory<double> buffer in numbers.GetReadOnlyDataBuffers())
        {
            buffer.Span.CopyTo(values.AsSpan(filled));
            filled += buffer.Length;
        }
        for (int row = 0; numbers.NullCount > 0 && row < values.Length; row++)
        {
            if (!numbers.IsValid(row))
                values[row] = double.MaxValue;
        }
        return Of(values);
    }

    private static string Of(double[] values) => Of(MemoryMarshal.AsBytes(values.AsSpan()));
}
