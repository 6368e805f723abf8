using Glmaspu.Numerics;
using MathNet.Numerics;

namespace Glmaspu.Models;

/// <summary>One subject's law: 0 unless susceptible, and then a negative binomial count, or a Poisson one if θ is infinite.</summary>
internal readonly struct ZeroInflatedCount
{
    private readonly double _notPi,
        _logCountZero,
        _countZero,
        _posterior;

    public ZeroInflatedCount(double eta, double zeta, double theta)
    {
        (Mean, Theta, Pi, _notPi) = (
            Math.Exp(eta),
            theta,
            SpecialFunctions.Logistic(zeta),
            SpecialFunctions.Logistic(-zeta)
        );
        (_logCountZero, Damping) = IsPoisson
            ? (-Mean, 1)
            : (-theta * RisingSums.LogOnePlus(Mean / theta), theta / (theta + Mean));
        (_countZero, _posterior) = (Math.Exp(_logCountZero), SpecialFunctions.Logistic(zeta + _logCountZero));
    }

    public double Mean { get; }

    public double Theta { get; }

    public double Pi { get; }

    /// <summary>θ / (θ + μ): the Poisson variance over the count's own.</summary>
    public double Damping { get; }

    public double ChanceOfZero => _notPi + (Pi * _countZero);

    private bool IsPoisson => double.IsPositiveInfinity(Theta);

    /// <summary>ln P(y) for a susceptible subject.</summary>
    public double LogCountProbability(double y) =>
        y == 0
            ? _logCountZero
            : _logCountZero
                + (y * Math.Log(Mean * Damping))
                - SpecialFunctions.GammaLn(y + 1)
                + (
                    IsPoisson
                        ? 0
                        : SpecialFunctions.GammaLn(y + Theta) - SpecialFunctions.GammaLn(Theta) - (y * Math.Log(Theta))
                );

    public double Probability(double y) => y == 0 ? ChanceOfZero : Pi * Math.Exp(LogCountProbability(y));

    /// <summary>P(y + 1) / P(y) for a susceptible subject.</summary>
    public double RatioAfter(int y) => Mean * Damping * (1 + (y / Theta)) / (y + 1);

    public double RateScore(double y) => (y - Mean) * Damping * (y == 0 ? _posterior : 1);

    public double SusceptibleScore(double y) => y == 0 ? _posterior - Pi : _notPi;

    /// <summary>The covariance of two parts' scores.</summary>
    public double ExpectedInformation(int part, int other)
    {
        double variance = Mean * Damping;
        return (part + other) switch
        {
            2 * Parts.Rate => Pi * variance * (1 - (_countZero * variance * (1 - _posterior))),
            2 * Parts.Susceptible => (ChanceOfZero * Math.Pow(_posterior - Pi, 2))
                + ((1 - ChanceOfZero) * _notPi * _notPi),
            _ => Pi * _countZero * variance * (1 - _posterior),
        };
    }

    public double Draw(ref RandomStream random)
    {
        if (random.NextUniform() >= Pi)
            return 0;
        if (IsPoisson)
            return random.NextPoisson(Mean, _countZero);
        if (Mean < 32)
        {
            int count = 0;
            for (double u = random.NextUniform(), mass = _countZero; u > mass && mass > 0; mass *= RatioAfter(count++))
                u -= mass;
            return count;
        }
        double rate = Mean * DrawGamma(Theta, ref random) / Theta;
        return random.NextPoisson(rate, Math.Exp(-rate));
    }

    /// <summary>A gamma variable of scale 1, by Marsaglia and Tsang's rejection from a cubed normal.</summary>
    private static double DrawGamma(double shape, ref RandomStream random)
    {
        if (shape < 1)
            return DrawGamma(shape + 1, ref random) * Math.Pow(random.NextUniform(), 1 / shape);
        for (double d = shape - (1.0 / 3); ; )
        {
            double x = random.NextNormal(),
                root = 1 + (x / Math.Sqrt(9 * d)),
                v = root * root * root;
            if (v > 0 && Math.Log(random.NextUniform()) < (0.5 * x * x) + (d * (1 - v + Math.Log(v))))
                return d * v;
        }
    }
}
