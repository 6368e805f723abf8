using System.Text.Json;
using CsCheck;
using Glmaspu.Models;
using Glmaspu.Numerics;
using Microsoft.Data.Analysis;

namespace Glmaspu.Tests.ZeroInflated;

public class FitTests
{
    internal const string Formula = "plaques ~ age + sex + site";

    internal static ZeroInflatedModel Fit(Family family, string formula = Formula, DataFrame data = null) =>
        (ZeroInflatedModel)NullModel.Fit(data ?? Reference.Data, formula, family);

    [Theory]
    [InlineData(Family.Zip, "poisson")]
    [InlineData(Family.Zinb, "negbin")]
    public void MatchesTheReference(Family family, string key)
    {
        ZeroInflatedModel model = Fit(family);
        JsonElement expected = Reference.At("zeroInflated", key);
        Assert.Equal(10, model.Coefficients.Count);
        Assert.All(model.Coefficients, c =>
            Expect.Close(expected.GetProperty(c.Part).GetProperty(c.Name).GetDouble(), c.Estimate, 1e-4, c.Name)
        );
        Expect.Close(expected.GetProperty("logLikelihood").GetDouble(), model.LogLikelihood, 1e-9);
        Assert.Equal(family, model.Family);
        if (family == Family.Zinb)
            Expect.Close(expected.GetProperty("theta").GetDouble(), model.Theta, 1e-4);
    }

    // pscl::zeroinfl(plaques ~ sex + site + offset(log(age)) | age + offset(-env / 2), weights = 1 + x1 / 2), with the zero part's signs reversed.
    // pscl leaves the weights out of θ's gradient and stops short, at -614.9336, so the Zinb row is R's optim on the likelihood, started there.
    [Theory]
    [InlineData(
        Family.Zip,
        -621.81203828,
        98.45212059,
        new[] { -2.6281721891, 0.063112257361, 0.21066731988, 0.21752707486, -1.3462973344, 0.028364942402 },
        new[] { 0.071043644247, 0.066441004333, 0.080861944884, 0.080804540923, 0.86638835442, 0.014348767808 }
    )]
    [InlineData(
        Family.Zinb,
        -614.92409185,
        98.350719597,
        new[] { -2.6461297006, 0.074034193447, 0.21194104357, 0.2331898496, -1.2815458636, 0.027801501379 },
        new[] { 0.087002778223, 0.082466779193, 0.099463263408, 0.099382411818, 0.88168002752, 0.014585917681 }
    )]
    public void OffsetsWeightsAndSeparateCovariatesMatchPscl(
        Family family,
        double logLikelihood,
        double zeros,
        double[] estimates,
        double[] errors
    )
    {
        ZeroInflatedModel model = Fit(
            family,
            "plaques ~ sex + site + offset(log(age)) + weights(1 + x1 / 2) | age + offset(env / 2)"
        );
        Expect.Close(logLikelihood, model.LogLikelihood, 1e-9);
        Expect.Close(zeros, model.ExpectedZeros, 1e-5);
        Assert.All(model.Coefficients.Zip(estimates), pair => Expect.Close(pair.Second, pair.First.Estimate, 1e-4));
        // pscl's Hessian is a finite difference with a step of 1e-3, which is coarse for a coefficient of age.
        Assert.All(model.Coefficients.Zip(errors), pair => Expect.Close(pair.Second, pair.First.StandardError, 2e-3));
    }

    // colSums(predict(fit, type = "prob")), AIC(fit), and the same of glm(family = poisson).
    [Fact]
    public void DiagnosticsMatchR()
    {
        ZeroInflatedModel model = Fit(Family.Zinb);
        DataFrame frequencies = model.FrequenciesToDataFrame(),
            comparison = model.CompareWithPoisson();
        Assert.Equal([85, 10, 11, 24, 25], frequencies.Numbers("observed")[..5]);
        Assert.All(
            frequencies.Numbers("expected").Zip([85.011825507, 8.3655653228, 15.63929138, 21.234094673, 23.423057857]),
            pair => Expect.Close(pair.Second, pair.First, 1e-5)
        );
        Expect.Close(10.236910797, frequencies.Numbers("expectedPoisson")[0]);
        Assert.All(comparison.Numbers("aic").Zip([1050.0407952, 1433.158]), pair =>
            Expect.Close(pair.Second, pair.First)
        );
        Assert.Contains("85 observed and 85.0 expected; a plain Poisson fit expects 10.2", model.ToString());
        Assert.Equal("susceptible", model.ToDataFrame()["part"][9]);
    }

    [Fact]
    public void DerivativesMatchFiniteDifferences() =>
        Seeded.Check(
            Gen.Select(
                Gen.Int[0, 9].Select(k => new[] { 0, 0, 0, 1, 2, 9, 60, 1024, 1025, 5000 }[k]),
                Gen.Double[-2, 2],
                Gen.Double[-6, 6],
                Gen.Double[-2, 9],
                Gen.Bool
            ),
            400,
            drawn =>
            {
                (int y, double shift, double zeta, double logTheta, bool poisson) = drawn;
                (double Value, ZeroInflatedLikelihood Derivatives) At(int moved, double step)
                {
                    double[] point = [Math.Log(y + 1) + shift, zeta, poisson ? double.PositiveInfinity : logTheta];
                    point[moved] += step;
                    var likelihood = new ZeroInflatedLikelihood([y]);
                    return (likelihood.Evaluate([point[0]], [point[1]], Math.Exp(point[2]), [1.5]), likelihood);
                }

                const double Step = 1e-4;
                (double value, ZeroInflatedLikelihood centre) = At(0, 0);
                for (int part = 0; part < (poisson ? 2 : 3); part++)
                {
                    var (above, below) = (At(part, Step), At(part, -Step));
                    Assert.Equal((above.Value - below.Value) / (2 * Step), centre.Scores[part][0], 1e-6 * (1 + y));
                    for (int other = 0; other < (poisson ? 2 : 3); other++)
                        Assert.Equal(
                            (below.Derivatives.Scores[other][0] - above.Derivatives.Scores[other][0]) / (2 * Step),
                            centre.Information(part, other)[0],
                            1e-6 * (1 + y)
                        );
                }
                double mean = (y + 1) * Math.Exp(shift),
                    theta = Math.Exp(logTheta),
                    pi = 1 / (1 + Math.Exp(-zeta));
                double logCount = poisson
                    ? MathNet.Numerics.Distributions.Poisson.PMFLn(mean, y)
                    : MathNet.Numerics.Distributions.NegativeBinomial.PMFLn(theta, theta / (theta + mean), y);
                double expected = y == 0 ? Math.Log(1 - pi + (pi * Math.Exp(logCount))) : Math.Log(pi) + logCount;
                Assert.Equal(
                    expected,
                    (value / 1.5) - MathNet.Numerics.SpecialFunctions.GammaLn(y + 1),
                    1e-8 * (1 + y)
                );
            }
        );

    [Theory]
    [InlineData(0.3, 0.5, double.PositiveInfinity)]
    [InlineData(0.7, -0.5, 1.5)]
    [InlineData(3.7, 1, 0.6)]
    [InlineData(3.7, 1, 4)]
    public void DrawsAndExpectedInformationFollowTheProbabilities(double eta, double zeta, double theta)
    {
        var law = new ZeroInflatedCount(eta, zeta, theta);
        double[] counts = Frames.Make(3000, y => y);
        var likelihood = new ZeroInflatedLikelihood(counts);
        likelihood.Evaluate(
            Frames.Make(3000, _ => eta),
            Frames.Make(3000, _ => zeta),
            theta,
            [.. counts.Select(law.Probability)]
        );
        foreach ((int part, int other) in new[] { (0, 0), (0, 1), (1, 1) })
            Assert.Equal(likelihood.Information(part, other).Sum(), law.ExpectedInformation(part, other), 1e-9);
        foreach (int y in new[] { 0, 1, 5 })
        {
            Assert.Equal(likelihood.Scores[Parts.Rate][y], law.Probability(y) * law.RateScore(y), 1e-12);
            Assert.Equal(likelihood.Scores[Parts.Susceptible][y], law.Probability(y) * law.SusceptibleScore(y), 1e-12);
        }

        const int Draws = 100_000;
        var random = new RandomStream(1, Purpose.Simulation, 0);
        double[] drawn = Frames.Make(Draws, _ => law.Draw(ref random));
        foreach (double cut in new[] { 0, 1, Math.Floor(law.Mean), Math.Floor(3 * law.Mean) })
        {
            double p = counts.Where(y => y <= cut).Sum(law.Probability);
            Assert.Equal(p, drawn.Count(y => y <= cut) / (double)Draws, 4 * Math.Sqrt(p * (1 - p) / Draws));
        }
    }

    [Fact]
    public void FindsTheMaximumOverAWideRangeOfData() =>
        Seeded.Check(
            Gen.Select(Gen.Double[0.7, 12], Gen.Double[-2.5, 1], Gen.Double[-6, 6], Gen.Bool, Gen.Int),
            60,
            drawn =>
            {
                (double eta, double zeta, double logScale, bool poisson, int seed) = drawn;
                var random = new RandomStream(seed, Purpose.Simulation, 0);
                double[] x = Frames.Make(800, _ => random.NextNormal());
                ZeroInflatedCount[] truth =
                [
                    .. x.Select(value => new ZeroInflatedCount(
                        eta + (0.5 * value),
                        zeta - (0.5 * value),
                        poisson ? double.PositiveInfinity : 3
                    )),
                ];
                double[] y = [.. truth.Select(law => law.Draw(ref random))];
                ZeroInflatedModel model = Fit(
                    poisson ? Family.Zip : Family.Zinb,
                    "y ~ x",
                    Frames.Of(("y", y), ("x", x.Select(value => (value + 50) * Math.Pow(10, logScale))))
                );
                // Twice the gain over the true parameters is χ² on 4 or 5 degrees of freedom.
                Assert.InRange(
                    2 * (model.LogLikelihood - truth.Zip(y, (law, count) => Math.Log(law.Probability(count))).Sum()),
                    0,
                    30
                );
            }
        );

    [Fact]
    public void ANegativeBinomialWithoutOverdispersionIsThePoissonFit()
    {
        DataFrame data = Frames.Of(("y", Frames.Make(200, i => i % 3 == 0 ? 0 : 3 + (i % 4))));
        ZeroInflatedModel model = Fit(Family.Zinb, "y ~ 1", data);
        Assert.Equal(double.PositiveInfinity, model.Theta);
        Expect.Close(Fit(Family.Zip, "y ~ 1", data).LogLikelihood, model.LogLikelihood, 1e-12);
        Assert.Contains("not overdispersed", Assert.Single(model.Warnings));
        Assert.Contains("zinb family fits better", Assert.Single(Fit(Family.Zip).Warnings));
        Assert.Empty(Fit(Family.Zinb).Warnings);
    }

    [Theory]
    [InlineData(Family.Zip)]
    [InlineData(Family.Zinb)]
    public void UnfitCountsSayWhatToDo(Family family)
    {
        double[] plaques = Reference.Data.Numbers("plaques"),
            env = Reference.Data.Numbers("env");
        void Refused(Func<int, double> y, string formula, params string[] fragments) =>
            Expect.Refused(() => Fit(family, formula, Reference.Data.With("y", Frames.Make(240, y))), fragments);
        Refused(i => plaques[i] + 1, "y ~ age", "no zeros", "poisson family");
        Refused(_ => 0, "y ~ age", "only zeros");
        Refused(i => i % 2, "y ~ age", "binomial family");
        Refused(i => i == 6 ? -1 : plaques[i], "y ~ age", "-1 in row 7");
        Refused(i => i == 6 ? 2.5 : plaques[i], "y ~ age", "2.5 in row 7", "offset");
        Refused(
            i => i % 30 == 0 ? 0 : 1 + (i % 3),
            "y ~ age | 1",
            "no excess of zeros",
            "there are 8",
            "poisson family"
        );
        Refused(i => i % 30 == 0 ? 0 : 1 + (i % 3), "y ~ age", "no excess of zeros");
        Refused(i => plaques[i] + env[i], "y ~ age + env", "susceptible", "Separation", "env", "'|'");
        Refused(
            i =>
                env[i] == 0 ? plaques[i]
                : i % 30 == 0 ? 0
                : 1 + (i % 3),
            "y ~ env",
            "Separation in the susceptible part",
            "env",
            "'|'"
        );
        Refused(i => plaques[i], "y ~ age + weights(env)", "'env' is 0", "NA");
        Refused(i => plaques[i], "y ~ age | y", "also a covariate");
        Refused(i => plaques[i], "y ~ age | age + I(2 * age)", "susceptible", "collinear");
    }

    [Fact]
    public void OtherFamiliesRefuseTheZeroInflatedSyntax()
    {
        Expect.Refused(() => NullModel.Fit(Reference.Data, "plaques ~ age | sex"), "'|'", "zip or zinb");
        Expect.Refused(
            () => NullModel.Fit(Reference.Data, "plaques ~ weights(age)", Family.Poisson),
            "weights()",
            "zip or zinb"
        );
        Expect.Refused(() => Fit(Family.Zip, "plaques ~ age | sex | site"), "at '| site'");
    }

    [Fact]
    public void ARowThatLacksEitherPartsCovariateIsDropped()
    {
        DataFrame data = Reference.Data;
        data.With("age", data.Numbers("age").Select((age, i) => i >= 200 ? double.NaN : age));
        ZeroInflatedModel model = Fit(Family.Zip, "plaques ~ sex | age", data);
        Assert.Equal(40, model.DroppedRows);
        Assert.Equal(Fit(Family.Zip, "plaques ~ sex | age", data.Head(200)).LogLikelihood, model.LogLikelihood);
    }
}
