using System.Runtime.CompilerServices;
using Glmaspu.Data;
using Glmaspu.Genetics;

namespace Glmaspu;

/// <summary>An open genotype file, or one for each chromosome, from which sets of variants are read as they are tested. Safe to use from several threads.</summary>
public sealed class Genotypes : IDisposable
{
    private readonly ConditionalWeakTable<Subjects, Lazy<GenotypedSubjects>> _matches = [];

    private readonly ConditionalWeakTable<Subjects, RepeatedSubjects> _people = [];
    private readonly List<GenotypeFile> _parts = [];
    private readonly HashSet<string> _chromosomes;

    /// <summary>For variants that come from no genotype file.</summary>
    internal Genotypes(VariantList list, GenotypeOptions options)
        : this([() => list], options) { }

    private Genotypes(IEnumerable<Func<GenotypeFile>> openers, GenotypeOptions options)
    {
        if (options.Autosomes < 1)
            throw new GlmaspuException($"The number of autosomes must be 1 or more, not {options.Autosomes}.");
        (Options, Filters, Naming) = (options, new VariantFilters(options), new Chromosomes(options.Autosomes));
        try
        {
            foreach (Func<GenotypeFile> open in openers)
                _parts.Add(open());
            Warnings = [.. _parts.SelectMany(file => file.Warnings), .. Filters.CheckLists(_parts, Source)];
            _chromosomes = [.. _parts.SelectMany(file => file.ChromosomeNames)];
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    /// <summary>The number of samples in the file, or in the first of several.</summary>
    public int SampleCount => _parts[0].Samples.Count;

    /// <summary>The number of variants, counting each alternate allele as one. A file with an index is read through for this.</summary>
    public int VariantCount => _parts.Sum(file => file.Variants.Count);

    /// <summary>Every file that the data come from, the first genotypes first.</summary>
    internal IReadOnlyList<string> Files => [.. _parts.SelectMany(file => file.Paths).Distinct()];

    internal GenotypeOptions Options { get; }

    internal VariantFilters Filters { get; }

    internal Chromosomes Naming { get; }

    /// <summary>The genotype files, which hold different variants of the same samples.</summary>
    internal IReadOnlyList<GenotypeFile> Parts => _parts;

    /// <summary>What opening the files found.</summary>
    internal IReadOnlyList<string> Warnings { get; }

    /// <summary>What messages call the files.</summary>
    internal string Source =>
        _parts[0] is VariantList ? "the cohorts' summaries"
        : _parts.Count == 1 ? $"'{_parts[0].Paths[0]}'"
        : $"the set of {_parts.Count} genotype files";

    /// <summary>In natural order.</summary>
    internal IEnumerable<string> ChromosomeNames =>
        _chromosomes.OrderBy(Chromosomes.Rank).ThenBy(name => name, StringComparer.Ordinal);

    /// <summary>Opens a PLINK .bed or .pgen, a VCF, BCF or BGEN file, and finds its variants without loading their genotypes.</summary>
    /// <param name="path">The file, any file or the prefix of a fileset, or a pattern such as <c>chr{chr}.bed</c>.</param>
    /// <param name="options">Filters, and how to match samples and count alleles.</param>
    /// <exception cref="GlmaspuException">A file is missing, cut off, mismatched or of an unsupported kind.</exception>
    public static Genotypes Open(string path, GenotypeOptions? options = null) => OpenAll([path], options);

    /// <summary>Opens files that hold different variants of the same samples, in any formats and sample orders, as one.</summary>
    /// <param name="paths">Each as for <see cref="Open"/>.</param>
    /// <param name="options">Filters, and how to match samples and count alleles.</param>
    /// <exception cref="GlmaspuException">A file is missing, cut off, mismatched or of an unsupported kind.</exception>
    public static Genotypes OpenAll(IEnumerable<string> paths, GenotypeOptions? options = null) =>
        new(Openers(paths, options ??= new()), options);

    /// <summary>The variants in a region such as <c>21:27252861-27543446</c>, both ends included, or on a chromosome such as <c>21</c>.</summary>
    public VariableSet Region(string region) => Select(new NamedSet(region, [], [Genetics.Region.Parse(region)]));

    /// <summary>The variants with these IDs, or described as <c>chr:pos</c> or <c>chr:pos:ref:alt</c>. Those not in the file are reported as dropped.</summary>
    public VariableSet Variants(params IEnumerable<string> ids) =>
        Select(new NamedSet("variants", [.. ids.Select(id => id.Trim())]));

    /// <summary>The variants of a gene, a pathway or another named set, each once and in order of position.</summary>
    public VariableSet Select(NamedSet set) => new GenotypeSet(this, set);

    /// <summary>Closes the files.</summary>
    public void Dispose() => _parts.ForEach(file => file.Dispose());

    /// <inheritdoc/>
    public override string ToString()
    {
        string others = _parts.Count > 1 ? $" and {_parts.Count - 1} more" : "";
        string variants = _parts.Exists(file => file.IsIndexed) ? "indexed" : $"{VariantCount} variants";
        return _parts[0] is VariantList
            ? $"{variants} of summaries"
            : $"{Files[0]}{others}: {SampleCount} samples, {variants}";
    }

    private static IEnumerable<Func<GenotypeFile>> Openers(IEnumerable<string> paths, GenotypeOptions options)
    {
        foreach ((string path, GenotypeOptions own) in GenotypePaths.Find(paths, options))
            yield return () => GenotypeFormat.Open(path, own);
    }

    /// <summary>How many variants a set has before filtering. Reads no genotypes.</summary>
    internal int CountVariants(NamedSet set) => SetVariants.Count(set, _parts);

    internal bool HasChromosome(string name) => _chromosomes.Contains(Naming.Identify(name).Name);

    /// <summary>A warning if some sets' build is not that of a file.</summary>
    internal string? BuildConflict(GenomeBuild? sets) =>
        sets is null
            ? null
            : _parts.Select(file => GenomeBuild.Conflict(sets, file.Build)).FirstOrDefault(found => found is not null);

    /// <summary>The variants that a name means. Reads no genotypes.</summary>
    internal IEnumerable<ListedVariant> Named(string name) =>
        _parts.SelectMany(file =>
            file.Variants.Named(name).Select(number => new ListedVariant(file, file.Variants, number))
        );

    /// <summary>The subjects that have genotypes: the same object for the same argument.</summary>
    internal Subjects Cover(Subjects subjects) =>
        People(subjects) is { HasRepeats: true } people
            ? people.RowsOf(subjects, Match(people.Distinct).Subjects)
            : Match(subjects).Subjects;

    /// <summary>Who is behind subjects that may be repeated measures: the same object for the same argument.</summary>
    internal RepeatedSubjects People(Subjects subjects) =>
        _people.GetValue(subjects, _ => RepeatedSubjects.Of(subjects, Options.IdColumn));

    /// <summary>Every sample of the file, for work that has no table.</summary>
    internal Subjects Everyone()
    {
        var everyone = GenotypedSubjects.Everyone(_parts);
        _matches.Add(everyone.Subjects, new(everyone));
        return everyone.Subjects;
    }

    internal GenotypedSubjects Match(Subjects subjects) =>
        _matches
            .GetValue(subjects, _ => new Lazy<GenotypedSubjects>(() =>
            {
                var match = GenotypedSubjects.Match(subjects, _parts, Options.IdColumn);
                _matches.TryAdd(match.Subjects, new Lazy<GenotypedSubjects>(match));
                return match;
            }))
            .Value;
}
