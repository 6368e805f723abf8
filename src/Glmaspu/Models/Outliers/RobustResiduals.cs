using System.Numerics.Tensors;
using Glmaspu.Numerics;

namespace Glmaspu.Models;

/// <summary>A Gaussian fit's residuals and each subject's standard deviation, found so that no one value can move them far.</summary>
/// <remarks>
/// An outlier would raise its own fitted variance and pull the fit towards itself. A pool of such residuals holds it at a
/// fraction of its size, and no draw could then reach what its carrier shows.
/// </remarks>
internal sealed class RobustResiduals
{
    /// <summary>In standard deviations: where a residual's pull on the mean stops growing (Huber 1964), and its pull on the variance.</summary>
    private const double MeanCut = 2;
    private const double VarianceCut = 3;

    private const double WidestFactor = 10;
    private const int MostRounds = 100;
    private const double Settled = 1e-3;

    /// <summary>A whole scoring step can overshoot for a subject of high leverage.</summary>
    private const double Damping = 0.7;

    private readonly GlmFit _fit;
    private readonly WeightedBasis _ofVariance;
    private readonly double[] _leverage;
    private readonly double[] _logVariances;

    /// <summary>The most that one r² / σ² counts for.</summary>
    private readonly double _cap;

    /// <summary>Each capped r² / σ², less 1.</summary>
    private readonly double[] _excess;

    /// <param name="fit">A Gaussian fit.</param>
    /// <param name="ofVariance">An orthonormal basis, with a constant in its span, of what ln σ² may depend on.</param>
    public RobustResiduals(GlmFit fit, WeightedBasis ofVariance)
    {
        (_fit, _ofVariance, _leverage) = (fit, ofVariance, fit.Basis.Leverage());
        (Residuals, _logVariances, _excess) = (fit.ScaledResiduals(), new double[fit.N], new double[fit.N]);
        Reach = Math.Sqrt((double)fit.N / (fit.N + 1 - LongestTie(fit.Y)));
        _cap = Math.Pow(VarianceCut * Reach, 2);
        for (int round = 0; round < MostRounds; round++)
        {
            if (Math.Max(StepMean(), StepVariance()) < Settled)
                break;
        }
        Deviations = ShrunkDeviations();
    }

    /// <summary>In units of the fit's own √φ̂.</summary>
    public double[] Residuals { get; }

    /// <summary>σ, in the same units, within a factor of 10 of its typical value.</summary>
    public double[] Deviations { get; }

    /// <summary>What cuts in standard deviations are multiplied by. Where most subjects tie, the others lie that much further out.</summary>
    public double Reach { get; }

    private static int LongestTie(double[] y)
    {
        double[] sorted = [.. y];
        Array.Sort(sorted);
        int longest = 1;
        for (int i = 1, run = 1; i < sorted.Length; i++)
        {
            run = sorted[i] == sorted[i - 1] ? run + 1 : 1;
            longest = Math.Max(longest, run);
        }
        return longest;
    }

    private static double[] Fitted(WeightedBasis basis, double[] values)
    {
        double[] fitted = [.. values];
        basis.Project(fitted);
        TensorPrimitives.Subtract(values, fitted, fitted);
        return fitted;
    }

    /// <summary>Refits the clipped residuals, and gives the size of the change.</summary>
    private double StepMean()
    {
        var deviations = new double[_fit.N];
        TensorPrimitives.Multiply(_logVariances, 0.5, deviations);
        TensorPrimitives.Exp<double>(deviations, deviations);
        var clipped = new double[_fit.N];
        for (int i = 0; i < clipped.Length; i++)
            clipped[i] = Math.Clamp(Residuals[i], -MeanCut * Reach * deviations[i], MeanCut * Reach * deviations[i]);
        double[] change = Fitted(_fit.Basis, clipped);
        TensorPrimitives.Subtract(Residuals, change, Residuals);
        return TensorPrimitives.Norm<double>(change) / TensorPrimitives.Norm<double>(deviations);
    }

    /// <summary>One scoring step of a gamma regression (log link) of the capped r² / (1 − leverage).</summary>
    private double StepVariance()
    {
        TensorPrimitives.Exp<double>(_logVariances, _excess);
        for (int i = 0; i < _excess.Length; i++)
        {
            double free = 1 - _leverage[i];
            _excess[i] = free < 1e-8 ? 0 : Math.Min(_cap, Residuals[i] * Residuals[i] / free / _excess[i]) - 1;
        }
        double[] change = Fitted(_ofVariance, _excess);
        TensorPrimitives.Min(change, VarianceCut * VarianceCut, change);
        TensorPrimitives.MultiplyAdd<double>(change, Damping, _logVariances, _logVariances);
        return TensorPrimitives.Norm<double>(change) / Math.Sqrt(_fit.N);
    }

    /// <summary>Noise in the slopes would make some subjects look steadier than they are, so they are shrunk (James and Stein 1961).</summary>
    private double[] ShrunkDeviations()
    {
        double sensitivity = _excess.Average(excess => excess + 1 < _cap ? excess + 1 : 0);
        double noise = TensorPrimitives.SumOfSquares<double>(_excess) / _fit.N / (sensitivity * sensitivity);

        double typical = _logVariances.Average();
        double spread = _logVariances.Sum(log => (log - typical) * (log - typical));
        int slopes = _ofVariance.Columns.Count - 1;
        double kept = spread > slopes * noise && slopes > 0 ? 1 - (slopes * noise / spread) : 0;
        return Array.ConvertAll(_logVariances, log =>
            Math.Exp(typical / 2) * Math.Clamp(Math.Exp(kept * (log - typical) / 2), 1 / WidestFactor, WidestFactor)
        );
    }
}
