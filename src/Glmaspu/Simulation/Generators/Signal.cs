using Glmaspu.Numerics;

namespace Glmaspu.Simulation;

internal static class Signal
{
    /// <summary>Coefficients of which ⌊count × sparsity⌋, but at least one, are causal, in random places or in one run. A causal one is never exactly 0 unless the effect is.</summary>
    public static double[] Coefficients(
        int count,
        double sparsity,
        double effect,
        EffectSigns signs,
        ref RandomStream random,
        bool adjacent = false
    )
    {
        var coefficients = new double[count];
        int causal = Math.Max(1, (int)((count * sparsity) + 1e-9)),
            first = adjacent ? random.NextIndex(count - causal + 1) : 0;
        for (int k = 0; k < causal; k++)
        {
            double uniform = random.NextUniform();
            coefficients[first + k] =
                effect
                * signs switch
                {
                    EffectSigns.Positive => 1,
                    EffectSigns.Mixed => k % 2 == 0 ? 1 : -1,
                    EffectSigns.Uniform => (2 * uniform) - 1,
                    _ => uniform,
                };
        }
        if (!adjacent)
            random.Shuffle(coefficients.AsSpan());
        return coefficients;
    }

    /// <summary>Xβ.</summary>
    public static double[] Predictor(double[][] columns, double[] coefficients)
    {
        var predictor = new double[columns[0].Length];
        foreach ((double[] column, double coefficient) in columns.Zip(coefficients).Where(pair => pair.Second != 0))
            System.Numerics.Tensors.TensorPrimitives.MultiplyAdd<double>(column, coefficient, predictor, predictor);
        return predictor;
    }

    /// <summary>An outcome for each linear predictor. A Gaussian one has errors of variance 1, a negative binomial one θ = 1, and an ordinal one grades 1 to 4.</summary>
    public static double[] Outcome(Family family, double[] predictor, ref RandomStream random)
    {
        var y = new double[predictor.Length];
        for (int i = 0; i < y.Length; i++)
        {
            double mean = family == Family.Poisson ? Math.Min(Math.Exp(predictor[i]), 1e8) : 0;
            y[i] = family switch
            {
                Family.Gaussian => predictor[i] + random.NextNormal(),
                Family.Binomial => random.NextUniform() < MathNet.Numerics.SpecialFunctions.Logistic(predictor[i])
                    ? 1
                    : 0,
                Family.Negbin => new Models.ZeroInflatedCount(
                    Math.Min(predictor[i], 15),
                    double.PositiveInfinity,
                    theta: 1
                ).Draw(ref random),
                Family.Ordinal => 1
                    + Grade(predictor[i] + MathNet.Numerics.SpecialFunctions.Logit(random.NextUniform())),
                _ => random.NextPoisson(mean, Math.Exp(-mean)),
            };
        }
        return y;
    }

    /// <summary>Times of constant hazard, censored at a uniform time whose limit gives this share of events.</summary>
    public static (double[] Times, double[] Events) Survival(double[] predictor, double share, ref RandomStream random)
    {
        double[] rates = Array.ConvertAll(predictor, eta => Math.Exp(Math.Clamp(eta, -15, 15)));
        static double Seen(double hazard) => hazard < 1e-6 ? hazard / 2 : 1 - ((1 - Math.Exp(-hazard)) / hazard);
        double limit = Math.Exp(
            MathNet.Numerics.RootFinding.Brent.FindRoot(
                log => rates.Average(rate => Seen(rate * Math.Exp(log))) - share,
                -60,
                60,
                accuracy: 1e-6,
                maxIterations: 500
            )
        );
        (double[] times, double[] events) = (new double[rates.Length], new double[rates.Length]);
        for (int i = 0; i < rates.Length; i++)
        {
            (double onset, double censoring) = (
                -Math.Log(random.NextUniform()) / rates[i],
                limit * random.NextUniform()
            );
            (times[i], events[i]) = (Math.Min(onset, censoring), onset <= censoring ? 1 : 0);
        }
        return (times, events);
    }

    /// <summary>At a predictor of 0, the shares are 50%, 23%, 15% and 12%.</summary>
    private static double Grade(double latent) => Math.Clamp(Math.Ceiling(latent), 0, 3);
}
