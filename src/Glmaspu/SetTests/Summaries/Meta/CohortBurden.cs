using Glmaspu.Tails;

namespace Glmaspu.SetTests;

/// <summary>The unweighted burden of some variants in one cohort, with the log-likelihood βU − K(β) of its effect.</summary>
/// <remarks>K is the cumulant function of the score U, since an effect on the log odds or the log rate tilts its law.</remarks>
internal sealed class CohortBurden
{
    /// <summary>With less of its variants' variance left, they cancel in the burden.</summary>
    private const double LeastShareLeft = 1e-3;

    /// <summary>Each with the factor a in K(aβ) / a, which gives it its share of the burden's variance and keeps its range.</summary>
    private readonly List<(Jumps Jumps, double Stretch)> _terms = [];
    private readonly double _normalVariance;

    public CohortBurden(CohortHeader header, StoredSet set, CohortShare[] shares)
    {
        var signs = new double[set.Variants.Length];
        foreach (CohortShare share in shares)
            signs[share.Index] = share.Sign;
        double apart = shares.Sum(share => share.Stored.Variance);
        Score = shares.Sum(share => share.Sign * share.Stored.Score);
        Variance = set.VarianceOf(signs);
        IsInformative = Variance > LeastShareLeft * apart;
        Information = Variance * shares.Sum(share => share.Stored.Information) / apart;
        AlleleCount = shares.Sum(share => share.Count);
        Carriers = (int)Math.Min(header.Subjects, shares.Sum(share => (long)share.Stored.Carriers));

        foreach (CohortShare share in header.IsLinear ? [] : shares)
        {
            Jumps[] own = [.. share.JumpsUnder(header)];
            double ofJumps = own.Sum(jumps =>
                jumps.Trials * jumps.Size * jumps.Size * jumps.Chance * (1 - jumps.Chance)
            );
            double stretch = Variance / apart * Math.Min(1, share.Stored.Variance / ofJumps);
            _terms.AddRange(own.Select(jumps => (jumps, stretch)));
            _normalVariance += Variance / apart * Math.Max(0, share.Stored.Variance - ofJumps);
        }
    }

    public double Score { get; }

    public double Variance { get; }

    /// <summary>The slope of the score's mean in the effect.</summary>
    public double Information { get; }

    public bool IsInformative { get; }

    public double AlleleCount { get; }

    /// <summary>Summed over the variants.</summary>
    public int Carriers { get; }

    /// <summary>The log-likelihood and its first four derivatives are added to <paramref name="sums"/>.</summary>
    public void AddLikelihood(double beta, Span<double> sums)
    {
        sums[0] += beta * (Score - (_normalVariance * beta / 2));
        sums[1] += Score - (_normalVariance * beta);
        sums[2] -= _normalVariance;
        foreach (((double size, double trials, double chance), double stretch) in _terms)
        {
            double slope = stretch * size;
            double along = slope * beta;
            // Beyond this the jump is certain, and exp would overflow.
            double capped = Math.Min(along, 600);
            double growth = chance * MathNet.Numerics.SpecialFunctions.Expm1(capped);
            double tilted = (chance + growth) / (1 + growth);
            double variance = tilted * (1 - chance) / (1 + growth);
            sums[0] -=
                trials
                * (MathNet.Numerics.SpecialFunctions.Log1p(growth) + along - capped - (chance * along))
                / stretch;
            sums[1] -= trials * size * (tilted - chance);
            sums[2] -= trials * size * slope * variance;
            sums[3] -= trials * size * slope * slope * variance * (1 - (2 * tilted));
            sums[4] -= trials * size * slope * slope * slope * variance * (1 - (6 * variance));
        }
    }
}

/// <summary>The likelihood of an effect that some cohorts share.</summary>
internal sealed class SharedEffect(CohortBurden[] cohorts) : IProfile
{
    /// <summary>A log ratio whose likelihood still rises here is infinite, and what it has yet to gain is negligible.</summary>
    private const double LargestEffect = 20;

    public double Reach => 1;

    public bool IsAccurate(Slope slope) => true;

    public ProfilePoint? At(double beta)
    {
        double[] l = Likelihood(beta);
        double information = -l[2];
        if (!(information > 0))
            return null;
        // Firth's penalty is half the log of the information.
        double lean = l[3] / l[2];
        double curvature = information + Math.Max(0, ((lean * lean) - (l[4] / l[2])) / 2);
        return new(l[0] + (Math.Log(information) / 2), l[1] + (lean / 2), curvature, information, Unsettled: 0);
    }

    /// <summary>The greatest log-likelihood, without the penalty.</summary>
    public double Peak()
    {
        (double low, double high, double beta) = (-LargestEffect, LargestEffect, 0);
        for (int step = 0; ; step++)
        {
            double[] l = Likelihood(beta);
            if (l[1] * l[1] <= -1e-8 * l[2] || step == 60)
                return l[0];
            (low, high) = l[1] > 0 ? (beta, high) : (low, beta);
            // Newton's step, unless it leaves the bracket.
            double next = beta - (l[1] / l[2]);
            beta = next > low && next < high ? next : (low + high) / 2;
        }
    }

    private double[] Likelihood(double beta)
    {
        var sums = new double[5];
        foreach (CohortBurden cohort in cohorts)
            cohort.AddLikelihood(beta, sums);
        return sums;
    }
}
