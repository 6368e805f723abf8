using System.Text;
using Glmaspu.Genetics;
using Glmaspu.Tails;

namespace Glmaspu.SetTests;

/// <summary>A <see cref="StoredSet"/> as bytes, in format 1. docs/meta.md states it, and files of it must open for ever.</summary>
internal static class SetCodec
{
    public static byte[] Encode(StoredSet stored)
    {
        using var bytes = new MemoryStream();
        using var writer = new BinaryWriter(bytes, Encoding.UTF8);
        writer.Write7BitEncodedInt(stored.Position);
        Write(writer, stored.Set);
        writer.Write(stored.Failure ?? "");
        WriteAll(writer, stored.Variants, variant => Write(writer, variant));
        for (int j = 0; j < stored.Variants.Length; j++)
        {
            WriteAll(writer, stored.Correlations.Factor[j], value => writer.Write((Half)value));
            int previous = 0;
            WriteAll(writer, stored.Correlations.Sparse[j], entry =>
            {
                writer.Write7BitEncodedInt(entry.Other - previous);
                writer.Write(entry.Value);
                previous = entry.Other;
            });
        }
        return bytes.ToArray();
    }

    /// <param name="bytes">A record.</param>
    /// <param name="withCorrelations">False leaves them empty, for a reader that only lists the variants.</param>
    public static StoredSet Decode(byte[] bytes, bool withCorrelations)
    {
        using var reader = new BinaryReader(new MemoryStream(bytes), Encoding.UTF8);
        int position = reader.Read7BitEncodedInt();
        NamedSet set = ReadSet(reader);
        string? failure = NullIfEmpty(reader.ReadString());
        StoredVariant[] variants = ReadAll(reader, () => ReadVariant(reader));
        StoredCorrelations correlations = withCorrelations
            ? ReadCorrelations(reader, variants.Length)
            : StoredCorrelations.Empty;
        return new(position, set, variants, correlations) { Failure = failure };
    }

    private static string? NullIfEmpty(string text) => text.Length == 0 ? null : text;

    private static void WriteAll<T>(BinaryWriter writer, IReadOnlyList<T> items, Action<T> write)
    {
        writer.Write7BitEncodedInt(items.Count);
        foreach (T item in items)
            write(item);
    }

    private static T[] ReadAll<T>(BinaryReader reader, Func<T> read)
    {
        int count = reader.Read7BitEncodedInt();
        if (count < 0 || count > reader.BaseStream.Length)
            throw new InvalidDataException();
        var items = new T[count];
        for (int k = 0; k < count; k++)
            items[k] = read();
        return items;
    }

    /// <summary>A list of variants is not written, since the variants themselves follow.</summary>
    private static void Write(BinaryWriter writer, NamedSet set)
    {
        writer.Write(set.Name);
        WriteAll(writer, set.Aliases, writer.Write);
        writer.Write(set.Chromosome ?? "");
        writer.Write7BitEncodedInt64(set.Start ?? -1);
        writer.Write7BitEncodedInt64(set.End ?? -1);
        writer.Write(set.Regions is not null);
        WriteAll(writer, set.Regions is null ? [] : set.Members, writer.Write);
        WriteAll(writer, set.Regions ?? [], region =>
        {
            writer.Write(region.Chromosome);
            writer.Write7BitEncodedInt64(region.Start);
            writer.Write7BitEncodedInt64(region.End);
        });
    }

    private static NamedSet ReadSet(BinaryReader reader)
    {
        string name = reader.ReadString();
        string[] aliases = ReadAll(reader, reader.ReadString);
        string? chromosome = NullIfEmpty(reader.ReadString());
        (long start, long end) = (reader.Read7BitEncodedInt64(), reader.Read7BitEncodedInt64());
        bool isLocated = reader.ReadBoolean();
        string[] genes = ReadAll(reader, reader.ReadString);
        Region[] regions = ReadAll(reader, () =>
            new Region(reader.ReadString(), reader.Read7BitEncodedInt64(), reader.Read7BitEncodedInt64())
        );
        return new(name, genes, isLocated ? regions : null)
        {
            Aliases = aliases,
            Chromosome = chromosome,
            Start = start < 0 ? null : start,
            End = end < 0 ? null : end,
        };
    }

    private static void Write(BinaryWriter writer, StoredVariant variant)
    {
        Site site = variant.Site;
        writer.Write(site.Chromosome);
        writer.Write(site.Position);
        writer.Write(site.Id);
        writer.Write(site.Reference);
        writer.Write(site.Alternates);
        writer.Write(variant.Count);
        writer.Write(variant.Total);
        writer.Write7BitEncodedInt(variant.Carriers);
        writer.Write(variant.Mean);
        foreach (
            double value in (ReadOnlySpan<double>)
                [variant.SquaredDeviations, variant.Score, variant.Variance, variant.Information]
        )
            writer.Write((float)value);
        WriteAll(writer, variant.Terms, term =>
        {
            writer.Write((float)term.Size);
            writer.Write7BitEncodedInt64((long)term.Trials);
            writer.Write((float)term.Chance);
        });
    }

    private static StoredVariant ReadVariant(BinaryReader reader) =>
        new(
            new(
                reader.ReadString(),
                reader.ReadUInt32(),
                reader.ReadString(),
                reader.ReadString(),
                reader.ReadString(),
                default
            ),
            Count: reader.ReadDouble(),
            Total: reader.ReadDouble(),
            Carriers: reader.Read7BitEncodedInt(),
            Mean: reader.ReadDouble(),
            SquaredDeviations: reader.ReadSingle(),
            Score: reader.ReadSingle(),
            Variance: reader.ReadSingle(),
            Information: reader.ReadSingle(),
            Terms: ReadAll(reader, () =>
                new Jumps(reader.ReadSingle(), reader.Read7BitEncodedInt64(), reader.ReadSingle())
            )
        );

    private static StoredCorrelations ReadCorrelations(BinaryReader reader, int count)
    {
        var correlations = new StoredCorrelations(new double[count][], new (int, float)[count][]);
        for (int j = 0; j < count; j++)
        {
            correlations.Factor[j] = ReadAll(reader, () => (double)reader.ReadHalf());
            int other = 0;
            correlations.Sparse[j] = ReadAll(reader, () => (other += reader.Read7BitEncodedInt(), reader.ReadSingle()));
        }
        return correlations;
    }
}
