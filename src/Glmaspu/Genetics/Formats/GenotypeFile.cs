using Glmaspu.Data;

namespace Glmaspu.Genetics;

/// <summary>A genotype file in any format: its samples, its variants, and the dosages of one variant at a time.</summary>
internal abstract class GenotypeFile : IDisposable
{
    /// <summary>How far a dosage may be from 0, 1 or 2 and still count as that call: PLINK 2's default.</summary>
    private const double HardCallDistance = 0.1 + 1e-9;

    protected GenotypeFile(ByteSource bytes) => Bytes = bytes;

    public abstract SampleIds Samples { get; }

    public abstract VariantIndex Variants { get; }

    /// <summary>Every file that is read, the genotypes first.</summary>
    public abstract IReadOnlyList<string> Paths { get; }

    protected ByteSource Bytes { get; }

    /// <summary>Opens a file by its content, or the one fileset that has this prefix.</summary>
    public static GenotypeFile Open(string path, GenotypeOptions options)
    {
        path = Resolve(path);
        var file = new InputFile(path);
        byte[] start = file.Peek(20);
        bool isText = start is [(byte)'#', ..] or [0xEF, 0xBB, 0xBF, ..] || file.Extension == ".vcf";
        if (start is [(byte)'B', (byte)'C', (byte)'F', ..])
            throw new GlmaspuException(
                $"'{path}' is BCF, which is not supported. Convert it with `plink2 --bcf FILE --make-pgen`."
            );

        ByteSource bytes = InputFile.Guard(path, () => isText ? ByteSource.Unpacked(file) : new FileBytes(path));
        try
        {
            return InputFile.Guard<GenotypeFile>(path, () => start switch
                {
                    _ when file.Extension == ".bgen" || start is [.., (byte)'b', (byte)'g', (byte)'e', (byte)'n'] =>
                        new BgenFile(bytes, options),
                    [0x6C, 0x1B, ..] => PlinkFile.Open(bytes, options),
                    _ when isText => new VcfFile(bytes, options),
                    _ => throw new GlmaspuException(
                        $"'{path}' is not a PLINK .bed or .pgen, VCF or BGEN file. {(file.Extension == ".bed" ? "If it is a BED file of regions, give it as the genes." : "Convert it with `plink2 --make-pgen`.")}"
                    ),
                });
        }
        catch
        {
            bytes.Dispose();
            throw;
        }
    }

    /// <summary>The nearest of 0, 1 and 2, or NaN if the dosage is too uncertain.</summary>
    public static double HardCall(double dosage) =>
        Math.Round(dosage) is var call && Math.Abs(dosage - call) <= HardCallDistance ? call : double.NaN;

    /// <summary>Reads a variant. Safe to call from several threads.</summary>
    /// <param name="variant">The variant.</param>
    /// <param name="samples">The samples wanted, by their place in the file.</param>
    /// <param name="dosages">Gets the dosage of the alternate allele from 0 to 2, also for a haploid call, or NaN.</param>
    /// <param name="haploid">Unless empty, gets whether each sample has one copy.</param>
    public abstract void Read(Variant variant, int[] samples, Span<double> dosages, Span<bool> haploid);

    public void Dispose() => Bytes.Dispose();

    private static string Resolve(string path)
    {
        string extension = Path.GetExtension(path).ToLowerInvariant();
        if (extension is ".bim" or ".fam" or ".pvar" or ".psam")
            return Path.ChangeExtension(path, extension is ".bim" or ".fam" ? ".bed" : ".pgen");
        if (File.Exists(path))
            return path;
        string[] found =
        [
            .. ((string[])[".bed", ".pgen", ".bgen", ".vcf.gz", ".vcf"])
                .Select(ending => path + ending)
                .Where(File.Exists),
        ];
        return found.Length <= 1
            ? found.FirstOrDefault(path)
            : throw new GlmaspuException($"'{path}' could be {Spelling.Few(found)}. Give the whole name.");
    }
}
