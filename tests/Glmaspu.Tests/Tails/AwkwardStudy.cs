using MathNet.Numerics;
using MathNet.Numerics.Distributions;
using Microsoft.Data.Analysis;

namespace Glmaspu.Tests.Tails;

/// <summary>A simulated study large enough for compact draws: rare variants r0 to r7, common ones c0 to c3, and missing calls.</summary>
internal static class AwkwardStudy
{
    public const string Set = "r*,c*";

    /// <summary>The study with the least effect, in steps, at which SKAT's large-sample p-value is below 10 to this power.</summary>
    public static NullModel Reaching(double log10P, Family family, int n, bool dosages = false) =>
        Enumerable
            .Range(0, 100)
            .Select(step => Fit(family, n, 0.2 * step, dosages))
            .First(model =>
                model.Test(Set, "skat", new() { PValue = PValueMethod.Asymptotic, Standardize = true }).Log10P < log10P
            );

    /// <param name="family">Binomial has about 4% cases, and Gaussian is skewed.</param>
    /// <param name="n">The subjects.</param>
    /// <param name="effect">Of r6, r7 and c0, for their spread.</param>
    /// <param name="dosages">Whether the common variants are blurred.</param>
    public static NullModel Fit(Family family, int n, double effect, bool dosages = false)
    {
        var random = new Random(1);
        double[] z = Frames.Make(n, _ => Normal.Sample(random, 0, 1));
        DataFrame data = Frames.Of(("z", z));
        var signal = new double[n];
        for (int j = 0; j < 12; j++)
        {
            double frequency = j < 8 ? Math.Pow(1.7, j) / n : 0.1 * (j - 7);
            double[] calls = Frames.Make(n, _ => Binomial.Sample(random, frequency, 2));
            for (int i = 0; i < n && j is >= 6 and <= 8; i++)
                signal[i] += effect * calls[i] / Math.Sqrt(n * frequency);
            double Observed(int i) =>
                random.Next(100) == 0 ? double.NaN
                : dosages && j >= 8 ? calls[i] + (0.2 * random.NextDouble() * (1 - calls[i]))
                : calls[i];
            data.With(j < 8 ? $"r{j}" : $"c{j - 8}", Frames.Make(n, Observed));
        }
        double Outcome(double predictor) =>
            family switch
            {
                Family.Binomial => random.NextDouble() < SpecialFunctions.Logistic((4 * predictor) - 3.4) ? 1 : 0,
                Family.Poisson => Poisson.Sample(random, Math.Exp(predictor)),
                _ => predictor + Exponential.Sample(random, 1),
            };
        return NullModel.Fit(data.With("y", Frames.Make(n, i => Outcome((0.12 * z[i]) + signal[i]))), "y ~ z", family);
    }
}
