using Glmaspu.Data;
using Glmaspu.Models;
using Glmaspu.Numerics;
using Glmaspu.Scores;
using Glmaspu.Tails;

namespace Glmaspu.SetTests;

/// <summary>Turns a cohort's sets into what a meta-analysis needs of them. Thread-safe.</summary>
internal sealed class CohortSummarizer
{
    /// <summary>The covariance of this many takes half a gigabyte.</summary>
    public const int MostVariants = 8192;

    private readonly TestContext _context;
    private readonly GlmFit _fit;
    private readonly ScoreShapes _shapes;

    /// <summary>A count's variance over its model's, which calibrated draws take from the norm of the residuals.</summary>
    private readonly double _countDispersion = 1;

    /// <param name="model">On the subjects that have genotypes.</param>
    public CohortSummarizer(NullModel model)
        : this(new TestContext(Checked(model), new())) { }

    private CohortSummarizer(TestContext context)
    {
        _context = context;
        NullDraws draws = context.Draws(PValueMethod.Calibrated);
        TamedFit tamed = context.Model.Glm.Tamed;
        (_fit, _shapes) = (tamed.Fit, new(tamed.Fit, tamed.Robust, draws));
        if (context.Model.Family == Family.Poisson)
        {
            double expected = draws.Model!.Covariances[0].Sum() * (1 - ((double)_fit.Design.Count / _fit.N));
            _countDispersion = draws.Target / expected;
        }
    }

    /// <summary>The header, but for what only the scan knows.</summary>
    public CohortHeader Header()
    {
        NullModel model = _context.Model;
        return new()
        {
            PackageVersion = PackageVersion.Text,
            Formula = model.Formula,
            Outcome = model.OutcomeName,
            Family = OptionNames.Of(model.Family),
            Measure = model.Glm.Distribution.EffectMeasure,
            IsLinear = _fit.Distribution.IsLinear,
            Subjects = model.N,
            Cases = _fit.Distribution.IsBinary || model.Family == Family.Cox ? (int)model.Glm.Y.Sum() : null,
            Dispersion = _fit.Dispersion * _countDispersion,
            Residual = [.. _shapes.Residual.Select(jumps => new[] { jumps.Size, jumps.Trials, jumps.Chance })],
            OutcomesKey = "",
            SamplesKey = "",
            ScanKey = "",
            Autosomes = 0,
            Sets = 0,
        };
    }

    /// <param name="position">The set's place in the scan.</param>
    /// <param name="named">The set.</param>
    /// <param name="source">Its variants.</param>
    /// <param name="workers">The threads.</param>
    public StoredSet Summarize(int position, NamedSet named, IColumnSource source, Workers workers)
    {
        // With LOCO predictions each chromosome has a fit of its own.
        if (_context.For(source) is var own && own != _context)
            return own.Shared(nameof(CohortSummarizer), () => new CohortSummarizer(own))
                .Summarize(position, named, source, workers);
        var empty = new StoredSet(position, named, [], StoredCorrelations.Empty);
        if (source.Names.Count > MostVariants)
            return empty with
            {
                Failure = FormattableString.Invariant(
                    $"It has {source.Names.Count:N0} variants, and a summary holds up to {MostVariants:N0}."
                ),
            };
        PreparedSet set;
        try
        {
            set = _context.Prepare(source, PValueMethod.Calibrated, workers);
        }
        catch (EmptySetException)
        {
            return empty;
        }
        int[] columns = [.. set.Variables.Select(variable => variable.Column)];
        double[] signs = Array.ConvertAll(columns, column => source.LocusOf(column)!.CountsAlternate ? 1.0 : -1.0);
        // Least squares weighs all subjects alike, whatever variances the draws give them.
        SetSummary informative = _fit.Distribution.IsLinear
            ? set.Source.SummaryUnder(ScoreModel.Of(_fit), workers)
            : set.Summary;
        return empty with
        {
            Variants =
            [
                .. columns.Zip(signs, (column, sign) => VariantOf(set, column, sign, informative[column].Variance)),
            ],
            Correlations = StoredCorrelations.Of(
                set.Summary.Covariance(columns, workers),
                set.Summary.Products.Of(columns, workers),
                signs,
                rank: set.Summary.Model.Probes.Dense.Length
            ),
        };
    }

    private static NullModel Checked(NullModel model)
    {
        OptionRules.Require(
            model.HasSubjects,
            $"Summaries are saved from subjects' own data, and this scan is of summaries already."
        );
        // A grade's score takes a few values of its own for each subject, which no short table of carriers keeps.
        string? unfit =
            model.Family == Family.Ordinal ? "an ordinal"
            : model.Family is Family.Zip or Family.Zinb ? "a zero-inflated"
            : model.HasScores ? null
            : "a penalised";
        OptionRules.Require(
            unfit is null,
            $"Summaries cannot be saved from {unfit} model. Choose another, or test the subjects themselves."
        );
        return model;
    }

    private StoredVariant VariantOf(PreparedSet set, int column, double sign, double information)
    {
        Locus locus = set.Source.LocusOf(column)!;
        VariantIdentity identity = locus.Identity!;
        CompactColumn dosages = set.Source.Compact(column);

        // The model's residuals are r / √φ̂ already. Overdispersed counts come as fewer, larger jumps.
        double unit = sign / Math.Sqrt(_fit.Dispersion);
        double ofVariance = unit * unit / _countDispersion;
        return new(
            new(
                identity.Chromosome,
                (uint)identity.Position,
                identity.Ids.FirstOrDefault(""),
                identity.Alleles.Reference,
                identity.Alleles.Alternate,
                default
            ),
            Count: sign > 0 ? locus.Count : locus.Total - locus.Count,
            locus.Total,
            ScoreShapes.CarriersOf(dosages).Length,
            Mean: sign > 0 ? dosages.Mean : 2 - dosages.Mean,
            dosages.SquaredDeviations,
            Score: set.Summary[column].Score * unit / _countDispersion,
            Variance: set.Summary[column].Variance * ofVariance,
            Information: information * ofVariance,
            Terms:
            [
                .. _shapes
                    .Of(set.Summary.Column(column))
                    .Select(term => term.Times(unit) with { Chance = term.Chance / _countDispersion }),
            ]
        );
    }
}
