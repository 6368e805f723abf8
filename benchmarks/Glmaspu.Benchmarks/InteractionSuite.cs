using Glmaspu.Models;
using Glmaspu.Simulation;
using MathNet.Numerics.LinearAlgebra;
using Microsoft.Data.Analysis;

namespace Glmaspu.Benchmarks;

/// <summary>Penalised fits and aiSPU on the paper's design, n = 2,000 and p = 300, binary. One thread, as the peers have, and every λ of the grid.</summary>
internal sealed class InteractionSuite : Suite
{
    public override string Name => "interactions";

    public override void Run()
    {
        (DataFrame data, Matrix<double> genotypes) = new InteractionDesign(2000, 300).Draw(1, 0);
        NullModel Plain() => NullModel.Fit(data, InteractionDesign.Formula);
        GlmFit fit = Plain().Glm;
        int[][] folds = CrossValidation.Split(fit, 10, 1);
        string table = Path.GetTempFileName();
        File.WriteAllLines(
            table,
            genotypes
                .EnumerateRows()
                .Select(
                    (row, i) =>
                        string.Join(
                            ',',
                            [
                                fit.Y[i],
                                .. fit.Design.Skip(1).Select(column => column.Values[i]),
                                1.0 + Array.FindIndex(folds, fold => fold.Contains(i)),
                                .. row,
                            ]
                        )
                )
        );
        double LargestScore(IEnumerable<double[]> columns, double[] against) =>
            columns.Max(column => Math.Abs(column.Zip(against, (a, b) => a * b).Average()));
        static double[] Grid(double top, double ratio, int count) =>
            [.. Enumerable.Range(0, count).Select(k => top * Math.Pow(ratio, k / (count - 1.0)))];

        double[] lassoGrid = Grid(LargestScore(genotypes.ToColumnArrays(), fit.Residuals), 1e-3, 100);
        Faster(
            "lasso, n = 2,000, p = 300, binary: 10 folds × 100 λ, 1 thread",
            Time(() =>
                Plain()
                    .Penalize(
                        genotypes,
                        new()
                        {
                            Penalty = Penalty.Lasso,
                            Grid = lassoGrid,
                            Threads = 1,
                        }
                    )
            ),
            "R cv.glmnet, same grid and folds",
            Peer.R("interactions.R", "glmnet", table, string.Join(',', lassoGrid)),
            1
        );

        // aispu's grid starts at the largest |xᵀy| / n of any column, and has 10 values.
        double top = LargestScore(
            [.. fit.Design.Skip(1).Select(column => column.Values), .. genotypes.ToColumnArrays()],
            fit.Y
        );
        var options = new TestOptions
        {
            Environment = InteractionDesign.Environment,
            Penalty = new() { Tau = 0.1, Grid = Grid(top, 1e-4, 10) },
            PValue = PValueMethod.Banded,
            Bandwidth = 3,
            Threads = 1,
        };
        Faster(
            "aiSPU(TLP), 10 λ, banded",
            Time(() => Plain().Test(genotypes, options: options)),
            "R aispu, its default",
            Peer.R("interactions.R", "asy", table),
            10
        );
        File.Delete(table);
    }
}
