using System.Numerics.Tensors;
using Glmaspu.Models;
using Glmaspu.Numerics;
using Glmaspu.SetTests;
using Glmaspu.Tails;

namespace Glmaspu.Validation;

/// <summary>Refits every simulated data set and ranks its SPU statistics among the others', to find the few that could reject at a small α.</summary>
internal sealed class Screening
{
    private readonly DrawTable _table;

    public Screening(NullDesign design, long seed, int dataSets, Workers workers)
    {
        NullModel model = design.Fit(seed, 0);
        var options = new TestOptions();
        PreparedSet set = new TestContext(model, options).Prepare(
            ((VariableSet)design.Set).Open(model.Subjects),
            PValueMethod.Calibrated,
            workers
        );
        var matrix = new ScoreMatrix(set, new(new Refits(design, model.Glm), model.Glm.ScaledResiduals(), seed, 0));
        _table = new(matrix.Problem(new SpuStatistic(Powers.Of(options), matrix.InverseModelDeviations())), workers);
        _table.ExtendTo(dataSets);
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
        public override void Fill(DrawBlock block, long seed, long firstDraw)
        {
            var solver = new GlmSolver(typical.Distribution, typical.Span, typical.N);
            for (int draw = 0; draw < DrawBlock.Width; draw++)
            {
                solver.Refit(design.Outcome(seed, firstDraw + draw), typical.Eta);
                double scale =
                    TensorPrimitives.Norm<double>(typical.Residuals)
                    / Math.Sqrt(typical.Dispersion)
                    / TensorPrimitives.Norm<double>(solver.Slope);
                block.SetDraws(draw, Array.ConvertAll(solver.Slope, r => (float)(r * scale)));
            }
        }
    }
}
