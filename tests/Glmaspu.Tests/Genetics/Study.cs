using System.Globalization;
using System.IO.Compression;
using Glmaspu.Data;
using Microsoft.Data.Analysis;

namespace Glmaspu.Tests.Genetics;

/// <summary>Small studies for the genotype tests.</summary>
internal static class Study
{
    public static GenotypeOptions CountAlternate { get; } = new() { Allele = CountedAllele.Alternate };

    public static string Fixture(string name) => Repository.PathOf($"tests/Glmaspu.Tests/Fixtures/Genotypes/{name}");

    public static Subjects Everyone(DataFrame data) => new(data, [.. Enumerable.Range(0, (int)data.Rows.Count)]);

    public static Subjects WithIds(params IEnumerable<string> ids) =>
        Everyone(new DataFrame(new StringDataFrameColumn("id", ids)));

    /// <summary>The fixtures' first samples: 001, 002 and so on.</summary>
    public static Subjects First(int count) =>
        WithIds(Enumerable.Range(1, count).Select(i => i.ToString("000", CultureInfo.InvariantCulture)));

    public static VariableSet AllOf(Genotypes genotypes) =>
        genotypes.Select(new NamedSet("all", [], [.. Sets.Chromosomes(genotypes).SelectMany(set => set.Regions)]));

    public static double[][] Values(IColumnSource source, int count) =>
        [
            .. source.Names.Select(
                (_, column) =>
                {
                    double[] values = new double[count];
                    source.Read(column, values);
                    return values;
                }
            ),
        ];

    /// <summary>A variable's place and alleles alone.</summary>
    public static Locus PlaceOf(IColumnSource source, int column)
    {
        (string chromosome, long position, string counted, string other) = source.LocusOf(column);
        return new Locus(chromosome, position, counted, other);
    }

    public static double[][] ReadAll(string path, Subjects subjects, GenotypeOptions options = null)
    {
        using Genotypes genotypes = Genotypes.Open(path, options);
        Subjects covered = genotypes.Cover(subjects);
        return Values(AllOf(genotypes).Open(covered), covered.Count);
    }

    /// <summary>A VCF of the samples a, b and c, from records written as "chrom pos id ref alt format call call call".</summary>
    public static string Vcf(params string[] records) =>
        "##fileformat=VCFv4.2\n#CHROM\tPOS\tID\tREF\tALT\tQUAL\tFILTER\tINFO\tFORMAT\ta\tb\tc\n"
        + string.Concat(
            records
                .Select(record => record.Split(' '))
                .Select(fields => string.Join('\t', [.. fields[..5], ".", ".", ".", .. fields[5..]]) + "\n")
        );

    /// <summary>The rows of a tab-separated file below its # lines.</summary>
    public static string[][] Rows(string fixture) =>
        [.. File.ReadLines(Fixture(fixture)).Where(line => !line.StartsWith('#')).Select(line => line.Split('\t'))];

    public static byte[] Unpacked(string path)
    {
        using var packed = new GZipStream(File.OpenRead(path), CompressionMode.Decompress);
        using var bytes = new MemoryStream();
        packed.CopyTo(bytes);
        return bytes.ToArray();
    }

    /// <summary>Opens a set on the samples a, b and c of <see cref="Vcf"/>.</summary>
    public static IColumnSource Open(VariableSet set) => set.Open(set.Cover(WithIds("a", "b", "c")));

    public static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    /// <summary>Copies every fixture with a prefix, and returns the path of one.</summary>
    public static string CopyFileset(ScratchFolder folder, string name)
    {
        foreach (string file in Directory.GetFiles(Fixture(""), name.Split('.')[0] + ".*"))
            File.Copy(file, folder.PathOf(Path.GetFileName(file)), overwrite: true);
        return folder.PathOf(name);
    }
}
