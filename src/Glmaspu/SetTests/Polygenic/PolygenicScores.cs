using System.Numerics.Tensors;
using Glmaspu.Numerics;

namespace Glmaspu.SetTests;

/// <summary>T₁ = n Σ wⱼSⱼ and T_γ = n Σ wⱼ^(γ−2) Sⱼ², for S = Xᵀr / n and weights w that do not depend on these subjects' outcomes.</summary>
/// <param name="Statistics">T₁, then each T_γ, with w divided by its largest magnitude.</param>
/// <param name="LogPs">ln of their p-values.</param>
internal sealed record PolygenicScores(double[] Statistics, double[] LogPs)
{
    public const int MostForRothman = 1000;

    /// <summary>The paper's γ; 42 stands in for ∞.</summary>
    public static readonly int[] Gammas = [2, 4, 6, 42];

    public static IReadOnlyList<string> Names { get; } = ["1", .. Gammas.Select(gamma => FormattableString.Invariant($"{gamma}"))];

    /// <summary>ln of the Cauchy combination of the p-values, or of T₁'s own if it stands alone.</summary>
    public double LogP => LogPs.Length == 1 ? LogPs[0] : CauchyCombination.LogP(LogPs);

    /// <param name="sample">The subjects who are tested.</param>
    /// <param name="columns">X̃ on them, none of it 0. It is overwritten.</param>
    /// <param name="weights">w, on any scale. If all are 0 they are taken to be equal.</param>
    /// <param name="gammas">The γ wanted.</param>
    /// <param name="options">Say where the correlations come from.</param>
    /// <param name="seed">For the folds of Rothman's estimate.</param>
    /// <param name="cancellation">Stops the work.</param>
    public static PolygenicScores Of(Subsample sample, double[][] columns, double[] weights, int[] gammas, TestOptions options, long seed, CancellationToken cancellation)
    {
        double largest = Math.Abs(TensorPrimitives.MaxMagnitude<double>(weights)), dispersion = sample.Fit.Dispersion;
        double[] w = [.. weights.Select(weight => largest > 0 ? weight / largest : 1)], scores = [.. columns.Select(sample.Score)];
        Array.ForEach(columns, sample.Weigh);
        var covariance = new ScoreCovariance(columns, cancellation);
        double linear = TensorPrimitives.Dot<double>(w, scores), variance = covariance.VarianceOf(w);
        bool cancels = variance <= 1e-13 * w.Zip(covariance.Variances, (weight, own) => weight * weight * own).Sum();
        if (options.KnownCorrelationRoot is { } root)
        {
            covariance = new([.. root.Zip(covariance.Variances.Select(Math.Sqrt), (column, deviation) => Array.ConvertAll(column, value => value * deviation))], cancellation);
        }
        else if (options.Rothman && gammas.Length > 0 && columns.Length > 1)
        {
            OptionRules.Require(columns.Length <= MostForRothman, $"Rothman's estimate is limited to {MostForRothman:N0} variables, and there are {columns.Length:N0}. Keep fewer, or leave rothman out.");
            var random = new RandomStream(seed, Purpose.Folds, 1);
            covariance = new(SparseCorrelation.Root(columns, ref random, cancellation), cancellation);
        }
        double[] forms = [.. gammas.Select(gamma => w.Zip(scores, (weight, score) => Math.Pow(weight, gamma - 2) * score * score).Sum())];
        return new(
            [linear, .. forms.Select(form => form / sample.Rows.Length)],
            [
                cancels ? 0 : LogProbability.TwoSidedNormalTail(linear / Math.Sqrt(dispersion * variance)),
                .. gammas.Zip(forms, (gamma, form) => WeightedChiSquare.LogTail(covariance.Weights(j => Math.Pow(w[j], (gamma / 2) - 1)), form / dispersion)),
            ]);
    }
}
