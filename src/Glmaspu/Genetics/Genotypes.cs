using System.Runtime.CompilerServices;
using Glmaspu.Data;
using Glmaspu.Genetics;

namespace Glmaspu;

/// <summary>An open genotype file, from which sets of variants are read as they are tested. Safe to use from several threads.</summary>
public sealed class Genotypes : IDisposable
{
    private readonly ConditionalWeakTable<Subjects, Lazy<GenotypedSubjects>> _matches = [];

    private Genotypes(string path, GenotypeOptions options)
    {
        if (options.Autosomes < 1)
            throw new GlmaspuException($"The number of autosomes must be 1 or more, not {options.Autosomes}.");
        (Options, Filters) = (options, new VariantFilters(options));
        File = GenotypeFile.Open(path, options);
    }

    /// <summary>The number of samples in the file.</summary>
    public int SampleCount => File.Samples.Count;

    /// <summary>The number of variants in the file, counting each alternate allele as one.</summary>
    public int VariantCount => File.Variants.Count;

    /// <summary>Every file that is read, the genotypes first.</summary>
    internal IReadOnlyList<string> Files => File.Paths;

    internal GenotypeOptions Options { get; }

    internal VariantFilters Filters { get; }

    internal GenotypeFile File { get; }

    /// <summary>Opens a PLINK .bed or .pgen, a VCF or a BGEN file, and indexes its variants without loading their genotypes.</summary>
    /// <param name="path">The file, or the prefix of a fileset.</param>
    /// <param name="options">Filters, and how to match samples and count alleles.</param>
    /// <exception cref="GlmaspuException">A file is missing, cut off, mismatched or of an unsupported kind.</exception>
    public static Genotypes Open(string path, GenotypeOptions? options = null) =>
        new(path, options ?? new GenotypeOptions());

    /// <summary>The variants in a region such as <c>21:27252861-27543446</c>, both ends included, or on a chromosome such as <c>21</c>.</summary>
    public VariableSet Region(string region) => Select(new NamedSet(region, [], [Genetics.Region.Parse(region)]));

    /// <summary>The variants with these IDs, or described as <c>chr:pos</c> or <c>chr:pos:ref:alt</c>. Those not in the file are reported as dropped.</summary>
    public VariableSet Variants(params IEnumerable<string> ids) =>
        Select(new NamedSet("variants", [.. ids.Select(id => id.Trim())]));

    /// <summary>The variants of a gene, a pathway or another named set, each once and in order of position.</summary>
    public VariableSet Select(NamedSet set) => new GenotypeSet(this, set);

    /// <summary>Closes the file.</summary>
    public void Dispose() => File.Dispose();

    /// <inheritdoc/>
    public override string ToString() => $"{Files[0]}: {SampleCount} samples, {VariantCount} variants";

    /// <summary>How many variants a set has before filtering. Reads no genotypes.</summary>
    internal int CountVariants(NamedSet set) =>
        GenotypeSet.Locate(File.Variants, set, []).Sum(run => run.End - run.First);

    /// <summary>The subjects that have genotypes: the same object for the same argument.</summary>
    internal Subjects Cover(Subjects subjects) => Match(subjects).Subjects;

    /// <summary>Every sample of the file, for work that has no table.</summary>
    internal Subjects Everyone()
    {
        Subjects all = Subjects.All(new(new Microsoft.Data.Analysis.Int32DataFrameColumn("row", SampleCount)));
        _matches.Add(all, new(new GenotypedSubjects(all, File.Select(all.Rows), "", [])));
        return all;
    }

    internal GenotypedSubjects Match(Subjects subjects) =>
        _matches
            .GetValue(subjects, _ => new Lazy<GenotypedSubjects>(() =>
            {
                var match = GenotypedSubjects.Match(subjects, File, Options.IdColumn);
                _matches.TryAdd(match.Subjects, new Lazy<GenotypedSubjects>(match));
                return match;
            }))
            .Value;
}
