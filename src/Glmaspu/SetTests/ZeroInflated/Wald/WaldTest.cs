using Glmaspu.Models;
using Glmaspu.Numerics;

namespace Glmaspu.SetTests;

/// <summary>The Wald tests that Goodman, Chibnik and Cai (2019) compare with: each part, both jointly (the headline), and Huber-White.</summary>
internal sealed class WaldTest : ZeroInflatedTest
{
    public override string Name => "wald";

    public override string Title => "Wald test";

    public override string Citation => "a joint Wald test of both parts (as in Goodman, Chibnik and Cai 2019)";

    public override IReadOnlyList<PValueMethod> Methods { get; } = [PValueMethod.Asymptotic];

    /// <summary>The fit with the columns in both parts. A θ that was infinite under the null is free again.</summary>
    public static WaldFit Fit(ZeroInflatedModel model, double[][] columns)
    {
        ZeroInflatedFit nullFit = model.Mixture;
        ZeroInflatedFit fit = nullFit.Refit(
            nullFit.Design.With(columns),
            model.Family == Family.Zinb ? Math.Min(nullFit.Theta, 100) : nullFit.Theta
        );
        OptionRules.Require(
            !nullFit.Design.IsWeighted || fit.Status != FitStatus.Separated,
            $"With the set in the weighted model a coefficient is infinite, so it has no Wald test. Use zip-vc, which needs only the null fit."
        );
        return new(fit, columns.Length, sandwich: nullFit.Design.IsWeighted);
    }

    public override IReadOnlyList<string> ComponentNames(TestOptions options) =>
        [.. Parts.Names, "joint", HuberWhiteTest.Component];

    public override void CheckOptions(TestOptions options, IReadOnlyList<SetTest> chosen) =>
        OptionRules.Require(
            chosen.Any(test => test.Name != Name) || (options.Weights is null && !options.Standardize),
            $"A Wald test does not change with the variables' scale. Leave out the weights and standardize."
        );

    protected override Finding Run(TestContext context, ZeroInflatedModel model, PreparedSet set, Workers workers)
    {
        set = WaldFit.Prune(set, workers);
        double[][] columns = set.ReadAll(adjusted: false);
        WaldFit fit = Fit(model, columns);
        var robust = WaldFit.HuberWhite(model.Poisson, columns);
        (double Statistic, double LogP)[] tests =
        [
            fit.Test(Parts.Rate),
            fit.Test(Parts.Susceptible),
            fit.Test([.. Parts.Both]),
            (robust.Statistic, robust.LogP),
        ];
        int stronger = PartSignal.Stronger(tests[0].LogP, tests[1].LogP);
        string[] warnings = fit.IsSeparated
            ?
            [
                "With the set in the model a coefficient is infinite, as when all carriers of a variant have a count or none has. A Wald test misses such an effect; zip-vc does not.",
            ]
            : [];
        return new(
            set,
            PValueMethod.Asymptotic,
            Finding.Exact(tests[2].LogP, tests.Select(test => test.LogP)) with
            {
                Warnings = [.. warnings, .. robust.Warnings],
            },
            [.. tests.Select(test => test.Statistic)]
        )
        {
            Best = stronger,
            Pattern = PartSignal.Sentence(tests[0].LogP, tests[1].LogP),
            Scores = PartScores
                .FromSubjects(
                    set,
                    model.Mixture.Derivatives.Scores[stronger],
                    x => VarianceComponentTest.Influence(context).Variance(x, stronger),
                    workers
                )
                .ByVariable(),
            Notes =
            [
                $"The p-value is the joint test's, on {2 * set.Count} degrees of freedom. {HuberWhiteTest.Component} is from a plain Poisson fit, and is often too small. {PartSignal.ScoresNote(stronger)}",
            ],
        };
    }
}
