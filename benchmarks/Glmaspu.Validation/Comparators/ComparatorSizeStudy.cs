using Glmaspu.Numerics;
using MathNet.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace Glmaspu.Validation;

/// <summary>True size ÷ nominal size of the SKAT family, the polygenic tests, iSKAT and MiSTi. Both covariates go with the allele frequencies and with the outcome.</summary>
internal sealed class ComparatorSizeStudy : Study
{
    private const int Variants = 20;

    private static readonly double[] Alphas = [0.05, 0.01, 1e-3];
    private static readonly TestOptions Calibrated = new() { PValue = PValueMethod.Calibrated },
        Asymptotic = new() { PValue = PValueMethod.Asymptotic };
    private static readonly string[] SkatFamily = ["burden", "skat", "skat-o", "acat-v"];

    public override string Name => "comparators";

    public override void Run(StudySettings settings)
    {
        Header("design", "test", "data sets", "α = 0.05", "α = 0.01", "α = 1e-3");
        foreach (Family family in new[] { Family.Gaussian, Family.Binomial, Family.Poisson })
        {
            var common = new Design(
                $"common variants, {family}",
                copy => Make(copy, family, 400, 0.1, 0.4, -0.5, 0),
                settings
            );
            foreach (string test in SkatFamily)
            {
                common.Measure(test, "calibrated", Calibrated, 1000);
                common.Measure(test, "asymptotic", Asymptotic, 1000);
            }
            common.Measure(
                "double-cauchy",
                "10 splits, dc-sis keeps 8, asymptotic",
                Asymptotic with
                {
                    Splits = 10,
                    Keep = 8,
                },
                1000
            );
            common.Measure("double-cauchy", "the same, calibrated", Calibrated with { Splits = 10, Keep = 8 }, 1000);
            common.Measure(
                "double-cauchy",
                "50 splits, sis keeps 8, asymptotic",
                Asymptotic with
                {
                    Keep = 8,
                    Screening = Glmaspu.Screening.Sis,
                },
                500
            );
            common.Measure(
                "double-cauchy",
                "5 splits, elastic net, asymptotic",
                Asymptotic with
                {
                    Splits = 5,
                    Screening = Glmaspu.Screening.ElasticNet,
                },
                200
            );
            common.Measure("prs", "dc-sis keeps 8, asymptotic", Asymptotic with { Keep = 8 }, 2000);
            common.Measure(
                "side-information",
                "weights 1 to 20, asymptotic",
                Asymptotic with
                {
                    Weights = Weights.InOrder(Enumerable.Range(1, Variants).Select(j => (double)j)),
                },
                2000
            );
        }

        var rare = new Design(
            "7% cases, rare variants",
            copy => Make(copy, Family.Binomial, 1000, 0.001, 0.01, -2.75, 0),
            settings
        );
        foreach (string test in SkatFamily)
        {
            rare.Measure(test, "calibrated", Calibrated, test == "skat" ? 20_000 : 2000);
            rare.Measure(test, "asymptotic", Asymptotic, test == "skat" ? 20_000 : 2000);
        }
        foreach ((string how, TestOptions options) in new[] { ("calibrated", Calibrated), ("asymptotic", Asymptotic) })
        {
            rare.Measure("double-cauchy", $"10 splits, {how}", options with { Splits = 10 }, 2000);
            rare.Measure("prs", how, options, 2000);
        }

        foreach (Family family in new[] { Family.Gaussian, Family.Binomial, Family.Poisson })
        {
            var interaction = new Design(
                $"main effects only, {family}",
                copy => Make(copy, family, 1000, 0.005, 0.05, -0.5, 0.4),
                settings
            );
            foreach (string test in new[] { "iskat", "misti" })
                interaction.Measure(test, "environment z1", new() { Environment = "z1" }, 600);
        }
    }

    /// <summary>Frequencies spread evenly in log; z1 is a cline and z2 one of two populations. Every fourth variant has the main effect.</summary>
    private static NullDesign Make(
        int copy,
        Family family,
        int subjects,
        double lowest,
        double highest,
        double intercept,
        double mainEffect
    )
    {
        var random = new RandomStream(-2, Purpose.Simulation, copy);
        double[] z1 = random.NextNormals(subjects),
            z2 = [.. Enumerable.Range(0, subjects).Select(i => (double)(i % 2))];
        Matrix<double> set = Matrix<double>.Build.Dense(subjects, Variants, (i, j) =>
        {
            double frequency = SpecialFunctions.Logistic(
                SpecialFunctions.Logit(lowest * Math.Pow(highest / lowest, j / (Variants - 1.0)))
                    + (0.4 * z1[i])
                    + (0.8 * (z2[i] - 0.5))
            );
            return (random.NextUniform() < frequency ? 1 : 0) + (random.NextUniform() < frequency ? 1 : 0);
        });
        double[] eta =
        [
            .. z1.Select(
                (z, i) =>
                    intercept
                    + (0.5 * z)
                    + (0.6 * (z2[i] - 0.5))
                    + (mainEffect * Enumerable.Range(0, Variants / 4).Sum(j => set[i, 4 * j]))
            ),
        ];
        return new(family, set, z1, z2, (int i, ref RandomStream stream) => family switch
            {
                Family.Gaussian => eta[i] + stream.NextNormal(),
                Family.Binomial => stream.NextUniform() < SpecialFunctions.Logistic(eta[i]) ? 1 : 0,
                _ => stream.NextPoisson(Math.Exp(eta[i]), Math.Exp(-Math.Exp(eta[i]))),
            });
    }

    /// <summary>Twenty copies of a design, each with its own variants and covariates. Every test sees the same data sets.</summary>
    private sealed class Design(string name, Func<int, NullDesign> make, StudySettings settings)
    {
        private readonly NullDesign[] _copies = [.. Enumerable.Range(0, 20).Select(make)];

        public void Measure(string test, string how, TestOptions options, int dataSets)
        {
            if (!settings.Includes($"{name}: {test}, {how}"))
                return;
            var pValues = new double[settings.Scaled(dataSets)];
            settings.Workers.For(pValues.Length, k =>
            {
                NullDesign design = _copies[k % _copies.Length];
                pValues[k] = design
                    .Fit(0, k)
                    .Test(design.Set, test, options with { Seed = k, Threads = 1, Level = Alphas[^1] })
                    .PValue;
            });
            // A level at which fewer than five rejections are expected says too little to print.
            Row([
                name,
                $"{test}, {how}",
                $"{pValues.Length:N0}",
                .. Alphas.Select(alpha =>
                    alpha * pValues.Length < 5 ? "" : SizeRatio(pValues.Count(p => p <= alpha), pValues.Length, alpha)
                ),
            ]);
        }
    }
}
