using Glmaspu.Data;
using Glmaspu.Numerics;

namespace Glmaspu.Genetics;

/// <summary>A genotype file in any format: its samples, its variants, and the dosages of one variant at a time.</summary>
internal abstract class GenotypeFile : IDisposable
{
    private readonly Lazy<VariantIndex> _variants;
    private readonly Lazy<GenomeBuild?> _build;
    private readonly List<string> _warnings = [];

    protected GenotypeFile(ByteSource bytes, GenotypeOptions options)
    {
        (Bytes, Options, Naming) = (bytes, options, new Chromosomes(options.Autosomes));
        _variants = new(ListEveryVariant);
        _build = new(() => GenomeBuild.Of(bytes.Path, HeaderLines, LastPositions()));
    }

    public abstract SampleIds Samples { get; }

    /// <summary>Every file that the data come from, the genotypes first. An index holds no data, and is not among them.</summary>
    public abstract IReadOnlyList<string> Paths { get; }

    /// <summary>Every variant. With an index, they are listed only when this is first used.</summary>
    public VariantIndex Variants => _variants.Value;

    public bool IsIndexed => IndexedChromosomes is not null;

    /// <summary>In their usual spelling.</summary>
    public IEnumerable<string> ChromosomeNames =>
        IndexedChromosomes?.Select(name => Naming.Identify(name).Name) ?? Variants.ChromosomeNames;

    public GenomeBuild? Build => _build.Value;

    /// <summary>What opening the file found.</summary>
    public IReadOnlyList<string> Warnings => _warnings;

    protected ByteSource Bytes { get; }

    protected GenotypeOptions Options { get; }

    /// <summary>Each sample's sex; null if the file does not say.</summary>
    protected Sex[]? Sexes { get; init; }

    /// <summary>The lines of text that describe the file.</summary>
    protected IReadOnlyList<string> HeaderLines { get; set; } = [];

    /// <summary>Whether the format says which allele is the reference.</summary>
    protected virtual bool MarksReference => true;

    /// <summary>The chromosomes in the file's spelling, if it has an index that can be trusted.</summary>
    protected virtual IEnumerable<string>? IndexedChromosomes => null;

    private Chromosomes Naming { get; }

    /// <summary>Finds now what would otherwise stop a scan midway.</summary>
    public void Check()
    {
        if (Options.RefLast && MarksReference)
            throw new GlmaspuException(
                $"'{Bytes.Path}' says which allele is the reference. The ref-last option is for BGEN files, which do not: leave it out."
            );
        foreach (string chromosome in IndexedChromosomes ?? Variants.ChromosomeNames)
            Naming.RequireInRange(chromosome, Bytes.Path);
    }

    /// <summary>A list that has the variants of some regions. With an index it has no others, and nothing else is read.</summary>
    public VariantIndex VariantsWithin(IReadOnlyList<Region> regions)
    {
        if (!IsIndexed)
            return Variants;
        return (_variants.IsValueCreated ? null : ListByIndex(regions)) ?? Variants.Part(regions);
    }

    public bool HasSameSamples(GenotypeFile other) =>
        Samples.Individuals.AsSpan().SequenceEqual(other.Samples.Individuals)
        && Samples.Families.AsSpan().SequenceEqual(other.Samples.Families)
        && Sexes.AsSpan().SequenceEqual(other.Sexes);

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

    public virtual void Dispose() => Bytes.Dispose();

    /// <summary>Adds every record.</summary>
    protected abstract void ListVariants(VariantIndexBuilder variants);

    /// <summary>The records of a region on one of the <see cref="IndexedChromosomes"/>; null if the index proves wrong there.</summary>
    protected virtual List<Site>? SitesByIndex(Region region) => null;

    /// <summary>The position of the last record on one of the <see cref="IndexedChromosomes"/>; null if the index proves wrong there.</summary>
    protected virtual long? LastPositionByIndex(string chromosome) => null;

    protected void Warn(string warning) => _warnings.Add(warning);

    protected void IgnoreIndex(string path, string cause) =>
        Warn(
            $"The index '{path}' {cause}, so it was not used, and the whole file was read. Make it again, or remove it."
        );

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

    private static T? UnlessDamaged<T>(Func<T?> readByIndex)
    {
        try
        {
            return readByIndex();
        }
        catch (GlmaspuException)
        {
            // If the fault is in the genotypes, reading them whole reports it, and with its line.
            return default;
        }
    }

    private IEnumerable<(string Chromosome, long Position)> LastPositions() =>
        IndexedChromosomes?.Select(name =>
            (Naming.Identify(name).Name, UnlessDamaged(() => LastPositionByIndex(name)) ?? 0)
        )
        ?? Variants.LastPositions();

    protected virtual VariantIndex ListEveryVariant()
    {
        var variants = new VariantIndexBuilder(Bytes.Path, Naming);
        ListVariants(variants);
        return variants.RecordCount > 0
            ? variants.Build()
            : throw new GlmaspuException($"'{Bytes.Path}' has no variants. Check the command that made it.");
    }

    /// <summary>Null if the index proves wrong, which leaves reading the whole file.</summary>
    private VariantIndex? ListByIndex(IReadOnlyList<Region> regions)
    {
        var variants = new VariantIndexBuilder(Bytes.Path, Naming);
        ILookup<string, Region> byChromosome = regions.ToLookup(region => Naming.Identify(region.Chromosome).Name);
        foreach (string spelling in IndexedChromosomes!)
        {
            foreach (Region region in Region.Joined(byChromosome[Naming.Identify(spelling).Name]))
            {
                if (UnlessDamaged(() => SitesByIndex(region with { Chromosome = spelling })) is not { } sites)
                    return null;
                sites.ForEach(variants.Add);
            }
        }
        return variants.Build();
    }
}
