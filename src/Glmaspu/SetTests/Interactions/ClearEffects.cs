using System.Numerics.Tensors;
using Glmaspu.Models;

namespace Glmaspu.SetTests;

/// <summary>Tells the selected main effects that are real from those that cross-validation took in by chance.</summary>
/// <remarks>
/// Cross-validation accepts many false columns, because the penalty shrinks them. Refitted without it, they soak up the outcome
/// and an interaction's signal with it. A weak true effect can be left out, since each product has its own main effects taken out.
/// </remarks>
internal static class ClearEffects
{
    /// <summary>Takes the strongest in turn, while the k-th has a squared z-score, given those taken, above 2 ln(p / k).</summary>
    /// <param name="fit">The fit without the candidates. Its weights serve every step.</param>
    /// <param name="candidates">The selected main effects.</param>
    /// <param name="searched">p: how many they were selected from.</param>
    /// <param name="canFit">Asked only of a candidate that would be taken.</param>
    public static CenteredColumn[] Among(
        GlmFit fit,
        IReadOnlyList<CenteredColumn> candidates,
        int searched,
        Func<CenteredColumn, bool> canFit
    )
    {
        double[] roots = Array.ConvertAll(fit.Variance, Math.Sqrt);
        List<Candidate> open = [.. candidates.Select(column => new Candidate(column, fit, roots))];
        HashSet<CenteredColumn> taken = [];
        double squares = TensorPrimitives.SumOfSquares<double>(fit.Residuals);
        while (open.MaxBy(candidate => candidate.Gain) is { } best)
        {
            int free = fit.N - fit.Design.Count - taken.Count - 1;
            double dispersion = fit.Distribution.IsLinear ? (squares - best.Gain) / free : 1;
            if (free < 1 || best.Gain <= 2 * Math.Log(searched / (taken.Count + 1.0)) * dispersion)
                break;
            open.Remove(best);
            if (!canFit(best.Column))
                continue;
            squares -= best.Gain;
            taken.Add(best.Column);
            open.ForEach(other => other.TakeOut(best));
        }
        return [.. candidates.Where(taken.Contains)];
    }

    /// <summary>To first order, the share by which fitting this column's effect would change the variance of its own score.</summary>
    public static double ChangeOfVariance(GlmFit fit, CenteredColumn column)
    {
        if (fit.Distribution.IsLinear)
            return 0;
        (double score, double variance, double third) = (0, 0, 0);
        double[] leans = fit.Leans;
        for (int i = 0; i < fit.N; i++)
        {
            double x = column.Values[i];
            score += x * fit.Residuals[i];
            variance += x * x * fit.Variance[i];
            third += x * x * x * fit.Variance[i] * leans[i];
        }
        return score * third / (variance * variance);
    }

    /// <summary>What the fit and the taken columns leave of one column, times √W, and its score.</summary>
    private sealed class Candidate
    {
        private readonly double[] _rest;
        private readonly double _leastVariance;
        private double _variance;
        private double _score;

        public Candidate(CenteredColumn column, GlmFit fit, double[] roots)
        {
            (Column, _rest) = (column, [.. column.Values]);
            fit.Basis.Project(_rest);
            _score = TensorPrimitives.Dot<double>(_rest, fit.Residuals);
            TensorPrimitives.Multiply(_rest, roots, _rest);
            _variance = TensorPrimitives.SumOfSquares<double>(_rest);
            _leastVariance = 1e-10 * _variance;
        }

        public CenteredColumn Column { get; }

        /// <summary>Its squared z-score times the dispersion; 0 once the taken columns explain it.</summary>
        public double Gain => _variance > _leastVariance ? _score * _score / _variance : 0;

        public void TakeOut(Candidate taken)
        {
            double slope = TensorPrimitives.Dot<double>(_rest, taken._rest) / taken._variance;
            TensorPrimitives.MultiplyAdd<double>(taken._rest, -slope, _rest, _rest);
            _score -= slope * taken._score;
            _variance = TensorPrimitives.SumOfSquares<double>(_rest);
        }
    }
}
