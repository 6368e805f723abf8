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

    private static readonly double[] Alphas = [0.05, 0.01, 0.001];

    /// <summary>The paper's sizes in percent at each α, for T₁, T₂, T₄, T₆, T₄₂, T_c and T_dc.</summary>
    private static readonly (int Variables, int DataSets, double[][] Published)[] Designs =
    [
        (10, 20_000, [[5.00, 4.80, 4.88, 4.91, 4.91, 5.18, 5.27], [0.964, 0.877, 0.893, 0.900, 0.925, 0.951, 0.961], [0.087, 0.077, 0.070, 0.070, 0.075, 0.079, 0.095]]),
        (50, 20_000, [[4.95, 4.72, 4.77, 4.84, 4.96, 5.17, 5.34], [0.970, 0.875, 0.891, 0.911, 0.934, 0.945, 0.936], [0.096, 0.077, 0.077, 0.079, 0.077, 0.083, 0.070]]),
        (200, 10_000, [[4.98, 4.68, 4.73, 4.80, 4.93, 5.12, 5.37], [0.992, 0.874, 0.895, 0.896, 0.917, 0.952, 0.941], [0.096, 0.081, 0.078, 0.078, 0.078, 0.082, 0.071]]),
    ];

    public override string Name => "double-cauchy";

    public override void Run(StudySettings settings)
    {
        Console.WriteLine("Size in percent, ours ± its standard error (the paper's). The one-split columns average all ten splits.\n");
        Header("J₂", "data sets", "α", "T₁", "T₂", "T₄", "T₆", "T₄₂", "T_c", "T_dc");
        foreach ((int variables, int dataSets, double[][] published) in Designs.Where(design => settings.Includes($"J2={design.Variables};")))
        {
            var logPs = new double[settings.Scaled(dataSets)][][];
            settings.Workers.For(logPs.Length, k => logPs[k] = Simulate(variables, k));
            foreach ((double alpha, double[] theirs) in Alphas.Zip(published))
                Row([$"{variables}", $"{logPs.Length:N0}", $"{100 * alpha}%", .. theirs.Select((size, column) => $"{Size(logPs, column, alpha)} ({size.ToString(FormatFor(alpha))})")]);
        }
    }

    /// <summary>For each column of the table, ln p of every split.</summary>
    private static double[][] Simulate(int variables, int dataSet)
    {
        var random = new RandomStream(variables, Purpose.Simulation, dataSet);
        double[][] x = DoubleCauchyDesign.Variables(200, variables, 0.5, ref random);
        TestResult result = NullModel.Fit(new DataFrame(new DoubleDataFrameColumn("y", DoubleCauchyDesign.Outcome(x, 0, 0, ref random))), "y ~ 1")
            .Test(Matrix<double>.Build.DenseOfColumnArrays(x), "double-cauchy", new() { Splits = Splits, Screening = Glmaspu.Screening.None, Seed = dataSet, Threads = 1 });
        IReadOnlyList<PolygenicScores> splits = result.SplitHistory.Usable;
        return [.. PolygenicScores.Names.Select((_, k) => splits.Select(split => split.LogPs[k]).ToArray()), [.. splits.Select(split => split.LogP)], [Math.Log(result.PValue)]];
    }

    private static string FormatFor(double alpha) => alpha > 0.01 ? "0.00" : "0.000";

    private static string Size(double[][][] logPs, int column, double alpha)
    {
        double[] percents = [.. logPs.Select(dataSet => dataSet[column].Average(logP => logP <= Math.Log(alpha) ? 100.0 : 0))];
        double mean = percents.Average(), error = Math.Sqrt(percents.Average(percent => Math.Pow(percent - mean, 2)) / percents.Length);
        return $"{mean.ToString(FormatFor(alpha))} ± {error.ToString(FormatFor(alpha))}";
    }
}
