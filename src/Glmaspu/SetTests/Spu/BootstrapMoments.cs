using System.Numerics.Tensors;
using Glmaspu.Numerics;
using Glmaspu.Tails;

namespace Glmaspu.SetTests;

/// <summary>aSPU's large-sample law, with its moments taken from draws.</summary>
internal static class BootstrapMoments
{
    public const int DefaultDraws = 5000;

    private const int JackknifeParts = 10;

    public static TailEstimate Tails(PreparedSet set, double[] powers, NullDraws draws, int count, Workers workers)
    {
        var matrix = new ScoreMatrix(set, draws);
        var statistic = new SpuStatistic(powers, matrix.InverseModelDeviations(), signed: true);
        var table = new DrawTable(matrix.Problem(statistic), workers);
        table.ExtendTo(count);
        double[][] values =
        [
            .. Enumerable
                .Range(0, powers.Count(double.IsFinite))
                .Select(k => Array.ConvertAll(table[k].ToArray(), value => statistic.Sum(k, value))),
        ];
        TailEstimate tails = new SpuLaw(set, powers, Of(values, matrix.ScoreFactor)).Tails();

        // The moments are random, so the p-values are: leave out a tenth of the draws at a time to see by how much.
        double[][] partial =
        [
            .. Enumerable
                .Range(0, JackknifeParts)
                .Select(part =>
                {
                    (int from, int to) = (
                        (int)((long)part * count / JackknifeParts),
                        (int)((part + 1L) * count / JackknifeParts)
                    );
                    return new SpuLaw(
                        set,
                        powers,
                        Of(
                            [.. values.Select(double[] (all) => [.. all.AsSpan(..from), .. all.AsSpan(to..)])],
                            matrix.ScoreFactor
                        )
                    ).LogComponents;
                }),
        ];
        double Error(Func<double[], double> logP)
        {
            double mean = partial.Average(logP),
                error = Math.Sqrt((JackknifeParts - 1.0) * partial.Average(logs => Math.Pow(logP(logs) - mean, 2)));
            return error > 1e-12 ? error : 0;
        }

        return tails with
        {
            Overall = tails.Overall with { RelativeError = Error(logs => logs.Min()) },
            Components =
            [
                .. tails.Components.Select((tail, k) => tail with { RelativeError = Error(logs => logs[k]) }),
            ],
            Draws = count,
        };
    }

    private static SpuMoments Of(double[][] values, double scoreFactor)
    {
        double[] mean = [.. values.Select(draws => TensorPrimitives.Sum<double>(draws) / draws.Length)];
        var covariance = new double[values.Length, values.Length];
        for (int s = 0; s < values.Length; s++)
        {
            for (int t = 0; t < values.Length; t++)
                covariance[s, t] =
                    (TensorPrimitives.Dot<double>(values[s], values[t]) - (values[s].Length * mean[s] * mean[t]))
                    / (values[s].Length - 1);
        }
        return new(scoreFactor, mean, covariance);
    }
}
