using System.Numerics.Tensors;

namespace Glmaspu.Models;

/// <summary>
/// Each subject's weighted log-likelihood, with its first and second derivatives in the three predictors of <see cref="Parts"/>.
/// With z the chance of being susceptible given y, and g and H the derivatives of the count's own log-density, the scores are
/// z − π and zg, and the second derivatives z(1 − z) − π(1 − π), z(1 − z)g and zH + z(1 − z)ggᵀ.
/// </summary>
/// <remarks>ζ = +∞ gives the plain count model and θ = +∞ the Poisson one. Not thread-safe.</remarks>
internal sealed class ZeroInflatedLikelihood(double[] y)
{
    private readonly double[] _logZero = new double[y.Length],
        _priorOdds = new double[y.Length],
        _posteriorOdds = new double[y.Length],
        _normalizer = new double[y.Length];
    private readonly double[][] _information = [.. Enumerable.Range(0, 6).Select(_ => new double[y.Length])];
    private readonly RisingSums _rising = new(y.Max());

    /// <summary>μ.</summary>
    public double[] Mean { get; } = new double[y.Length];

    /// <summary>[part][subject].</summary>
    public double[][] Scores { get; } = [new double[y.Length], new double[y.Length], new double[y.Length]];

    /// <summary>Minus each subject's second derivative in two predictors.</summary>
    public double[] Information(int part, int other) =>
        part < other ? Information(other, part) : _information[(part * (part + 1) / 2) + other];

    /// <summary>Fills the derivatives, and gives the log-likelihood but for the terms ln y!.</summary>
    public double Evaluate(double[] eta, double[] zeta, double theta, double[] weights)
    {
        bool poisson = double.IsPositiveInfinity(theta);
        double[] mean = Mean,
            logZero = _logZero,
            priorOdds = _priorOdds,
            posteriorOdds = _posteriorOdds,
            normalizer = _normalizer,
            counts = y;
        TensorPrimitives.Exp<double>(eta, mean);
        if (poisson)
        {
            TensorPrimitives.Negate<double>(mean, logZero);
        }
        else
        {
            _rising.Set(theta);
            for (int i = 0; i < mean.Length; i++)
                logZero[i] = -theta * RisingSums.LogOnePlus(mean[i] / theta);
        }
        TensorPrimitives.Add<double>(zeta, logZero, posteriorOdds);
        SmallerOdds(posteriorOdds, posteriorOdds);
        SmallerOdds(zeta, priorOdds);

        double[] rateScore = Scores[Parts.Rate],
            susceptibleScore = Scores[Parts.Susceptible];
        double[] rateRate = _information[0],
            susceptibleRate = _information[1],
            susceptibleSusceptible = _information[2];
        double total = 0;
        for (int i = 0; i < counts.Length; i++)
        {
            double count = counts[i],
                mu = mean[i],
                w = weights[i],
                logit = zeta[i],
                z = 1,
                notZ = 0;
            double larger = 1 / (1 + priorOdds[i]),
                smaller = priorOdds[i] * larger;
            (double pi, double notPi) = logit > 0 ? (larger, smaller) : (smaller, larger);
            if (count == 0)
            {
                double likelier = 1 / (1 + posteriorOdds[i]),
                    rarer = posteriorOdds[i] * likelier;
                (z, notZ) = logit + logZero[i] > 0 ? (likelier, rarer) : (rarer, likelier);
                total += w * (logit > 0 ? double.MaxNative(logZero[i], -logit) : 0);
                normalizer[i] = larger * (1 + posteriorOdds[i]);
            }
            else
            {
                total += w * (double.MinNative(logit, 0) + (count * eta[i]) + logZero[i]);
                normalizer[i] = larger;
            }
            double damping = poisson ? 1 : theta / (theta + mu),
                g = (count - mu) * damping,
                doubt = z * notZ;
            double curvature = poisson ? mu : mu * damping * damping * (1 + (count / theta));
            rateScore[i] = w * z * g;
            susceptibleScore[i] = w * ((z * notPi) - (notZ * pi));
            rateRate[i] = w * ((z * curvature) - (doubt * g * g));
            susceptibleRate[i] = -w * doubt * g;
            susceptibleSusceptible[i] = w * ((pi * notPi) - doubt);
            if (!poisson)
                total += AddShape(i, theta, w, z, doubt, g);
        }
        TensorPrimitives.Log<double>(normalizer, normalizer);
        return total + TensorPrimitives.Dot<double>(normalizer, weights);
    }

    /// <summary>exp(−|logit|), from which both a chance and its complement follow without cancellation. The floor keeps the vector code on its fast path.</summary>
    private static void SmallerOdds(double[] logits, double[] odds)
    {
        TensorPrimitives.CopySign<double>(logits, -1, odds);
        TensorPrimitives.Max<double>(odds, -300, odds);
        TensorPrimitives.Exp<double>(odds, odds);
    }

    /// <summary>Fills the derivatives in ln θ, and gives the terms of the log-likelihood that a Poisson count lacks.</summary>
    private double AddShape(int i, double theta, double w, double z, double doubt, double rateSlope)
    {
        double count = y[i],
            share = Mean[i] / (theta + Mean[i]);
        (double value, double slope, double curve) = _rising.At(count);
        double g = slope + _logZero[i] + ((count + theta) * share);
        double h = curve + _logZero[i] + (2 * theta * share) - ((count + theta) * share * (1 - share));
        Scores[Parts.Shape][i] = w * z * g;
        _information[3][i] = -w * ((z * rateSlope * share) + (doubt * g * rateSlope));
        _information[4][i] = -w * doubt * g;
        _information[5][i] = -w * ((z * h) + (doubt * g * g));
        return w * (value + (count * _logZero[i] / theta));
    }
}
