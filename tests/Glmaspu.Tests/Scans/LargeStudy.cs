namespace Glmaspu.Tests.Scans;

/// <summary>
/// A simulated fileset of 10 MB, which is large enough to be known by samples and blocks. Stored fixtures hold checksums of
/// these very bytes, so they come from a fixed recurrence and must not change.
/// </summary>
internal static class LargeStudy
{
    public const int BytesPerVariant = 500;

    private const int Samples = 4 * BytesPerVariant;
    private const int Variants = 20_000;

    /// <summary>Each gene's first variant. None lies in a sampled stretch, and each is in a block of its own.</summary>
    public static readonly int[] Genes = [300, 5500, 10_600, 15_800];

    public static void Write(ScratchFolder folder)
    {
        uint state = 1;
        uint Next() => (state = (1664525 * state) + 1013904223) >> 16;
        var bed = new byte[3 + (Variants * BytesPerVariant)];
        Array.Fill(bed, (byte)0xFF);
        (bed[0], bed[1], bed[2]) = (0x6C, 0x1B, 1);
        foreach (int first in Genes)
        {
            for (int at = 0; at < 5 * BytesPerVariant; at++)
                bed[3 + (first * BytesPerVariant) + at] = (byte)(Next() | 0xAA);
        }
        File.WriteAllBytes(folder.PathOf("large.bed"), bed);
        Lines("large.bim", Enumerable.Range(0, Variants).Select(k => $"1\tv{k}\t0\t{k + 1}\tC\tA"));
        Lines("large.fam", Enumerable.Range(0, Samples).Select(i => $"s{i} s{i} 0 0 0 -9"));
        Lines("large.loc", Genes.Select(first => $"G{first}\t1\t{first + 1}\t{first + 5}"));
        Lines("large.txt", Enumerable.Range(0, Samples).Select(i => $"s{i}\t{Next() % 100}").Prepend("IID\ty"));

        void Lines(string name, IEnumerable<string> lines) => folder.Write(name, string.Join('\n', lines) + "\n");
    }

    public static string[] ScanCommand(ScratchFolder folder, string output, params string[] more) =>
        [
            "scan",
            "--data",
            folder.PathOf("large.txt"),
            "--formula",
            "y ~ 1",
            "--genotypes",
            folder.PathOf("large.bed"),
            "--genes",
            folder.PathOf("large.loc"),
            "--maf",
            "0.01",
            "--call-rate",
            "0.9",
            "--min-variables",
            "2",
            "--out",
            folder.PathOf(output),
            .. more,
        ];

    /// <summary>Changes one call of a gene, and keeps the file's length and date.</summary>
    public static void ChangeOneCall(string bed, int firstVariant)
    {
        DateTime modified = File.GetLastWriteTimeUtc(bed);
        byte[] bytes = File.ReadAllBytes(bed);
        bytes[3 + (firstVariant * BytesPerVariant) + 7] ^= 1;
        File.WriteAllBytes(bed, bytes);
        File.SetLastWriteTimeUtc(bed, modified);
    }
}
