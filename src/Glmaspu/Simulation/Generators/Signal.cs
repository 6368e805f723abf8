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

    /// <summary>An outcome for each linear predictor. A Gaussian one has errors of variance 1.</summary>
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
                _ => random.NextPoisson(mean, Math.Exp(-mean)),
            };
        }
        return y;
    }
}
