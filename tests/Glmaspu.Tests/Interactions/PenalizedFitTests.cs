using System.Text.Json;
using CsCheck;
using Glmaspu.Models;
using Glmaspu.Numerics;
using MathNet.Numerics.LinearAlgebra;
using Microsoft.Data.Analysis;

namespace Glmaspu.Tests.Interactions;

public class PenalizedFitTests
{
    [Theory]
    [InlineData("gaussian", "lasso", Penalty.Lasso)]
    [InlineData("gaussian", "tlp", Penalty.Tlp)]
    [InlineData("gaussian", "mcpStandardised", Penalty.Mcp)]
    [InlineData("gaussian", "scadStandardised", Penalty.Scad)]
    [InlineData("binomial", "lasso", Penalty.Lasso)]
    [InlineData("binomial", "tlp", Penalty.Tlp)]
    [InlineData("binomial", "ridge", Penalty.Ridge)]
    [InlineData("binomial", "elasticNetHalf", Penalty.ElasticNet)]
    [InlineData("poisson", "lasso", Penalty.Lasso)]
    [InlineData("poisson", "tlp", Penalty.Tlp)]
    [InlineData("poisson", "ridge", Penalty.Ridge)]
    [InlineData("poisson", "elasticNetHalf", Penalty.ElasticNet)]
    public void MatchesTheReference(string family, string key, Penalty penalty)
    {
        PenaltyOptions options = penalty is Penalty.Mcp or Penalty.Scad
            ? new()
            {
                Penalty = penalty,
                Lambda = 0.1,
                Concavity = 8,
            }
            : new()
            {
                Penalty = penalty,
                Lambda = Reference.Number(family, "penalised", "lambda"),
                Tau = penalty == Penalty.Tlp ? Reference.Number(family, "penalised", "tau") : null,
            };
        Dictionary<string, double> estimates = Estimates(Reference.Model(family).Penalize(Reference.Set, options));
        foreach (JsonProperty expected in Reference.At(family, "penalised", key).EnumerateObject())
            Expect.Close(expected.Value.GetDouble(), estimates.GetValueOrDefault(expected.Name), 1e-4, expected.Name);
    }

    /// <summary>The conditions are worked out here from the published coefficients alone, on correlated and duplicated columns of unequal scale.</summary>
    [Fact]
    public void RandomProblemsMeetTheOptimalityConditions() =>
        Seeded.Check(
            Gen.Select(Gen.Int[40, 90], Gen.Int[1, 160], Gen.Int[1, 3], Gen.Int[0, 5], Gen.Bool, Gen.Int),
            120,
            problem =>
            {
                (int n, int p, Family family, Penalty penalty, bool standardize) = (
                    problem.Item1,
                    problem.Item2,
                    (Family)problem.Item3,
                    (Penalty)problem.Item4,
                    problem.Item5
                );
                (DataFrame data, double[][] x) = RandomProblem(n, p, family, problem.Item6);
                PenalizedModel model = NullModel
                    .Fit(data, p % 7 == 0 ? "y ~ 0 + z + offset(o)" : "y ~ z + offset(o)", family)
                    .Penalize(
                        Matrix<double>.Build.DenseOfColumnArrays(x),
                        new()
                        {
                            Penalty = penalty,
                            Standardize = standardize,
                            Folds = 3,
                            Threads = 1,
                        }
                    );

                Dictionary<string, double> estimates = Estimates(model);
                double[] theta = Frames.Make(p, j => estimates.GetValueOrDefault($"V{j + 1}")),
                    y = data.Numbers("y"),
                    z = data.Numbers("z"),
                    offset = data.Numbers("o");
                double[] eta = Frames.Make(n, i =>
                    offset[i]
                    + estimates.GetValueOrDefault("(Intercept)")
                    + (estimates["z"] * z[i])
                    + x.Select((column, j) => column[i] * theta[j]).Sum()
                );
                double[] r = Frames.Make(n, i => y[i]
                    - family switch
                    {
                        Family.Gaussian => eta[i],
                        Family.Binomial => 1 / (1 + Math.Exp(-eta[i])),
                        _ => Math.Exp(eta[i]),
                    });
                double Score(double[] column) => column.Zip(r, (a, b) => a * b).Average();
                Assert.InRange(Score(z), -1e-6, 1e-6);
                for (int j = 0; j < p; j++)
                {
                    double mean = x[j].Average(),
                        scale = standardize || penalty is Penalty.Scad or Penalty.Mcp
                            ? Math.Sqrt(x[j].Average(value => Math.Pow(value - mean, 2)))
                            : 1;
                    double size = scale * Math.Abs(theta[j]),
                        lambda = model.Lambda,
                        score = Score(x[j]) / scale;
                    double slope = penalty switch
                    {
                        Penalty.Tlp => size > model.Tau ? 0 : lambda,
                        Penalty.Lasso => lambda,
                        Penalty.Ridge => lambda * size,
                        Penalty.ElasticNet => lambda * (0.5 + (0.5 * size)),
                        Penalty.Scad => size <= lambda ? lambda : Math.Max(0, (3.7 * lambda) - size) / 2.7,
                        _ => Math.Max(0, lambda - (size / 3)),
                    };
                    Assert.True(
                        theta[j] == 0
                            ? Math.Abs(score) <= slope + 1e-5
                            : Math.Abs(score - (Math.Sign(theta[j]) * slope)) < 1e-5,
                        $"{problem}: column {j} has score {score} and slope {slope}"
                    );
                }
            }
        );

    [Theory]
    [InlineData("gaussian")]
    [InlineData("binomial")]
    [InlineData("poisson")]
    public void AGivenSupportIsThePlainFitOfThoseColumns(string family)
    {
        NullModel plain = Reference.Model(family),
            longer = NullModel.Fit(Reference.Data, plain.Formula + " + x3 + x11", plain.Family);
        PenalizedModel oracle = plain.Penalize(Reference.Set, new() { Support = ["x11", "x3"] });
        Assert.Equal(longer.Coefficients.Select(c => c.Name), oracle.Coefficients.Select(c => c.Name));
        Assert.All(longer.Coefficients.Zip(oracle.Coefficients), pair =>
            Expect.Close(pair.First.Estimate, pair.Second.Estimate)
        );
        Expect.Close(longer.Deviance, oracle.Deviance);
    }

    [Theory]
    [InlineData("gaussian")]
    [InlineData("binomial")]
    [InlineData("poisson")]
    public void TheCurveIsTheHeldOutDevianceOfSeparateFits(string family)
    {
        NullModel plain = NullModel.Fit(
            Reference.Data,
            $"{Reference.Model(family).OutcomeColumns.Single()} ~ age",
            Reference.Model(family).Family
        );
        PenalizedModel model = plain.Penalize(Reference.Set, new() { Penalty = Penalty.Lasso, Folds = 4 });
        DataFrame data = Reference.Data,
            curve = model.CrossValidationToDataFrame();
        double total = 0;
        foreach (int[] heldOut in CrossValidation.Split(plain.Glm, 4, 1))
        {
            DataFrame training = Reference.Data.With(
                "age",
                data.Numbers("age").Select((age, i) => heldOut.Contains(i) ? double.NaN : age)
            );
            PenalizedModel fold = NullModel
                .Fit(training, plain.Formula, plain.Family)
                .Penalize(Reference.Set, new() { Penalty = Penalty.Lasso, Lambda = model.Lambda });
            foreach (int i in heldOut)
            {
                double eta = fold.Coefficients.Sum(c =>
                    c.Estimate * (c.Name == "(Intercept)" ? 1 : (double)data[c.Name][i])
                );
                total += plain.Glm.Distribution.UnitDeviance(
                    plain.Glm.Y[i],
                    family switch
                    {
                        "gaussian" => eta,
                        "binomial" => 1 / (1 + Math.Exp(-eta)),
                        _ => Math.Exp(eta),
                    }
                );
            }
        }
        Expect.Close(total / plain.N, curve.Numbers("deviance").Min(), 1e-4);
    }

    [Fact]
    public void FoldsSpreadTheCasesEvenly()
    {
        GlmFit fit = NullModel.Fit(Reference.Data, "rare_case ~ 1").Glm;
        int[][] folds = CrossValidation.Split(fit, 10, 5);
        Assert.Equal(Enumerable.Range(0, fit.N), folds.SelectMany(fold => fold).Order());
        Assert.InRange(folds.Max(fold => fold.Sum(i => fit.Y[i])) - folds.Min(fold => fold.Sum(i => fit.Y[i])), 0, 1);
    }

    [Fact]
    public void TheFitDependsOnNeitherThreadsNorTheOutcomesUnits()
    {
        DataFrame data = Reference.Data;
        PenalizedModel one = NullModel.Fit(data, "y ~ age").Penalize(Reference.Set, new() { Threads = 1 });
        Assert.Equal(
            Estimates(one),
            Estimates(NullModel.Fit(data, "y ~ age").Penalize(Reference.Set, new() { Threads = 3 }))
        );
        PenalizedModel rescaled = NullModel
            .Fit(data.With("y", data.Numbers("y").Select(y => 1e9 + (1e4 * y))), "y ~ age")
            .Penalize(Reference.Set);
        Assert.Equal(one.Selected, rescaled.Selected);
        Expect.Close(1e4 * one.Lambda, rescaled.Lambda);
        Assert.Contains("x3", one.Selected);
        Assert.Contains("x3", ((StringDataFrameColumn)one.PathToDataFrame()["name"]).AsEnumerable());
    }

    [Fact]
    public void APathThatSaturatesStopsAndSaysSo()
    {
        (DataFrame data, double[][] x) = RandomProblem(60, 100, Family.Gaussian, 1);
        NullModel plain = NullModel.Fit(
            data.With("y", x[3].Select(value => value > x[3].Average() ? 1.0 : 0)),
            "y ~ 1"
        );
        Matrix<double> set = Matrix<double>.Build.DenseOfColumnArrays(x);
        Assert.Contains(
            "stopped early",
            plain
                .Penalize(set, new() { Penalty = Penalty.Lasso, Grid = Frames.Make(40, k => Math.Pow(0.7, k)) })
                .ToString()
        );
        Expect.Refused(
            () => plain.Penalize(set, new() { Penalty = Penalty.Lasso, Lambda = 1e-7 }),
            "saturates",
            "Raise lambda"
        );
        Expect.Refused(() => plain.Penalize(set, new() { Penalty = Penalty.None }), "too many", "Choose a penalty");
    }

    [Fact]
    public void BadInputIsRefused()
    {
        NullModel plain = NullModel.Fit(Reference.Data.With("flat", new double[240]), "y ~ age");
        Expect.Refused(() => plain.Penalize("y..x3"), "outcome 'y'");
        Expect.Refused(() => plain.Penalize("flat"), "flat (constant)");
        Expect.Refused(() => plain.Penalize("x1").Penalize("x2"), "only once");
        Expect.Refused(() => plain.Penalize("x1", new() { Lambda = 0 }), "lambda", "positive");
        Expect.Refused(() => plain.Penalize("x1", new() { Penalty = Penalty.Lasso, Tau = 1 }), "tau", "tlp");
        Expect.Refused(() => plain.Penalize("x1", new() { Penalty = Penalty.Scad, Concavity = 2 }), "above 2");
        Expect.Refused(
            () =>
                plain.Penalize(
                    "x1",
                    new()
                    {
                        Lambda = 1,
                        Tau = 1,
                        Folds = 5,
                    }
                ),
            "folds"
        );
        Expect.Refused(() => plain.Penalize("x1", new() { Folds = 200 }), "too few");
        Expect.Refused(() => plain.Penalize("x1,x2", new() { Support = ["x3"] }), "'x3'");
        Assert.Contains(
            "Standardize",
            NullModel
                .Fit(Reference.Data.With("wide", Frames.Make(240, i => i * i)), "y ~ 1")
                .Penalize("wide,x1")
                .Warnings.Single()
        );
        Assert.Empty(plain.Penalize("age").Selected);
    }

    [Fact]
    public void ColumnProductsMatchPlainLoops() => Seeded.Check(Gen.Select(Gen.Int[1, 40], Gen.Int[0, 11]), 60, size =>
        {
            (int n, int count) = size;
            double[][] columns =
            [
                .. Enumerable.Range(0, count).Select(j => Frames.Make(n, i => Math.Sin(i + (j * j)))),
            ];
            int[] chosen = [.. Enumerable.Range(0, count).Reverse()];
            double[] vector = Frames.Make(n, i => Math.Cos(i)),
                products = new double[count],
                sum = [.. vector];
            ColumnProducts.Dots(columns, chosen, vector, products);
            ColumnProducts.AddCombination(columns, chosen, products, sum);
            Assert.All(chosen.Index(), pick =>
                Assert.Equal(columns[pick.Item].Zip(vector, (a, b) => a * b).Sum(), products[pick.Index], 1e-12)
            );
            Assert.All(sum.Index(), cell =>
                Assert.Equal(
                    vector[cell.Index] + chosen.Select((j, a) => products[a] * columns[j][cell.Index]).Sum(),
                    cell.Item,
                    1e-12
                )
            );
        });

    private static Dictionary<string, double> Estimates(NullModel model) =>
        model.Coefficients.ToDictionary(c => c.Name, c => c.Estimate);

    private static (DataFrame Data, double[][] Columns) RandomProblem(int n, int p, Family family, int seed)
    {
        var random = new RandomStream(seed, Purpose.Simulation, 0);
        double[][] x = new double[p][];
        for (int j = 0; j < p; j++)
            x[j] =
                j % 11 == 10
                    ? x[j - 1]
                    : Frames.Make(n, i =>
                        (j % 3 > 0 ? 0.9 * x[j - 1][i] : 0.3) + (random.NextNormal() / (1 + (j % 3)))
                    );
        double[] z = Frames.Make(n, i => random.NextNormal() + (0.3 * x[0][i])),
            offset = Frames.Make(n, _ => 0.3 * random.NextUniform());
        double[] y = Frames.Make(n, i => (offset[i] + (0.3 * z[i]) + (0.9 * x[0][i]) - (0.7 * x[p / 2][i])) is var eta
            && family == Family.Gaussian
                ? eta + random.NextNormal()
            : family == Family.Binomial ? (random.NextUniform() < 1 / (1 + Math.Exp(-eta)) ? 1 : 0)
            : random.NextPoisson(Math.Exp(eta), Math.Exp(-Math.Exp(eta))));
        return (Frames.Of(("y", y), ("z", z), ("o", offset)), x);
    }
}
