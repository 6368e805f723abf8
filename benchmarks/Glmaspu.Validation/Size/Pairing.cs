using Glmaspu.Data;
using Glmaspu.Numerics;
using Glmaspu.SetTests;
using MathNet.Numerics.LinearAlgebra;

namespace Glmaspu.Validation;

/// <summary>A null data set: one simulated outcome, with the design's genotypes dealt out anew among its subjects.</summary>
/// <remarks>
/// In every design the genotypes depend only on whether a subject's row is even or odd, so a random deal within those halves
/// is as good as a fresh draw. A deal is a shuffle and then a shift around a ring, which makes the scores of many shifts cheap.
/// </remarks>
/// <param name="Copy">The number of the design's copy and of its outcome.</param>
/// <param name="Design">That copy.</param>
/// <param name="Model">The fit to that outcome.</param>
/// <param name="Number">Which deal.</param>
internal sealed record Pairing(int Copy, NullDesign Design, NullModel Model, int Number)
{
    /// <summary>For the test's own draws.</summary>
    public long Seed => ((long)Copy << 32) + Number;

    /// <summary>The shifts that are taken of each shuffle: whole blocks of them.</summary>
    public static int ShiftsOf(int subjects) => subjects / 2 / DealtScores.Width * DealtScores.Width;

    /// <summary>The even subjects and the odd ones, each in a random order. The last of an odd number keeps its own genotypes.</summary>
    public static int[][] Rings(int subjects, int copy, int shuffle)
    {
        var random = new RandomStream(copy, Purpose.Splits, shuffle);
        int[][] rings = [new int[subjects / 2], new int[subjects / 2]];
        foreach ((int half, int[] ring) in rings.Index())
        {
            for (int k = 0; k < ring.Length; k++)
                ring[k] = (2 * k) + half;
            random.Shuffle<int>(ring);
        }
        return rings;
    }

    public Matrix<double> Set()
    {
        int subjects = Design.Set.RowCount;
        (int shuffle, int shift) = Math.DivRem(Number, ShiftsOf(subjects));
        int[][] rings = Rings(subjects, Copy, shuffle);
        int[] rowOf = [.. Enumerable.Range(0, subjects)];
        for (int row = 0; row < 2 * (subjects / 2); row++)
            rowOf[rings[row % 2][((row / 2) + shift) % (subjects / 2)]] = row;
        return Matrix<double>.Build.Dense(subjects, Design.Set.ColumnCount, (i, j) => Design.Set.At(rowOf[i], j));
    }

    /// <summary>How many of these reject. Those of one outcome share their null draws, as the sets of a scan do.</summary>
    public static int Rejections(
        IEnumerable<Pairing> dataSets,
        string test,
        TestOptions options,
        double alpha,
        Workers workers
    )
    {
        const long KeptBytes = 256 << 20;
        Pairing[][] byOutcome = [.. dataSets.GroupBy(dataSet => dataSet.Copy, (_, same) => same.ToArray())];
        var counts = new int[byOutcome.Length];
        workers.For(byOutcome.Length, k =>
        {
            NullModel model = byOutcome[k][0].Model;
            var context = new TestContext(model, byOutcome[k][0].OptionsAt(alpha, options), KeptBytes);
            SetTest chosen = TestRegistry.Choose(test, model, context.Options)[0];
            IColumnSource Open(Pairing dataSet) => ((VariableSet)dataSet.Set()).Open(model.Subjects);
            counts[k] = byOutcome[k]
                .Count(dataSet => context.Run(chosen, Open(dataSet), workers.Alone).PValue <= alpha);
        });
        return counts.Sum();
    }

    public bool Rejects(string test, TestOptions options, double alpha) =>
        Model.Test(Set(), test, OptionsAt(alpha, options)).PValue <= alpha;

    /// <summary>A looser precision saves time. Its extra noise can only raise the size, by about 3%.</summary>
    private TestOptions OptionsAt(double alpha, TestOptions options) =>
        options with
        {
            Seed = Seed,
            Threads = 1,
            Level = alpha,
            Precision = alpha < 0.01 ? 0.25 : null,
        };
}
