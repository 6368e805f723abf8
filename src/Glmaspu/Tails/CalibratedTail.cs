using Glmaspu.Numerics;

namespace Glmaspu.Tails;

/// <summary>Sequential Monte Carlo, which hands over to multilevel splitting where it would cost more.</summary>
internal static class CalibratedTail
{
    /// <summary>Smaller p-values are reported as this bound.</summary>
    public const double Floor = 1e-50;

    /// <summary>The hits that a p-value at a simulation's level should have. With fewer, the test loses power.</summary>
    public const int HitsAtLevel = 50;

    private const int FirstDraws = 1024;
    private const double DefaultPrecision = 0.1;

    /// <summary>The relative error to aim for: the user's, else the larger of 10% and 1% of |ln p|.</summary>
    public static double Target(double? precision, double logP) =>
        precision ?? Math.Max(DefaultPrecision, 0.01 * Math.Abs(logP));

    /// <param name="problem">The statistics.</param>
    /// <param name="precision">The user's relative error, if any.</param>
    /// <param name="workers">The threads.</param>
    /// <param name="level">Given by a simulation, which asks only which side of this level the p-value is on.</param>
    public static TailEstimate Estimate(TailProblem problem, double? precision, Workers workers, double? level = null)
    {
        double wantedHits = Math.Pow(precision ?? DefaultPrecision, -2);
        bool canSplit = ChainLayout.Fits(problem);
        // Splitting to 10% costs about a million draws of bits, or half as many of values. It costs no less at a looser precision,
        // and no more for a large n.
        NullLaw law = problem.Draws.Law;
        double affordable = Math.Clamp(
            (law.Centre is null ? 5000 : 10_000) * Math.Max(wantedHits, 100) * Math.Min(1, 2048.0 / law.Subjects),
            1 << 13,
            1 << 24
        );
        var table = new DrawTable(problem, workers);
        for (int draws = FirstDraws; ; )
        {
            table.ExtendTo(draws);
            int hits = table.Hits.Min();
            bool decided = level * draws >= HitsAtLevel || (hits >= 10 && hits > 5 * level * draws);
            if (decided || (hits >= wantedHits * (1 - ((double)hits / draws)) && hits >= 10))
                return MonteCarlo.Estimate(problem, table);
            double fewestNeeded = Math.Min(
                draws * wantedHits / (hits + 1 + (1.5 * Math.Sqrt(hits + 1))),
                HitsAtLevel / level ?? double.MaxValue
            );
            if (canSplit && (fewestNeeded > affordable || draws >= 1.5 * affordable))
                return Split(problem, table, precision, level / 100 ?? Floor, workers);
            if (!canSplit && draws >= affordable)
            {
                return MonteCarlo.Estimate(problem, table) with
                {
                    Warnings =
                    [
                        $"The set has more than {ChainLayout.MostValues:N0} values (subjects × variables), too many for the far tail, so its p-value comes from plain draws alone. Prune or divide the set, or ask for more draws.",
                    ],
                };
            }
            double growth = Math.Clamp(1.1 * Math.Max(wantedHits, 10) / (hits + 1), 1.25, 4);
            draws =
                (int)
                    Math.Ceiling(
                        Math.Min(
                            Math.Min(draws * growth, 1.5 * affordable),
                            (HitsAtLevel + 1e-6) / level ?? double.MaxValue
                        ) / 256
                    ) * 256;
        }
    }

    private static TailEstimate Split(
        TailProblem problem,
        DrawTable table,
        double? precision,
        double floor,
        Workers workers
    )
    {
        TailEstimate plain = MonteCarlo.Estimate(problem, table),
            deep = MultilevelSplitting.Estimate(problem, precision, workers, floor);
        Tail[] components =
        [
            .. plain.Components.Zip(deep.Components, (counted, split) =>
                !counted.IsBound && counted.RelativeError < Math.Max(0.2, split.RelativeError) ? counted : split
            ),
        ];
        return deep with { Components = components, Draws = plain.Draws, Sample = plain.Sample };
    }
}
