using Glmaspu.Models;
using Glmaspu.Numerics;
using Glmaspu.SetTests;
using Glmaspu.Tails;
using Microsoft.Data.Analysis;
using static Glmaspu.Tests.ZeroInflated.FitTests;

namespace Glmaspu.Tests.ZeroInflated;

public class VarianceComponentTests
{
    private const string Set = "x1..x22";

    private static readonly TestOptions Paper = new() { PValue = PValueMethod.Asymptotic };

    /// <summary>Simulated: a covariate z, and three variants that are correlated with it.</summary>
    internal static DataFrame Simulated(
        int n,
        double onRate = 0,
        double onSusceptible = 0,
        double theta = double.PositiveInfinity
    )
    {
        var random = new RandomStream(1, Purpose.Simulation, n);
        double[][] g =
        [
            .. Enumerable
                .Range(0, 3)
                .Select(_ =>
                    Frames.Make(n, _ => (random.NextUniform() < 0.3 ? 1 : 0) + (random.NextUniform() < 0.3 ? 1 : 0))
                ),
        ];
        double[] z = Frames.Make(n, i => random.NextNormal() + g[0][i]);
        double[] y = Frames.Make(n, i =>
            new ZeroInflatedCount(
                0.8 + (0.3 * z[i]) + (onRate * g[1][i]),
                0.4 - (0.3 * z[i]) + (onSusceptible * g[1][i]),
                theta
            ).Draw(ref random)
        );
        return Frames.Of(("y", y), ("z", z), ("g1", g[0]), ("g2", g[1]), ("g3", g[2]));
    }

    [Fact]
    public void TheDefaultIsCalibratedWhereOutcomesCanBeDrawnFromTheFit()
    {
        (string, PValueMethod) Default(ZeroInflatedModel model) =>
            model.Test("g1") is var result ? (result.Test, result.Method) : default;
        DataFrame overdispersed = Simulated(600, theta: 2);
        Assert.Equal(("zip-vc", PValueMethod.Calibrated), Default(Fit(Family.Zip, "y ~ z", Simulated(600))));
        Assert.Equal(("zip-vc", PValueMethod.Calibrated), Default(Fit(Family.Zinb, "y ~ z", overdispersed)));
        Assert.Equal(("zip-vc", PValueMethod.Asymptotic), Default(Fit(Family.Zip, "y ~ z", overdispersed)));
        Assert.Equal(
            ("zip-vc", PValueMethod.Asymptotic),
            Default(Fit(Family.Zinb, "y ~ z + weights(1 + g3)", overdispersed))
        );
    }

    [Fact]
    public void MatchesTheReference()
    {
        TestResult result = Fit(Family.Zip).Test(Set, options: Paper);
        foreach (
            (string key, double actual) in new[]
            {
                ("qRate", result["rate"].Statistic),
                ("qSusceptible", result["susceptible"].Statistic),
                ("pRate", result["rate"].PValue),
                ("pSusceptible", result["susceptible"].PValue),
                ("pStandardised", result.PValue),
            }
        )
        {
            Expect.Close(Reference.Number("zeroInflated", "varianceComponent_x1_to_x22", key), actual, 1e-5, key);
        }
        Assert.Null(result.RelativeError);
    }

    /// <summary>Φᵢ is the derivative of the set's score in subject i's weight, the refit included.</summary>
    [Theory]
    [InlineData(Family.Zip)]
    [InlineData(Family.Zinb)]
    public void TheInfluenceFunctionIsTheEffectOfReweightingASubject(Family family)
    {
        ZeroInflatedFit fit = Fit(family, "plaques ~ age + sex + weights(1 + x1) | site").Mixture;
        double[] x = Reference.Data.Numbers("x3");
        double[][] ScoresWith(int subject, double factor) =>
            VarianceComponentTest.Scores(
                new(
                    fit.Design with
                    {
                        Weights = [.. fit.Design.Weights.Select((w, i) => i == subject ? w * factor : w)],
                    },
                    fit.Point
                ),
                [x]
            );
        foreach (int part in Parts.Both)
        {
            double[] influence = new InfluenceFunction(fit).Of(x, part);
            double mean = ScoresWith(0, 1)[part][0] / x.Length;
            for (int i = 0; i < 12; i++)
                Assert.Equal(
                    (ScoresWith(i, 1.001)[part][0] - ScoresWith(i, 0.999)[part][0]) / 0.002,
                    influence[i] + mean,
                    1e-5
                );
        }
    }

    /// <summary>With independent parts, min-p is 1 − (1 − p)² and Fisher's statistic is χ² on 4 degrees of freedom.</summary>
    [Theory]
    [InlineData(1, 1.5)]
    [InlineData(1, 8)]
    [InlineData(6, 1.3)]
    [InlineData(6, 3.5)]
    public void OmnibusTestsOfIndependentPartsHaveTheirKnownLaws(int p, double z)
    {
        double[][][] deviations =
        [
            .. Parts.Both.Select(part =>
                Enumerable
                    .Range(0, p)
                    .Select(j => Frames.Make(2 * p, row => row == (part * p) + j ? 1 + (0.2 * j) : 0))
                    .ToArray()
            ),
        ];
        var law = new GaussianScores([Frames.Make(p, _ => z * (1 + (0.1 * p))), Frames.Make(p, _ => z)], deviations);
        double[] logP = law.LogPValues();
        double depth = -logP[0] - logP[1],
            least = Math.Min(logP[0], logP[1]);
        var omnibus = new GaussianOmnibus(law, new(null, new()), new(1, default));
        (Tail minP, Tail fisher) = (omnibus.MinP(least), omnibus.Fisher());
        Expect.WithinError(
            Math.Exp(LogProbability.LeastOf(2, least)),
            0,
            Math.Exp(minP.LogP),
            minP.RelativeError,
            "min-p"
        );
        Expect.WithinError(Math.Exp(-depth) * (1 + depth), 0, Math.Exp(fisher.LogP), fisher.RelativeError, "fisher");
    }

    [Fact]
    public void OmnibusTestsOfIdenticalPartsCostNothing()
    {
        var law = new GaussianScores(
            [
                [5],
                [5],
            ],
            [
                [
                    [1, 0, 0],
                ],
                [
                    [1, 0, 0],
                ],
            ]
        );
        double logP = LogProbability.TwoSidedNormalTail(5);
        var omnibus = new GaussianOmnibus(law, new(null, new()), new(1, default));
        Assert.All(law.LogPValues(), actual => Expect.Close(logP, actual));
        Expect.Close(logP, omnibus.MinP(logP).LogP, 1e-3);
        Tail fisher = omnibus.Fisher();
        Expect.WithinError(Math.Exp(logP), 0, Math.Exp(fisher.LogP), fisher.RelativeError);
    }

    [Theory]
    [InlineData(Family.Zip, double.PositiveInfinity)]
    [InlineData(Family.Zinb, 4)]
    public void PerturbationAgreesWithTheClosedFormInALargeSample(Family family, double theta)
    {
        ZeroInflatedModel model = Fit(family, "y ~ z", Simulated(3000, 0.09, 0.15, theta));
        TestResult closed = model.Test("g*", options: Paper),
            perturbed = model.Test("g*", options: new() { PValue = PValueMethod.Perturbation });
        Assert.Equal(1000, perturbed.Draws);
        Assert.InRange(perturbed.PValue, 1e-30, 1e-3);
        // Each variance has a relative error of √(2 / 1000), which moves ln p by about as much.
        Expect.Close(closed.Log10P, perturbed.Log10P, 3 * Math.Sqrt(2e-3));
        Assert.InRange(
            perturbed.RelativeError.Value / Math.Abs(Math.Log(perturbed.PValue)),
            0.25 * Math.Sqrt(2e-3),
            2 * Math.Sqrt(2e-3)
        );
    }

    [Fact]
    public void PerturbationIsTheSameOnAnyThreadsAndWhenKept()
    {
        ZeroInflatedModel model = Fit(Family.Zinb);
        var options = new TestOptions
        {
            PValue = PValueMethod.Perturbation,
            Draws = 200,
            Threads = 1,
        };
        double alone = model.Test(Set, options: options).PValue;
        Assert.Equal(alone, model.Test(Set, options: options with { Threads = 3 }).PValue);
        var scan = new TestContext(model, options, keptBytes: 100 * 16 * 240);
        for (int repeat = 0; repeat < 2; repeat++)
            Assert.Equal(
                alone,
                scan.Run(new VarianceComponentTest(), ((VariableSet)Set).Open(model.Subjects), new(2, default)).PValue
            );
    }

    [Theory]
    [InlineData(0.3, 0, "The signal is in the rate part")]
    [InlineData(0, 0.9, "The signal is in the susceptible part")]
    [InlineData(0.3, 0.9, "Both parts")]
    public void SaysWhichPartCarriesTheSignalAndEstimatesIt(double onRate, double onSusceptible, string sentence)
    {
        TestResult result = Fit(Family.Zip, "y ~ z", Simulated(2000, onRate, onSusceptible))
            .Test("g*", options: new() { Standardize = true });
        Assert.StartsWith(sentence, result.Interpretation);
        Assert.All(new[] { result.PValue, result["min-p"].PValue, result["fisher"].PValue }, p =>
            Assert.InRange(p, 1e-300, 1e-8)
        );
        Assert.True(result.Top is { Name: "g2", Z: > 5 });
        DataFrame effects = result.EffectsToDataFrame();
        Assert.Equal(onRate, effects.Numbers("estimate")[2], 3 * effects.Numbers("standardError")[2]);
        Assert.Equal(onSusceptible, effects.Numbers("estimate")[3], 3 * effects.Numbers("standardError")[3]);
    }

    // pscl::zeroinfl(plaques ~ age + sex + site + x3)
    [Fact]
    public void EffectsAreThoseOfAFitWithOneVariable()
    {
        DataFrame data = Reference.Data;
        data.With("carrier", data.Numbers("plaques").Select((y, i) => y > 0 && i % 20 == 0 ? 1.0 : 0));
        DataFrame effects = Fit(Family.Zip, data: data)
            .Test("x3,carrier", options: new() { Weights = Weights.InOrder([-3, 1]) })
            .EffectsToDataFrame();
        double[] estimates = effects.Numbers("estimate");
        Expect.Close(0.12581559268, estimates[0], 1e-4);
        Expect.Close(0.45658966586, estimates[1], 1e-4);
        Assert.Equal([true, false], estimates[2..].Select(double.IsFinite));
        Expect.Close(Fit(Family.Zip).Test("x3", options: Paper)["susceptible"].PValue, effects.Numbers("pValue")[1]);
        Expect.Refused(() => Reference.Model("gaussian").Test("x1", "goeman").EffectsToDataFrame(), "zero-inflated");
    }

    [Theory]
    [InlineData("zip-vc")]
    [InlineData("wald")]
    public void TheScaleOfSubjectWeightsDoesNotMatter(string test) =>
        Expect.Close(
            Fit(Family.Zip, "plaques ~ age + weights(1 + env)").Test("x3,x11", test).PValue,
            Fit(Family.Zip, "plaques ~ age + weights(1000 * (1 + env))").Test("x3,x11", test).PValue
        );

    [Fact]
    public void AVariableThatOnePartAdjustsForIsDropped()
    {
        TestResult result = Fit(Family.Zip, "plaques ~ age | x3").Test("x3,x4");
        Assert.Equal("x3 (explained by the covariates)", Assert.Single(result.Dropped).ToString());
    }

    [Fact]
    public void MoreVariablesThanSubjectsGiveTheSameLawAsTheirCopies()
    {
        DataFrame data = Reference.Data;
        for (int copy = 0; copy < 150; copy++)
            data.With($"c{copy}", data.Numbers(copy % 2 == 0 ? "x3" : "x11"));
        ZeroInflatedModel model = Fit(Family.Zip, data: data);
        Expect.Close(model.Test("x3,x11", options: Paper).PValue, model.Test("c0..c149", options: Paper).PValue);
    }

    [Fact]
    public void RefusesWhatItWouldIgnore()
    {
        ZeroInflatedModel model = Fit(Family.Zip);
        Expect.Refused(
            () => model.Test(Set, options: new() { PValue = PValueMethod.Perturbation, Draws = 20 }),
            "from 100"
        );
        Expect.Refused(() => model.Test(Set, "goeman"), "zip-vc");
        Expect.Refused(() => model.Test(Set, "wald", new() { Standardize = true }), "scale");
        Expect.Refused(
            () => model.Test(Set, "wald", new() { Basis = Basis.KernelComponents(BasisKernel.Ibs) }),
            "zip-vc"
        );
        Expect.Refused(() => Reference.Model("poisson").Test(Set, "zip-vc"), "zip or zinb");
    }
}
