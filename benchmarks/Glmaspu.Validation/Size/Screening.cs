using System.Numerics.Tensors;
using Glmaspu.Models;
using Glmaspu.Numerics;
using Glmaspu.Scores;
using Glmaspu.SetTests;
using Glmaspu.Tails;

namespace Glmaspu.Validation;

/// <summary>Refits every simulated data set and ranks its SPU statistics among the others', to find the few that could reject at a small α.</summary>
internal sealed class Screening
{
    private readonly DrawTable _table;

    /// <param name="design">The design.</param>
    /// <param name="seed">The seed of its data sets.</param>
    /// <param name="dataSets">How many to rank.</param>
    /// <param name="workers">The threads.</param>
    /// <param name="masks">The columns of each mask; null for one of them all.</param>
    public Screening(NullDesign design, long seed, int dataSets, Workers workers, int[][]? masks = null)
    {
        NullModel model = design.Fit(seed, 0);
        var options = new TestOptions();
        PreparedSet set = new TestContext(model, options).Prepare(
            ((VariableSet)design.Set).Open(model.Subjects),
            PValueMethod.Asymptotic,
            workers
        );
        var draws = new NullDraws(new Refits(design, model.Glm), model.Glm.ScaledResiduals(), seed, 0);
        Combination[] all = set.Weighted();
        JoinableProblem ProblemOf(Combination[] variables)
        {
            var matrix = new ScoreMatrix(set.Summary, draws, new(variables));
            var statistic = new SpuStatistic(Powers.Of(options), matrix.InverseModelDeviations());
            return new([matrix.Part(statistic.Sums)], statistic);
        }
        JoinableProblem[] problems = masks is null
            ? [ProblemOf(all)]
            : [.. masks.Select(mask => ProblemOf(Array.FindAll(all, variable => mask.Contains(variable.Columns[0]))))];
        _table = new(JoinableProblem.Join(problems, leader: null), workers);
        _table.ExtendTo(dataSets);
    }

    /// <summary>Tests data sets in order until it has gone twice as far as the last one that rejected, and as the number expected.</summary>
    public static int Rejections(int[] order, double alpha, Workers workers, Func<int, bool> rejects)
    {
        List<bool> rejected = [];
        while (true)
        {
            int reached = Math.Max(rejected.LastIndexOf(true) + 1, (int)(alpha * order.Length));
            int more = Math.Min(order.Length, (2 * reached) + 4) - rejected.Count;
            if (more <= 0)
                return rejected.Count(yes => yes);
            var batch = new bool[more];
            workers.For(more, k => batch[k] = rejects(order[rejected.Count + k]));
            rejected.AddRange(batch);
        }
    }

    /// <summary>The first <paramref name="count"/> data sets, by their best rank in any component.</summary>
    public int[] MostExtremeFirst(int count)
    {
        int[] best = [.. Enumerable.Repeat(count, count)];
        for (int component = 0; component < _table.Hits.Count; component++)
        {
            int[] order = [.. Enumerable.Range(0, count)];
            Array.Sort(_table[component][..count].ToArray(), order);
            for (int rank = 0; rank < count; rank++)
                best[order[count - 1 - rank]] = Math.Min(best[order[count - 1 - rank]], rank);
        }
        return [.. Enumerable.Range(0, count).OrderBy(dataSet => best[dataSet])];
    }

    /// <summary>"Draw" k is the residuals of data set k, at a common length.</summary>
    private sealed class Refits(NullDesign design, GlmFit typical) : NullLaw(typical.N, null)
    {
        /// <summary>With more subjects, one step of a refit ranks the data sets as well as all of it.</summary>
        private const int MostRefitted = 2000;

        public override void Fill(DrawBlock block, long seed, long firstDraw)
        {
            var solver = new GlmSolver(typical.Distribution, typical.Span, typical.N);
            double length = TensorPrimitives.Norm<double>(typical.Residuals) / Math.Sqrt(typical.Dispersion);
            for (int draw = 0; draw < DrawBlock.Width; draw++)
            {
                double[] residuals = ResidualsOf(design.Outcome(seed, firstDraw + draw), solver);
                double scale = length / TensorPrimitives.Norm<double>(residuals);
                block.SetDraws(draw, Array.ConvertAll(residuals, r => (float)(r * scale)));
            }
        }

        private double[] ResidualsOf(double[] y, GlmSolver solver)
        {
            if (design.HasOutliers)
                return GlmFit.Of(typical.Family, y, typical.Design, typical.Offset, "y").Tamed.Fit.Residuals;
            if (typical.N <= MostRefitted)
            {
                solver.Refit(y, typical.Eta);
                return solver.Slope;
            }
            TensorPrimitives.Subtract(y, typical.Mean, y);
            foreach ((double[] column, double[] weighted) in typical.Basis.Columns.Zip(typical.Basis.WeightedColumns))
                TensorPrimitives.MultiplyAdd<double>(weighted, -TensorPrimitives.Dot<double>(column, y), y, y);
            return y;
        }
    }
}
