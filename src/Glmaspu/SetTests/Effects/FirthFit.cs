namespace Glmaspu.SetTests;

/// <summary>The peak of a penalised profile (Firth 1993), and the points where it has fallen by half of χ²₁'s 95% point.</summary>
internal static class FirthFit
{
    public const double NormalQuantile = 1.959963984540054;

    private const int MostSteps = 100;

    /// <summary>In standard errors. The last step is still taken, which leaves a far smaller error.</summary>
    private const double Tolerance = 2e-3;

    /// <summary>The most that one step may move a linear predictor.</summary>
    private const double LongestStep = 3;

    /// <summary>Null if a search does not converge.</summary>
    public static Slope? Of(IProfile profile)
    {
        if (FindPeak(profile) is not (double estimate, double peak, double error))
            return null;
        double? lower = FindLimit(profile, estimate, peak, -NormalQuantile * error);
        double? upper = FindLimit(profile, estimate, peak, NormalQuantile * error);
        return lower is null || upper is null ? null : new(estimate, error, lower.Value, upper.Value);
    }

    private static (double Estimate, double Peak, double Error)? FindPeak(IProfile profile)
    {
        double beta = 0;
        for (int step = 0; step < MostSteps && profile.At(beta) is { } point; step++)
        {
            double change = point.Gradient / point.Curvature;
            double error = 1 / Math.Sqrt(point.Information);
            beta += Limited(change, profile);
            // The peak's height and the error are read here, so it is found more closely than a limit.
            if (Math.Abs(change) < Tolerance / 10 * error && point.Unsettled < Tolerance)
                return (beta, point.Value + (point.Gradient * change / 2), error);
        }
        return null;
    }

    /// <summary>Newton's method on the root of twice the fall, which is nearly straight in β.</summary>
    private static double? FindLimit(IProfile profile, double estimate, double peak, double firstGuess)
    {
        double distance = Limited(firstGuess, profile);
        for (int step = 0; step < MostSteps && profile.At(estimate + distance) is { } point; step++)
        {
            double root = Math.Sqrt(2 * Math.Max(peak - point.Value, 0));
            bool isFalling = root > 0 && point.Gradient * distance < 0;
            double change = isFalling ? (root - NormalQuantile) * root / point.Gradient : distance;
            // Never back past the peak, to the other limit.
            double next = distance + Limited(change, profile);
            distance = next / distance > 0.5 ? next : distance / 2;
            if (Math.Abs(root - NormalQuantile) < Tolerance && point.Unsettled < Tolerance)
                return estimate + distance;
        }
        return null;
    }

    private static double Limited(double change, IProfile profile) =>
        Math.Clamp(change, -LongestStep / profile.Reach, LongestStep / profile.Reach);
}
