using Glmaspu.Scores;

namespace Glmaspu.Tails;

/// <summary>How far one score's law is from the normal law.</summary>
/// <param name="Skewness">Its size.</param>
/// <param name="Kurtosis">The size of what is left of it once draws are rescaled.</param>
/// <param name="Step">The spacing of its values, in standard deviations, as far as the covariates do not blur it.</param>
/// <param name="ReachUsed">The share of the reach of the law's series that a tilt takes for each unit of z.</param>
internal readonly record struct Roughness(double Skewness, double Kurtosis, double Step, double ReachUsed)
{
    /// <summary>A tilted score is taken as normal about its mean. With more skewness, that alone would move a tail by 4%.</summary>
    private const double MostSkewnessBent = 0.12;

    /// <summary>Skewness × z is the share by which a tilt changes its carriers' variance, which is followed to first order.</summary>
    private const double MostBend = 0.65;

    /// <param name="variance">The score's.</param>
    /// <param name="powers">Of the variable, with the covariates taken out if they explain much of it.</param>
    /// <param name="blur">The variance that taking them out adds to the score, given its sum over the carriers.</param>
    /// <param name="shape">The law.</param>
    /// <param name="weights">Its totals.</param>
    public static Roughness Of(double variance, PowerSums powers, double blur, LawShape shape, PowerWeights weights)
    {
        double deviation = Math.Sqrt(variance);
        double ofTotal = 3 * weights.TotalFourth / (weights.TotalVariance * weights.TotalVariance);
        double sharpness = shape.Step == 0 ? 0 : Math.Exp(-2 * Math.PI * Math.PI * blur / (shape.Step * shape.Step));
        return new(
            Math.Abs(powers.Third) / (variance * deviation),
            Math.Abs((powers.Fourth / (variance * variance)) - ofTotal),
            sharpness * shape.Step / deviation,
            Math.Sqrt(powers.Peak / powers.Second) / deviation / shape.SeriesReach
        );
    }

    /// <summary>The relative error of a normal two-sided tail at z: Edgeworth's terms, at no less than their largest for z below 2.</summary>
    public double NormalError(double z)
    {
        if (ReachUsed * z > 1)
            return double.PositiveInfinity;
        double square = z * z;
        double ofSkewness = Math.Max(36, square * (15 + (square * (square - 10))));
        double ofKurtosis = Math.Max(4, square * (square - 3));
        return (Skewness * Skewness * ofSkewness / 72) + (Kurtosis * ofKurtosis / 24);
    }

    /// <summary>The share of a tail at z that is half of its first value's chance, which a smooth law leaves out.</summary>
    public double LatticeError(double z) => z * Step / 2;

    /// <summary>Whether the score is still near normal under a tilt to z.</summary>
    public bool CanBend(double z) =>
        Skewness <= MostSkewnessBent
        && Kurtosis <= MostSkewnessBent
        && Skewness * z <= MostBend
        && Kurtosis * z * z / 2 <= MostBend
        && ReachUsed * z <= 1;
}
