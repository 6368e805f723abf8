using System.Numerics.Tensors;
using Glmaspu.Data;
using Glmaspu.Models;
using Glmaspu.Numerics;
using Glmaspu.Tails;

namespace Glmaspu.SetTests;

/// <summary>
/// The variance-component score test of Goodman, Chibnik and Cai (2019): Q = n‖Ψᵀr / n‖² for each part. The headline is their
/// standardised sum.
/// </summary>
internal sealed class VarianceComponentTest : ZeroInflatedTest
{
    /// <summary>With fewer, the closed form's size is clearly below nominal.</summary>
    private const double FewestCarriers = 30;

    /// <summary>The components only describe the headline, so by default their error may be this many times its own.</summary>
    private const double Loosening = 2;

    public override string Name => "zip-vc";

    public override string Title => "Zero-inflated variance-component test";

    public override string Citation =>
        "the variance-component test for zero-inflated counts (Goodman, Chibnik and Cai 2019)";

    public override IReadOnlyList<PValueMethod> Methods { get; } =
    [PValueMethod.Calibrated, PValueMethod.Asymptotic, PValueMethod.Perturbation];

    /// <summary>Whether the set and a few copies of it can be held in memory.</summary>
    public static bool Fits(PreparedSet basis) => (long)basis.Count * basis.Fit.N <= 1 << 25;

    /// <summary>Ψᵀr, as [part][column].</summary>
    public static double[][] Scores(ZeroInflatedFit fit, double[][] basis) =>
        [
            .. Parts.Both.Select(part =>
                basis.Select(column => TensorPrimitives.Dot<double>(column, fit.Derivatives.Scores[part])).ToArray()
            ),
        ];

    /// <summary>The scores with their closed-form covariance.</summary>
    public static GaussianScores ClosedForm(TestContext context, double[][] basis)
    {
        InfluenceFunction influence = Influence(context);
        return new(
            Scores(((ZeroInflatedModel)context.Model).Mixture, basis),
            [.. Parts.Both.Select(part => basis.Select(column => influence.Of(column, part)).ToArray())]
        );
    }

    public static InfluenceFunction Influence(TestContext context) =>
        context.Shared(nameof(InfluenceFunction), () =>
            new InfluenceFunction(((ZeroInflatedModel)context.Model).Mixture)
        );

    public override bool IsDefaultFor(NullModel model, TestOptions options) => model is ZeroInflatedModel;

    /// <summary>The closed form takes its covariance from the subjects, so it holds where outcomes cannot be drawn from the fit.</summary>
    public override TestOptions OptionsUnder(NullModel model, TestOptions options) =>
        options.PValue is null && model is ZeroInflatedModel { DescribesItsSample: false }
            ? options with
            {
                PValue = PValueMethod.Asymptotic,
            }
            : options;

    /// <summary>Even the closed form draws for min-p and Fisher.</summary>
    public override bool UsesDraws(PValueMethod method) => true;

    public override bool SharesDraws(TestOptions options) =>
        MethodFor(options) == PValueMethod.Calibrated && options.Basis is null;

    public override IReadOnlyList<string> ComponentNames(TestOptions options) => [.. Parts.Names, "min-p", "fisher"];

    public override void CheckOptions(TestOptions options, IReadOnlyList<SetTest> chosen)
    {
        OptionRules.Require(
            options.Basis is null || chosen.Contains(this),
            $"Only the test 'zip-vc' takes a basis or a kernel. Choose it, or leave that out."
        );
        options.Basis?.Check(options);
        OptionRules.Require(
            options.PValue != PValueMethod.Perturbation
                || options.Draws is null or (>= Perturbations.FewestCount and <= Perturbations.MostCount),
            $"Perturbation takes from {Perturbations.FewestCount} to {Perturbations.MostCount:N0} draws, not {options.Draws}. They estimate a covariance, so the p-value is not limited by their number."
        );
    }

    protected override Finding Run(TestContext context, ZeroInflatedModel model, PreparedSet set, Workers workers)
    {
        PValueMethod method = MethodFor(OptionsUnder(model, context.Options));
        List<string> notes = [];
        PreparedSet expanded = context.Options.Basis?.Expand(set, notes, workers) ?? set;
        bool isCalibrated = method == PValueMethod.Calibrated;
        (TailEstimate tails, double standardized, double[][] scores) = isCalibrated
            ? Calibrate(context, model, expanded, workers)
            : FromSubjects(context, model, expanded, workers);

        (double logRate, double logSusceptible) = (
            tails.Components[Parts.Rate].LogP,
            tails.Components[Parts.Susceptible].LogP
        );
        int stronger = PartSignal.Stronger(logRate, logSusceptible);
        TwoPartSet? drawn = isCalibrated ? new(set, TwoPartSet.DrawsOf(context), workers) : null;
        double[] statistics =
        [
            .. scores.Select(part => TensorPrimitives.SumOfSquares<double>(part) / model.N),
            LogProbability.ToPValue(Math.Min(logRate, logSusceptible)),
            -2 * (logRate + logSusceptible),
        ];
        return new(set, method, tails, statistics)
        {
            Best = stronger,
            Pattern = PartSignal.Sentence(logRate, logSusceptible, model.Mixture, expanded),
            ScoredBy = drawn is null ? null : (drawn.Summary, stronger),
            Scores = (
                drawn?.Scores[stronger]
                ?? PartScores.FromSubjects(
                    set,
                    model.Mixture.Derivatives.Scores[stronger],
                    x => Influence(context).Variance(x, stronger),
                    workers
                )
            ).ByVariable(),
            Notes =
            [
                .. notes,
                $"The p-value is that of the parts' standardised sum, {Summary.Number(standardized)}; min-p and fisher are other ways to combine them, and come from draws. {PartSignal.ScoresNote(stronger)}",
            ],
        };
    }

    private static (TailEstimate, double) FromLaw(
        TestContext context,
        GaussianScores law,
        double[] errors,
        Workers workers
    )
    {
        Tail[] exact = [.. law.LogPValues().Zip(errors, (logP, error) => new Tail(logP, error))];
        (Tail rate, Tail susceptible) = (exact[Parts.Rate], exact[Parts.Susceptible]);
        Tail smaller = exact[PartSignal.Stronger(rate.LogP, susceptible.LogP)];
        var omnibus = new GaussianOmnibus(law, context, workers);
        static Tail Widen(Tail drawn, double error) =>
            drawn with
            {
                RelativeError = double.Hypot(drawn.RelativeError, error),
            };
        Tail minP = Widen(omnibus.MinP(smaller.LogP), smaller.RelativeError),
            fisher = Widen(omnibus.Fisher(), exact[^1].RelativeError);
        return (new(exact[^1], [rate, susceptible, minP, fisher], 0, FarTailMethod.None, []), law.Standardized);
    }

    private static (TailEstimate, double, double[][]) Calibrate(
        TestContext context,
        ZeroInflatedModel model,
        PreparedSet basis,
        Workers workers
    )
    {
        var set = new TwoPartSet(basis, TwoPartSet.DrawsOf(context), workers);
        var problems = FormProblems.Calibrated(set, workers);
        TailEstimate sum = context.Resample(problems.Standardized, PValueMethod.Calibrated, workers);
        TailEstimate Beside(TailProblem problem) =>
            context.Options is { Draws: null, Precision: null }
                ? TailSolver.Estimate(
                    problem,
                    Loosening * TailSolver.Target(null, sum.Overall.LogP),
                    workers,
                    context.Options.Level
                )
                : context.Resample(problem, PValueMethod.Calibrated, workers);
        (TailEstimate each, TailEstimate fisher) = (Beside(problems.Each), Beside(problems.Fisher()));
        TailEstimate tails = sum with
        {
            Components = [.. each.Components, each.Overall, fisher.Overall],
            Warnings = [.. sum.Warnings.Union(each.Warnings).Union(fisher.Warnings)],
        };
        return (
            TwoPartSet.WarnIfOverdispersed(tails, model),
            problems.Law.Standardized,
            [.. set.Scores.Select(part => part.Sums)]
        );
    }

    /// <summary>The paper's methods, whose covariance is that of the subjects' own scores.</summary>
    private static (TailEstimate, double, double[][]) FromSubjects(
        TestContext context,
        ZeroInflatedModel model,
        PreparedSet set,
        Workers workers
    )
    {
        OptionRules.Require(
            Fits(set),
            $"This method holds the set in memory, and {model.N:N0} subjects × {set.Count:N0} variables is too many. Use calibrated p-values, or prune or divide the set."
        );
        double[][] basis = set.ReadAll(adjusted: false);
        (TailEstimate tails, double standardized) =
            context.Options.PValue == PValueMethod.Perturbation
                ? Perturb(context, model.Mixture, basis, workers)
                : FromLaw(context, ClosedForm(context, basis), [0, 0, 0], workers);
        string remedy =
            model.Mixture.Design.IsWeighted ? "Calibrated ones are not, but take no weights."
            : model.NeedsNegativeBinomial ? "Use the zinb family, with calibrated p-values."
            : "Use the calibrated method.";
        string rare =
            $"The set's variants are rare, and with few carriers this method's p-values are too large. {remedy}";
        if (Carriers(basis) < FewestCarriers)
            tails = tails with { Warnings = [.. tails.Warnings, rare] };
        return (tails, standardized, Scores(model.Mixture, basis));
    }

    private static (TailEstimate, double) Perturb(
        TestContext context,
        ZeroInflatedFit fit,
        double[][] basis,
        Workers workers
    )
    {
        int count = context.Options.Draws ?? Perturbations.DefaultCount;
        (double[][][] perturbed, int unsettled) = context
            .Shared(nameof(Perturbations), () => new Perturbations(fit, count, context.Options.Seed, context.KeptBytes))
            .Of(basis, workers);
        double[][] scores = Scores(fit, basis);
        double[] errors = Perturbations.Errors(
            perturbed,
            deviations => new GaussianScores(scores, deviations).LogPValues(),
            workers
        );
        (TailEstimate tails, double standardized) = FromLaw(
            context,
            new(scores, Perturbations.Deviations(perturbed)),
            errors,
            workers
        );
        string[] warnings =
            unsettled > count / 20
                ?
                [
                    FormattableString.Invariant(
                        $"{unsettled:N0} of {count:N0} perturbed fits have an infinite coefficient, so the susceptible part is poorly determined. Give it fewer covariates."
                    ),
                ]
                : [];
        return (tails with { Draws = count, Warnings = warnings }, standardized);
    }

    /// <summary>(Σx²)² / Σx⁴, about the number of a rare variant's carriers, averaged as the variables weigh in Q. A small sample is not held against them.</summary>
    private static double Carriers(double[][] basis)
    {
        double squares = basis.Sum(x => TensorPrimitives.SumOfSquares<double>(x));
        double carriers = basis.Sum(x =>
            TensorPrimitives.SumOfSquares<double>(x) is double sum
                ? sum / squares / x.Sum(value => value * value / sum * (value * value / sum))
                : 0
        );
        return carriers < 0.1 * basis[0].Length ? carriers : double.PositiveInfinity;
    }
}
