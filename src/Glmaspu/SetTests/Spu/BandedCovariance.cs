using System.Numerics.Tensors;
using Glmaspu.Numerics;

namespace Glmaspu.SetTests;

/// <summary>The sample covariance of the subjects' scores rᵢXᵢⱼ near the diagonal. Columns stream through a window, so nothing is p × p.</summary>
internal static class BandedCovariance
{
    public const int WidestTried = 100;

    private const int Folds = 5;
    private const long MostValues = 64 << 20;

    /// <summary>band[j][d] = s(j, j − d).</summary>
    public static double[][] Of(PreparedSet set, int bandwidth, Workers workers)
    {
        if ((bandwidth + 1L) * Math.Max(set.Count, set.Fit.N) > MostValues)
            throw new GlmaspuException(
                $"A bandwidth of {bandwidth} needs more memory than is allowed for this set. Use at most {(MostValues / Math.Max(set.Count, set.Fit.N)) - 1}."
            );
        double[][] band = [.. Enumerable.Range(0, set.Count).Select(j => new double[Math.Min(j, bandwidth) + 1])];
        Walk(set, bandwidth, [.. Enumerable.Range(0, set.Fit.N)], workers, (j, lag, a, b) =>
            band[j][lag] = TensorPrimitives.Dot<double>(a, b) / (a.Length - 1)
        );
        return band;
    }

    /// <summary>The bandwidth whose banded training covariance is nearest, in Frobenius distance, to the held-out covariance.</summary>
    public static int CrossValidate(PreparedSet set, long seed, Workers workers)
    {
        int n = set.Fit.N,
            widest = Math.Min(set.Count - 1, WidestTried);
        if (n < 2 * Folds)
            throw new GlmaspuException(
                $"{n} subjects are too few to choose a bandwidth by cross-validation. Give one."
            );
        int[] order = [.. Enumerable.Range(0, n)];
        new RandomStream(seed, Purpose.Folds, 0).Shuffle(order.AsSpan());
        var gain = new double[widest + 1];
        Range[] folds = [.. Enumerable.Range(0, Folds).Select(fold => (fold * n / Folds)..((fold + 1) * n / Folds))];
        double[] products = new double[Folds],
            foldSums = new double[(widest + 1) * Folds];
        Walk(set, widest, order, workers, (j, lag, a, b) =>
        {
            Span<double> own = foldSums.AsSpan(j % (widest + 1) * Folds),
                other = foldSums.AsSpan((j - lag) % (widest + 1) * Folds);
            double all = 0,
                gained = 0;
            for (int fold = 0; fold < Folds; fold++)
            {
                all += products[fold] = TensorPrimitives.Dot<double>(a.AsSpan(folds[fold]), b.AsSpan(folds[fold]));
                if (lag == 0)
                    own[fold] = TensorPrimitives.Sum<double>(a.AsSpan(folds[fold]));
            }
            for (int fold = 0; fold < Folds; fold++)
            {
                // Each column sums to 0, so the training rows sum to minus the held-out ones.
                double m = folds[fold].End.Value - folds[fold].Start.Value,
                    sums = own[fold] * other[fold];
                double test = (products[fold] - (sums / m)) / (m - 1),
                    train = (all - products[fold] - (sums / (n - m))) / (n - m - 1);
                gained += (test * test) - ((train - test) * (train - test));
            }
            gain[lag] += gained;
        });
        for (int lag = 1; lag <= widest; lag++)
            gain[lag] += gain[lag - 1];
        return TensorPrimitives.IndexOfMax<double>(gain);
    }

    private static void Walk(
        PreparedSet set,
        int bandwidth,
        int[] order,
        Workers workers,
        Action<int, int, double[], double[]> visit
    )
    {
        var window = new double[bandwidth + 1][];
        var x = new double[set.Fit.N];
        for (int j = 0; j < set.Count; j++)
        {
            workers.Cancellation.ThrowIfCancellationRequested();
            set.Read(j, x, adjusted: false);
            double[] scores = window[j % window.Length] ??= new double[x.Length];
            for (int i = 0; i < x.Length; i++)
                scores[i] = (set.Fit.Residuals[order[i]] * x[order[i]]) - set.Variables[j].Score;
            for (int lag = 0; lag <= Math.Min(j, bandwidth); lag++)
                visit(j, lag, scores, window[(j - lag) % window.Length]);
        }
    }
}
