namespace Glmaspu.SetTests;

/// <summary>
/// Firth's penalised log-likelihood, l + ½ log |information|, as a function of the burden's coefficient β, with the
/// covariates' coefficients at their best.
/// </summary>
internal interface IProfile
{
    /// <summary>The largest size of the burden, which says how far a step in β moves a linear predictor.</summary>
    double Reach { get; }

    /// <summary>Null where the information has vanished. Each call may start from the one before.</summary>
    ProfilePoint? At(double beta);

    /// <summary>Whether what it leaves out moves this estimate and interval by less than a few hundredths of a standard error.</summary>
    bool IsAccurate(Slope slope);
}

/// <param name="Value">The penalised log-likelihood, but for a constant.</param>
/// <param name="Gradient">Its derivative in β.</param>
/// <param name="Curvature">About minus its second derivative.</param>
/// <param name="Information">The information about β, without the penalty.</param>
/// <param name="Unsettled">How far the covariates' coefficients still were from their best, in standard errors.</param>
internal readonly record struct ProfilePoint(
    double Value,
    double Gradient,
    double Curvature,
    double Information,
    double Unsettled
);

/// <summary>A coefficient with its 95% interval.</summary>
internal sealed record Slope(double Estimate, double StandardError, double Lower, double Upper);
