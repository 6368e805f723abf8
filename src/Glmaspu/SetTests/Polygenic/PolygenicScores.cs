using System.Numerics.Tensors;
using Glmaspu.Numerics;
using Glmaspu.Tails;

namespace Glmaspu.SetTests;

/// <summary>T₁ = n Σ wⱼSⱼ and T_γ = n Σ wⱼ^(γ−2) Sⱼ², for S = Xᵀr / n and weights w that do not depend on these subjects' outcomes.</summary>
/// <param name="Statistics">T₁, then each T_γ, with w divided by its largest magnitude.</param>
/// <param name="Tails">Their p-values. The overall one is their Cauchy combination, or T₁'s own if it stands alone.</param>
internal sealed record PolygenicScores(double[] Statistics, TailEstimate Tails)
{
    public const int MostForRothman = 1000;

    /// <summary>The paper's γ; 42 stands in for ∞.</summary>
    public static readonly int[] Gammas = [2, 4, 6, 42];

    public static IReadOnlyList<string> Names { get; } =
    ["1", .. Gammas.Select(gamma => FormattableString.Invariant($"{gamma}"))];

    public double[] LogPs { get; } = [.. Tails.Components.Select(tail => tail.LogP)];

    public double LogP => Tails.Overall.LogP;

    /// <param name="sample">The subjects who are tested.</param>
    /// <param name="columns">X̃ on them, none of it 0. It may be overwritten.</param>
    /// <param name="weights">w, on any scale. If all are 0 they are taken to be equal.</param>
    /// <param name="gammas">The γ wanted.</param>
    /// <param name="options">Say how the p-values are found.</param>
    /// <param name="workers">The threads.</param>
    public static PolygenicScores Of(
        Subsample sample,
        double[][] columns,
        double[] weights,
        int[] gammas,
        TestOptions options,
        Workers workers
    )
    {
        double largest = Math.Abs(TensorPrimitives.MaxMagnitude<double>(weights));
        double[] w = [.. weights.Select(weight => largest > 0 ? weight / largest : 1)],
            scores = [.. columns.Select(sample.Score)];
        double linear = TensorPrimitives.Dot<double>(w, scores);
        double[] forms =
        [
            .. gammas.Select(gamma =>
                w.Zip(scores, (weight, score) => Math.Pow(weight, gamma - 2) * score * score).Sum()
            ),
        ];
        TailEstimate tails =
            options.PValue == PValueMethod.Calibrated
                ? new PolygenicStatistic(w, gammas).Tails(sample, columns, options, workers)
                : Finding.Exact(
                    0,
                    Asymptotic(sample, columns, w, linear, [.. gammas.Zip(forms)], options, workers.Cancellation)
                );
        return new(
            [linear, .. forms.Select(form => form / sample.Rows.Length)],
            tails with
            {
                Overall = Combine(tails.Components),
                Sample = null,
            }
        );
    }

    /// <summary>The Cauchy combination. The least p-value all but decides it, and so gives its error, and whether it is a bound.</summary>
    public static Tail Combine(IReadOnlyList<Tail> tails) =>
        tails.Count == 1
            ? tails[0]
            : tails.MinBy(tail => tail.LogP) with
            {
                LogP = CauchyCombination.LogP([.. tails.Select(tail => tail.LogP)]),
            };

    private static double[] Asymptotic(
        Subsample sample,
        double[][] columns,
        double[] w,
        double linear,
        (int Gamma, double Value)[] forms,
        TestOptions options,
        CancellationToken cancellation
    )
    {
        Array.ForEach(columns, sample.Weigh);
        var covariance = new ScoreCovariance(columns, cancellation);
        double variance = covariance.VarianceOf(w),
            dispersion = sample.Fit.Dispersion;
        bool cancels = variance <= 1e-13 * w.Zip(covariance.Variances, (weight, own) => weight * weight * own).Sum();
        if (options.KnownCorrelationRoot is { } root)
        {
            covariance = new(
                [
                    .. root.Zip(covariance.Variances.Select(Math.Sqrt), (column, deviation) =>
                        Array.ConvertAll(column, value => value * deviation)
                    ),
                ],
                cancellation
            );
        }
        else if (options.Rothman && forms.Length > 0 && columns.Length > 1)
        {
            OptionRules.Require(
                columns.Length <= MostForRothman,
                $"Rothman's estimate is limited to {MostForRothman:N0} variables, and there are {columns.Length:N0}. Keep fewer, or leave rothman out."
            );
            var random = new RandomStream(sample.Seed, Purpose.Folds, 1);
            covariance = new(SparseCorrelation.Root(columns, ref random, cancellation), cancellation);
        }
        return
        [
            cancels ? 0 : LogProbability.TwoSidedNormalTail(linear / Math.Sqrt(dispersion * variance)),
            .. forms.Select(form =>
                WeightedChiSquare.LogTail(
                    covariance.Weights(j => Math.Pow(w[j], (form.Gamma / 2) - 1)),
                    form.Value / dispersion
                )
            ),
        ];
    }
}
