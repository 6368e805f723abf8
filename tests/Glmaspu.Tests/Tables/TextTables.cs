using System.IO.Compression;
using Glmaspu.Data;
using Microsoft.Data.Analysis;

namespace Glmaspu.Tests.Tables;

/// <summary>Reads tables from text, and shows them as text.</summary>
internal static class TextTables
{
    public static string Fixture(string name) => Repository.PathOf($"tests/Glmaspu.Tests/Fixtures/Tables/{name}");

    public static LoadedTable Load(string text, TableOptions options = null, string name = "table.txt")
    {
        using var folder = new ScratchFolder();
        return Table.Load(folder.Write(name, text), options);
    }

    /// <summary>Such as <c>id: 'a' 'b' | x: 1.5 NA</c>. Text is quoted and numbers are not.</summary>
    public static string Show(DataFrame data) =>
        string.Join(
            " | ",
            data.Columns.Select(column =>
                $"{column.Name}: {string.Join(' ', column.Cast<object>().Select(value => value switch { null => "NA", string text => $"'{text}'", _ => FormattableString.Invariant($"{(double)value}") }))}"
            )
        );

    public static byte[] Gzip(byte[] bytes)
    {
        using var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Optimal))
            gzip.Write(bytes);
        return packed.ToArray();
    }
}
