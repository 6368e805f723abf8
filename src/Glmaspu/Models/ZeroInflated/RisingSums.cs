namespace Glmaspu.Models;

/// <summary>
/// The negative binomial's ln Γ(y + θ) − ln Γ(θ) − y ln θ = Σ_{k&lt;y} ln(1 + k / θ), and its two derivatives in ln θ.
/// As sums they keep their accuracy near the Poisson limit, where differences of gamma functions lose it.
/// </summary>
internal sealed class RisingSums(double largestCount)
{
    private const int MostTerms = 1024;

    private readonly (double Value, double Slope, double Curve)[] _sums = new (double, double, double)[
        (int)Math.Min(largestCount, MostTerms) + 1
    ];
    private double _theta;

    /// <summary>ln(1 + x), accurate for a small x, which <see cref="double.LogP1"/> is not.</summary>
    public static double LogOnePlus(double x) => Math.Log(1 + x) + ((x - (1 + x - 1)) / (1 + x));

    public void Set(double theta)
    {
        _theta = theta;
        for (int k = 0; k + 1 < _sums.Length; k++)
        {
            double share = k / (theta + k);
            _sums[k + 1] = (
                _sums[k].Value + LogOnePlus(k / theta),
                _sums[k].Slope - share,
                _sums[k].Curve + (share * (1 - share))
            );
        }
    }

    public (double Value, double Slope, double Curve) At(double count)
    {
        if (count < _sums.Length)
            return _sums[(int)count];
        // The terms past the table, by Stirling's series between a and b.
        double terms = count - MostTerms,
            a = _theta + MostTerms,
            b = _theta + count,
            logRatio = LogOnePlus(terms / a);
        double first = terms / (a * b),
            second = first * ((1 / a) + (1 / b)),
            third = (1 / (a * a * a)) - (1 / (b * b * b));
        double digamma = logRatio + (first / 2) + (second / 12),
            trigamma = first + (second / 2) + (third / 6);
        (double value, double slope, double curve) = _sums[MostTerms];
        return (
            value + ((a - 0.5) * logRatio) + (terms * (LogOnePlus(count / _theta) - 1)) - (first / 12),
            slope - terms + (_theta * digamma),
            curve + (_theta * (digamma - (_theta * trigamma)))
        );
    }
}
