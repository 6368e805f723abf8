using Glmaspu.Data;
using Glmaspu.Numerics;

namespace Glmaspu.Genetics;

/// <summary>A genotype file in any format: its samples, its variants, and the dosages of one variant at a time.</summary>
internal abstract class GenotypeFile : IDisposable
{
    protected GenotypeFile(ByteSource bytes) => Bytes = bytes;

    public abstract SampleIds Samples { get; }

    public abstract VariantIndex Variants { get; }

    /// <summary>Every file that is read, the genotypes first.</summary>
    public abstract IReadOnlyList<string> Paths { get; }

    protected ByteSource Bytes { get; }

    /// <summary>Each sample's sex; null if the file does not say.</summary>
    protected Sex[]? Sexes { get; init; }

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

    /// <summary>The subjects that are these samples, given by their places in the file.</summary>
    public SampleSelection Select(int[] samples) => new(samples, Samples.Count, Sexes);

    /// <summary>Reads a variant's alternate allele. Safe to call from several threads.</summary>
    /// <remarks>Y and MT are haploid however the calls are written, and a female has no Y, as in PLINK.</remarks>
    public Dosages Read(Variant variant, SampleSelection selection)
    {
        Dosages dosages = Decode(variant, selection);
        if (variant.Inheritance is Inheritance.Diploid or Inheritance.X)
            return dosages;
        dosages = dosages with { Haploid = selection.Everyone.Value };
        return variant.Inheritance == Inheritance.Y ? Without(selection.Females.Value, dosages) : dosages;
    }

    public void Dispose() => Bytes.Dispose();

    /// <summary>The variant as the file has it.</summary>
    protected abstract Dosages Decode(Variant variant, SampleSelection selection);

    private static Dosages Without(SubjectMask females, Dosages dosages)
    {
        if (females.Count == 0)
            return dosages;
        using var values = new Borrowed<double>(dosages.Column.Length);
        dosages.Column.Read(values.Span);
        for (int subject = 0; subject < values.Span.Length; subject++)
        {
            if (females.Contains(subject))
                values.Span[subject] = double.NaN;
        }
        return dosages with { Column = CompactColumn.Of(values.Span), WithoutChromosome = females.Count };
    }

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
