using System.Numerics.Tensors;
using Glmaspu.Models;
using Glmaspu.Numerics;

namespace Glmaspu.SetTests;

/// <summary>The profile from a model's whole likelihood, with its baseline or thresholds fitted again at each β.</summary>
internal sealed class RefittedProfile : IProfile
{
    /// <summary>In the burden's standard deviations: the step of the penalty's derivative.</summary>
    private const double Difference = 1e-5;
    private const double Settled = 1e-2;

    private readonly Likelihood _likelihood;
    private readonly double _deviation;

    /// <summary>The other parameters at the last β, and how they move with it.</summary>
    private double[] _last;
    private double[] _drift;

    /// <param name="model">The null model.</param>
    /// <param name="burden">One value for each subject.</param>
    public RefittedProfile(IExtensible model, ReadOnlySpan<double> burden)
    {
        var column = new double[burden.Length];
        TensorPrimitives.Subtract(burden, TensorPrimitives.Sum(burden) / burden.Length, column);
        Reach = Math.Abs(TensorPrimitives.MaxMagnitude<double>(column));
        _deviation = TensorPrimitives.Norm<double>(column) / Math.Sqrt(column.Length);
        TensorPrimitives.Divide(column, _deviation, column);
        (_likelihood, double[] start) = model.With(column);
        (_last, _drift) = ([.. start, 0], new double[start.Length]);
    }

    public double Reach { get; }

    public ProfilePoint? At(double beta)
    {
        if (_likelihood.Maximize(Moved(beta * _deviation), _drift.Length, Settled).Peak is not { } peak)
            return null;
        (double information, _drift) = Schur(peak);
        _last = peak.Parameters;
        double next = Schur(_likelihood.At(Moved(_last[^1] + Difference))).Information;
        if (!(information > 0 && next > 0))
            return null;
        double ofOthers = _drift.Zip(peak.Gradient, (drift, slope) => drift * slope).Sum();
        double slope = peak.Gradient[^1] - ofOthers + (Math.Log(next / information) / Difference / 2);
        double scaled = information * _deviation * _deviation;
        // Where few carriers have the event, the penalty bends the profile as much again as the likelihood does.
        double curvature = scaled * (1 + Math.Min(1, Reach * Reach / scaled / 2));
        return new(peak.Value + (Math.Log(information) / 2), slope * _deviation, curvature, scaled, Unsettled: 0);
    }

    public bool IsAccurate(Slope slope) => true;

    /// <summary>The expected information about the last parameter that the others leave, and their regression on it.</summary>
    private (double Information, double[] Drift) Schur(LikelihoodPoint point)
    {
        int last = point.Parameters.Length - 1;
        double[] cross = [.. Enumerable.Range(0, last).Select(k => point.Information[last, k])];
        double[] drift = [.. cross];
        if (point.Factor(last) is not { } others)
            return (0, drift);
        others.Solve(drift);
        double observed = point.Information[last, last] - cross.Zip(drift, (a, b) => a * b).Sum();
        return (observed * _likelihood.ExpectedShare(point.Parameters), drift);
    }

    private double[] Moved(double last) =>
        [.. _last.Zip(_drift, (own, drift) => own - (drift * (last - _last[^1]))), last];
}
