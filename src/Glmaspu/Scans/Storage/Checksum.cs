using System.Runtime.InteropServices;
using System.Security.Cryptography;
using System.Text;
using Glmaspu.Data;
using Microsoft.Data.Analysis;

namespace Glmaspu.Scans;

/// <summary>SHA-256, in lower-case hexadecimal. Stored scans hold these, so what goes into each must not change.</summary>
internal static class Checksum
{
    public static string Of(ReadOnlySpan<byte> bytes) => Convert.ToHexStringLower(SHA256.HashData(bytes));

    public static string Of(IEnumerable<string?> lines)
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        foreach (string? line in lines)
            hash.AppendData(Encoding.UTF8.GetBytes((line ?? "\0") + "\n"));
        return Convert.ToHexStringLower(hash.GetHashAndReset());
    }

    public static string Of(DataFrame data) =>
        Of(
            data.Columns.SelectMany(column =>
                new[]
                {
                    column.Name,
                    column.DataType == typeof(double)
                        ? Of(
                            ((PrimitiveDataFrameColumn<double>)column)
                                .Select(value => value ?? double.MaxValue)
                                .ToArray()
                        )
                        : Of(ColumnValues.Texts(column)),
                }
            )
        );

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
        using FileStream file = File.OpenRead(path);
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

    private static string Of(double[] values) => Of(MemoryMarshal.AsBytes(values.AsSpan()));
}
