using Glmaspu.Numerics;
using Glmaspu.Simulation;
using MathNet.Numerics.LinearAlgebra;
using Microsoft.Data.Analysis;

namespace Glmaspu.Validation;

/// <summary>The size of aiSPU's comparators with many nuisance columns for the number of subjects.</summary>
internal sealed class InteractionComparatorStudy : InteractionStudy
{
    private const int DataSets = 1000,
        Draws = 255;

    public override string Name => "aispu-comparators";

    public override void Run(StudySettings settings)
    {
        Header("design", "test", "α = 0.05");
        double[][] linear = new double[settings.Scaled(DataSets)][];
        settings.Workers.For(linear.Length, k => linear[k] = Linear(k));
        Rows("linear, n = 100, 100 nuisance and 100 tested columns", ["nst", "st", "aispu"], linear);
        Rows(
            "G × E, binary, n = 400, p = 60",
            ["gesat", "gesat-sim", "uminp"],
            Simulate(new(400, 60), 1, DataSets, settings, double[] (sample) =>
                [
                    sample.Test(sample.Plain, "gesat").PValue,
                    sample.Test(sample.Plain, "gesat-sim", draws: Draws).PValue,
                    sample.Test(sample.Plain, "uminp").PValue,
                ]
            )
        );
    }

    private static void Rows(string design, string[] tests, double[][] pValues)
    {
        foreach ((int k, string test) in tests.Index())
            Row(k == 0 ? design : "", test, SizeRatio(pValues.Count(p => p[k] <= 0.05), pValues.Length, 0.05));
    }

    /// <summary>A smaller copy of the paper's linear design: two nuisance effects of 0.4, and standard normal errors.</summary>
    private static double[] Linear(int index)
    {
        var random = new RandomStream(2, Purpose.Simulation, index);
        double[][] nuisance = AspuDesign.Variables(100, 100, ref random),
            tested = AspuDesign.Variables(100, 100, ref random);
        var data = new DataFrame(
            new DoubleDataFrameColumn(
                "y",
                random.NextNormals(100).Select((noise, i) => noise + (0.4 * (nuisance[0][i] + nuisance[1][i])))
            )
        );
        PenalizedModel model = NullModel
            .Fit(data, "y ~ 1")
            .Penalize(Matrix<double>.Build.DenseOfColumnArrays(nuisance), new() { Threads = 1 });
        return
        [
            .. model
                .Compare(
                    Matrix<double>.Build.DenseOfColumnArrays(tested),
                    "nst,st,aispu",
                    new()
                    {
                        Seed = index,
                        Draws = Draws,
                        Threads = 1,
                    }
                )
                .Results.Select(result => result.PValue),
        ];
    }
}
