using Glmaspu.Data;

namespace Glmaspu.Genetics;

/// <summary>Variants without samples or calls, as summaries list them.</summary>
internal sealed class VariantList(IReadOnlyList<string> paths, VariantIndexBuilder listed, GenotypeOptions options)
    : GenotypeFile(new NoBytes(paths[0]), options)
{
    public override SampleIds Samples =>
        throw new GlmaspuException("These are the variants of cohorts' summaries, which hold no subject's genotypes.");

    public override IReadOnlyList<string> Paths => paths;

    protected override VariantIndex ListEveryVariant() => listed.Build();

    protected override void ListVariants(VariantIndexBuilder variants) => throw new NotSupportedException();

    protected override Dosages Decode(Variant variant, SampleSelection selection) => throw new NotSupportedException();

    private sealed class NoBytes(string path) : ByteSource(path)
    {
        public override long Length => 0;

        public override (long Start, int Count, long Next) ReadStretch(long offset, Span<byte> buffer) => (0, 0, 0);

        public override void Read(long offset, Span<byte> buffer) => throw Damaged("it holds no calls");

        public override void Dispose() { }
    }
}
