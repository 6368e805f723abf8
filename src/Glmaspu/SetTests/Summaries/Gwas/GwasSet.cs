using Glmaspu.Data;
using Glmaspu.Genetics;
using Glmaspu.Numerics;
using Glmaspu.Tails;
using static System.FormattableString;

namespace Glmaspu.SetTests;

/// <summary>One set of a GWAS: its z-scores, and a factor of their correlations in the panel.</summary>
internal sealed class GwasSet : ISummarizedSet
{
    private const int MostVariants = 1 << 15;

    /// <summary>Each takes about 40 bytes while the set is tested.</summary>
    private const long MostLoadings = 16_000_000;

    /// <summary>Variants with a wider gap between them are taken as independent, since the panel would show only noise. The MHC is narrower.</summary>
    private const long WidestGap = 5_000_000;

    /// <summary>What the factor may always leave of a variance, which is rounding.</summary>
    private const double Rounding = 1e-6;

    /// <summary>With fewer copies of an allele in the panel, its correlations are guesses.</summary>
    private const double FewestPanelCopies = 5;

    /// <summary>Where nothing says how many cases there are, an allele with fewer copies is skewed even at 20% of cases.</summary>
    private const double FewestCopies = 100;

    private readonly Gwas _gwas;
    private readonly GenotypeColumns _panel;
    private readonly Locus[] _loci;
    private readonly GwasEntry[] _entries;
    private readonly double[] _z;
    private readonly List<StandInVariant> _variants = [];
    private readonly Dictionary<string, NeighborCheck> _checks = [];
    private int _rows;
    private long _loadings;

    private GwasSet(Gwas gwas, GenotypeColumns panel)
    {
        (_gwas, _panel) = (gwas, panel);
        _loci = [.. Enumerable.Range(0, panel.Names.Count).Select(column => panel.LocusOf(column)!)];
        _entries = [.. Enumerable.Range(0, panel.Names.Count).Select(column => gwas.Aligned[panel.VariantAt(column)])];
        _z = [.. _entries.Zip(_loci, (entry, locus) => (double)(locus.CountsAlternate ? entry.Z : -entry.Z))];
    }

    /// <summary>By the variant's name.</summary>
    public IReadOnlyDictionary<string, NeighborCheck> Checks => _checks;

    public static StandInStudy Open(Gwas gwas, NamedSet set, Workers workers)
    {
        var listed = SetVariants.Of(set, gwas.Panel.Parts);
        ILookup<bool, ListedVariant> isUsed = listed.Variants.ToLookup(variant => gwas.Aligned[variant].IsUsed);
        var panel = new GenotypeColumns(gwas.Panel, gwas.Samples, listed with { Variants = [.. isUsed[true]] });
        OptionRules.Require(
            panel.Names.Count <= MostVariants,
            $"A set of a GWAS can have up to {MostVariants:N0} variants, and this one has {panel.Names.Count:N0}. Thin it, as with --maf 0.01 --prune 50,5,0.8."
        );
        var own = new GwasSet(gwas, panel);
        foreach (int[] block in own.Blocks())
            own.Add(block, workers);
        return new(own._variants, [.. Enumerable.Repeat(RowLaw.StandardNormal, own._rows)])
        {
            Subjects = gwas.N,
            Dropped =
            [
                .. panel.Dropped,
                .. isUsed[false].Select(variant => new DroppedVariable(variant.Name, WhyUnused(gwas.Aligned[variant]))),
            ],
            Notes = [.. gwas.Notes, .. panel.Notes.Skip(1)],
            Warnings = [.. SetLosses.Of(set, listed, panel, gwas.Panel), .. panel.Warnings, .. own.Warnings()],
            Origin = own,
        };
    }

    /// <summary>The effects of single variants do not give their burden's.</summary>
    public BurdenEffect? BurdenOf(IEnumerable<string> variants) => null;

    private static string WhyUnused(GwasEntry entry) =>
        entry.Has(GwasMarks.Repeated) ? "repeated in the GWAS"
        : entry.Has(GwasMarks.Unconfirmed) ? "alleles unclear in the GWAS"
        : Gwas.NotInGwas;

    private static double MinorCopies(Locus locus) => Math.Min(locus.Count, locus.Total - locus.Count);

    private IEnumerable<int[]> Blocks()
    {
        for (int first = 0, end = 1; first < _loci.Length; end++)
        {
            if (
                end < _loci.Length
                && _loci[end].Chromosome == _loci[first].Chromosome
                && _loci[end].Position - _loci[end - 1].Position <= WidestGap
            )
                continue;
            yield return [.. Enumerable.Range(first, end - first)];
            first = end;
        }
    }

    /// <summary>In steps of √2 about the typical size, so that missing calls alone change nothing.</summary>
    private double RelativeSize(int column)
    {
        if (_entries[column].SizeStep == 0 || _gwas.N == 0)
            return 1;
        return Math.Pow(2, Math.Round(2 * Math.Log2(_entries[column].Subjects / _gwas.N)) / 2);
    }

    /// <summary>
    /// The z-scores' covariance is (1 − s)LLᵀ with ones on its diagonal. L stops once it leaves each variant less than the
    /// shrinkage s, so variants in tight LD share a few rows, and each has one more of its own.
    /// </summary>
    private void Add(int[] block, Workers workers)
    {
        var ld = new PanelLd(_panel, _gwas.Centring, block, Array.ConvertAll(block, RelativeSize), workers);
        double[] z = Array.ConvertAll(block, column => _z[column]);
        NeighborCheck[] checks = NeighborCheck.Of(ld, z, Array.ConvertAll(block, column => MinorCopies(_loci[column])));

        double[] left = [.. block.Select(_ => 1.0)];
        List<double[]> factor = [];
        double least = Math.Max(_gwas.Shrinkage, Rounding);
        foreach (double[] column in PivotedCholesky.Columns(left, variant => ld.Of(variant, 0, block.Length), least))
        {
            workers.Cancellation.ThrowIfCancellationRequested();
            _loadings += block.Length - factor.Count;
            OptionRules.Require(
                _loadings <= MostLoadings,
                $"The LD of this set's {_loci.Length:N0} variants takes more than {MostLoadings:N0} values. Thin it, as with --maf 0.01 --prune 50,5,0.8."
            );
            factor.Add(column);
        }
        for (int j = 0; j < block.Length; j++)
        {
            _checks[_panel.Names[block[j]]] = checks[j];
            _variants.Add(VariantOf(block[j], factor.Select(column => column[j]), ownRow: _rows + factor.Count + j));
        }
        _rows += factor.Count + block.Length;
    }

    /// <summary>Scaled to the score of the variant as it is coded, on an outcome of variance 1.</summary>
    private StandInVariant VariantOf(int column, IEnumerable<double> shared, int ownRow)
    {
        CompactColumn dosages = _panel.Compact(column);
        double deviation = Math.Sqrt(dosages.SquaredDeviations / (dosages.Length - 1));
        double scale = deviation * Math.Sqrt(Math.Max(1, _gwas.N));
        (List<int> rows, List<double> loadings, double own) = ([], [], 1);
        foreach ((int row, double whole) in shared.Index())
        {
            if (Math.Abs(whole) < Rounding)
                continue;
            double loading = Math.Sqrt(1 - _gwas.Shrinkage) * whole;
            rows.Add(_rows + row);
            loadings.Add(scale * loading);
            own -= loading * loading;
        }
        return new(
            _panel.Names[column],
            _loci[column],
            new(scale * _z[column], dosages.Mean, deviation),
            [.. rows, ownRow],
            [.. loadings, scale * Math.Sqrt(Math.Max(own, 0))]
        );
    }

    private IEnumerable<string> Warnings()
    {
        string[] Named(Func<int, bool> holds) =>
            [
                .. Enumerable
                    .Range(0, _z.Length)
                    .Where(holds)
                    .OrderByDescending(j => Math.Abs(_z[j]))
                    .Select(j => _panel.Names[j]),
            ];

        if (Named(j => _checks[_panel.Names[j]].IsContradicted) is [_, ..] contradicted)
            yield return $"The z-score of {Spelling.Few(contradicted, 3)} is contradicted by its neighbours in LD. A wrong allele or a panel that does not fit gives false positives: check them, or leave them out with --exclude-variants.";
        if (Named(IsSkewed) is [_, ..] skewed)
            yield return _gwas.Aligned.HasCases
                ? $"Few cases carry {Spelling.Few(skewed, 3)}, so the normal law that is assumed does not hold, and the p-value may be far too small. Leave rare variants out with --maf, or meta-analyse the cohorts' summaries."
                : $"Few subjects carry {Spelling.Few(skewed, 3)}. If the outcome is binary or skewed, the normal law that is assumed does not hold, and the p-value may be far too small. Leave rare variants out with --maf.";
        if (
            Named(j => MinorCopies(_loci[j]) < FewestPanelCopies) is var rare
            && rare.Length > Math.Max(1, 0.1 * _z.Length)
        )
            yield return Invariant(
                $"The panel has fewer than {FewestPanelCopies} copies of {rare.Length:N0} of the {_z.Length:N0} variants, too few to show their LD. Leave them out with --mac {FewestPanelCopies}, or use a larger panel."
            );
    }

    private bool IsSkewed(int column)
    {
        GwasEntry entry = _entries[column];
        double frequency = double.IsNaN(entry.Frequency) ? _loci[column].Count / _loci[column].Total : entry.Frequency;
        double minor = Math.Min(frequency, 1 - frequency);
        (int subjects, int cases, double share) = (_gwas.N, _gwas.Aligned.Cases, _gwas.Aligned.CaseShare);
        // The square of the score's skewness is (1 − 2φ)² over its variance.
        if (!double.IsNaN(share))
            return 2 * minor * subjects * share * (1 - share)
                < AlignedGwas.FewestCaseCopies * Math.Pow(1 - (2 * share), 2);
        if (_gwas.Aligned.HasCases)
            return cases > 0 ? 2 * minor * cases < AlignedGwas.FewestCaseCopies : entry.Has(GwasMarks.FewCases);
        // A common allele is not rare because the study is small.
        return minor < 0.01 && subjects > 0 && 2 * minor * subjects < FewestCopies;
    }
}
