using Glmaspu.Numerics;
using Glmaspu.SetTests;
using Glmaspu.Simulation;
using MathNet.Numerics.LinearAlgebra;
using Microsoft.Data.Analysis;

namespace Glmaspu.Validation;

/// <summary>Table 1 of Zhao and Sun (2022): sizes for 200 subjects, a binary outcome, ρ = 0.5, no screening and 10 splits.</summary>
internal sealed class DoubleCauchyStudy : Study
{
    private const int Splits = 10;
    private const double Rho = 0.5;

    private static readonly double[] Alphas = [0.05, 0.01, 0.001];

    /// <summary>The paper's sizes in percent at each α, for T₁, T₂, T₄, T₆, T₄₂, T_c and T_dc.</summary>
    private static readonly Dictionary<int, double[][]> Published = new()
    {
        [10] =
        [
            [5.00, 4.80, 4.88, 4.91, 4.91, 5.18, 5.27],
            [0.964, 0.877, 0.893, 0.900, 0.925, 0.951, 0.961],
            [0.087, 0.077, 0.070, 0.070, 0.075, 0.079, 0.095],
        ],
        [50] =
        [
            [4.95, 4.72, 4.77, 4.84, 4.96, 5.17, 5.34],
            [0.970, 0.875, 0.891, 0.911, 0.934, 0.945, 0.936],
            [0.096, 0.077, 0.077, 0.079, 0.077, 0.083, 0.070],
        ],
        [200] =
        [
            [4.98, 4.68, 4.73, 4.80, 4.93, 5.12, 5.37],
            [0.992, 0.874, 0.895, 0.896, 0.917, 0.952, 0.941],
            [0.096, 0.081, 0.078, 0.078, 0.078, 0.082, 0.071],
        ],
    };

    /// <summary>The paper's table follows from the true correlations. A user has the sample's.</summary>
    private static readonly (string Correlations, int Variables, int DataSets)[] Designs =
    [
        ("true", 10, 5000),
        ("true", 50, 2000),
        ("true", 200, 300),
        ("sample", 10, 5000),
        ("sample", 50, 2000),
        ("sample", 200, 500),
    ];

    public override string Name => "double-cauchy";

    public override void Run(StudySettings settings)
    {
        Console.WriteLine(
            "Size in percent, ours ± its standard error (the paper's). The one-split columns average all ten splits.\n"
        );
        Header("correlations", "J₂", "data sets", "α", "T₁", "T₂", "T₄", "T₆", "T₄₂", "T_c", "T_dc");
        foreach (
            (string correlations, int variables, int dataSets) in Designs.Where(design =>
                settings.Includes($"{design.Correlations} {design.Variables};")
            )
        )
        {
            var options = new TestOptions
            {
                PValue = PValueMethod.Asymptotic,
                Splits = Splits,
                Screening = Glmaspu.Screening.None,
                Threads = 1,
                KnownCorrelationRoot = correlations == "true" ? TrueRoot(variables) : null,
            };
            var logPs = new double[settings.Scaled(dataSets)][][];
            settings.Workers.For(logPs.Length, k => logPs[k] = Simulate(variables, k, options));
            foreach ((double alpha, double[] theirs) in Alphas.Zip(Published[variables]))
                Row([
                    correlations,
                    $"{variables}",
                    $"{logPs.Length:N0}",
                    $"{100 * alpha}%",
                    .. theirs.Select(
                        (size, column) => $"{Size(logPs, column, alpha)} ({size.ToString(FormatFor(alpha))})"
                    ),
                ]);
        }
    }

    /// <summary>The authors' package divides by the sample variance of the 100 tested outcomes, which is 100 / 99 of the binomial variance used here.</summary>
    private static double[][] TrueRoot(int variables) =>
        Matrix<double>
            .Build.Dense(variables, variables, (j, k) => 100.0 / 99 * Math.Pow(Rho, Math.Abs(j - k)))
            .Cholesky()
            .Factor.ToRowArrays();

    /// <summary>For each column of the table, ln p of every split.</summary>
    private static double[][] Simulate(int variables, int dataSet, TestOptions options)
    {
        var random = new RandomStream(variables, Purpose.Simulation, dataSet);
        double[][] x = DoubleCauchyDesign.Variables(200, variables, Rho, ref random);
        TestResult result = NullModel
            .Fit(
                new DataFrame(new DoubleDataFrameColumn("y", DoubleCauchyDesign.Outcome(x, 0, 0, ref random))),
                "y ~ 1"
            )
            .Test(Matrix<double>.Build.DenseOfColumnArrays(x), "double-cauchy", options with { Seed = dataSet });
        IReadOnlyList<PolygenicScores> splits = result.SplitHistory.Usable;
        return
        [
            .. PolygenicScores.Names.Select((_, k) => splits.Select(split => split.LogPs[k]).ToArray()),
            [.. splits.Select(split => split.LogP)],
            [Math.Log(result.PValue)],
        ];
    }

    private static string FormatFor(double alpha) => alpha > 0.01 ? "0.00" : "0.000";

    private static string Size(double[][][] logPs, int column, double alpha)
    {
        double[] percents =
        [
            .. logPs.Select(dataSet => dataSet[column].Average(logP => logP <= Math.Log(alpha) ? 100.0 : 0)),
        ];
        double mean = percents.Average(),
            error = Math.Sqrt(percents.Average(percent => Math.Pow(percent - mean, 2)) / percents.Length);
        // With no rejections the spread says nothing; this is the 95% upper limit.
        return mean == 0
            ? $"< {(300.0 / percents.Length).ToString(FormatFor(alpha))}"
            : $"{mean.ToString(FormatFor(alpha))} ± {error.ToString(FormatFor(alpha))}";
    }
}
