using Glmaspu.Data;
using Glmaspu.Numerics;

namespace Glmaspu.Genetics;

/// <summary>What PLINK's two formats share: a file of samples, a file of variants, and ploidy that follows from sex.</summary>
internal abstract class PlinkFile : GenotypeFile
{
    protected PlinkFile(ByteSource bytes, GenotypeOptions options, string[] variantEndings, string[] sampleEndings)
        : base(bytes, options)
    {
        Paths = [bytes.Path, Companion(variantEndings), options.SampleFile ?? Companion(sampleEndings)];
        (Samples, Sexes) = PlinkText.ReadSamples(Paths[2]);
        _ = Variants;
    }

    public override SampleIds Samples { get; }

    public override IReadOnlyList<string> Paths { get; }

    /// <summary>The records in the file, those that are skipped included.</summary>
    protected int RecordCount { get; private set; }

    /// <summary>The bytes that hold two bits for each sample.</summary>
    protected int PackedLength => (Samples.Count + 3) / 4;

    /// <summary>By the length of the calls, as far as the file of variants could list them; 0 if that does not tell.</summary>
    protected virtual int ExpectedRecords => 0;

    public static PlinkFile Open(ByteSource bytes, GenotypeOptions options)
    {
        if (bytes is not FileBytes)
            throw new GlmaspuException(
                $"'{bytes.Path}' is a compressed PLINK file, which is not supported. Unpack it."
            );
        using Borrowed<byte> magic = bytes.Borrow(0, 3);
        return magic.Span[2] switch
        {
            0 => throw new GlmaspuException(
                $"'{bytes.Path}' is a sample-major .bed file, which is not supported. Rewrite it with `plink2 --bfile PREFIX --make-bed`."
            ),
            1 => new BedFile(bytes, options),
            byte mode => new PgenFile(bytes, options, mode),
        };
    }

    protected sealed override void ListVariants(VariantIndexBuilder variants)
    {
        variants.Expect(ExpectedRecords);
        (HeaderLines, int skipped) = PlinkText.ReadVariants(Paths[1], variants);
        RecordCount = variants.RecordCount + skipped;
        if (skipped > 0)
            Warn($"'{Paths[1]}': {Summary.Count(skipped, "variant")} with a negative position skipped, as in PLINK.");
    }

    protected sealed override Dosages Decode(Variant variant, SampleSelection selection) =>
        new(ReadColumn(variant, selection), variant.Inheritance == Inheritance.X ? selection.Males.Value : null);

    protected abstract CompactColumn ReadColumn(Variant variant, SampleSelection selection);

    protected GlmaspuException Mismatch(string found) =>
        new(
            $"'{Paths[0]}' {found}, which does not fit the {RecordCount} variants of '{Paths[1]}' and the {Samples.Count} samples of '{Paths[2]}'. One is cut off, or they are not from the same fileset."
        );

    private string Companion(string[] endings)
    {
        string stem = Path.GetExtension(Bytes.Path) is ".gz" or ".zst"
            ? Path.ChangeExtension(Bytes.Path, null)
            : Bytes.Path;
        string[] names = [.. endings.Select(ending => Path.ChangeExtension(stem, ending))];
        return names.SelectMany(name => (string[])[name, name + ".zst", name + ".gz"]).FirstOrDefault(File.Exists)
            ?? throw new GlmaspuException($"'{Bytes.Path}' needs '{names[0]}' beside it. Copy the whole fileset.");
    }
}
