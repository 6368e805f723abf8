namespace Glmaspu.Models;

/// <summary>Pulls in the few counts that a fit could not have given, whatever its family.</summary>
internal static class WildCounts
{
    /// <summary>A wild count raises every fitted mean, so its limit is found again after each refit.</summary>
    private const int MostRounds = 8;

    /// <summary>The fit to the counts with the wild ones pulled in; the given fit if there is none, or so many that the family is at fault.</summary>
    /// <param name="fit">The fit to <paramref name="y"/>.</param>
    /// <param name="y">The counts.</param>
    /// <param name="lawOf">A subject's law under a fit.</param>
    /// <param name="refit">Fits other counts; null if it cannot.</param>
    public static T PullIn<T>(T fit, double[] y, Func<T, int, ZeroInflatedCount> lawOf, Func<double[], T?> refit)
        where T : class
    {
        (T current, T tamed) = (fit, fit);
        double[] counts = y;
        int mostWild = Math.Max(TamedFit.MostOutliers, y.Length / 200);
        for (int round = 0; round < MostRounds; round++)
        {
            double[] next = [.. y.Select((count, i) => Limited(count, lawOf(current, i), y.Length))];
            // One huge count can make many others look wild, so then the worst goes first.
            bool areFew = next.Where((count, i) => count != y[i]).Count() <= mostWild;
            next = areFew ? next : OnlyWorst(y, next);
            if (next.AsSpan().SequenceEqual(counts))
                return areFew ? current : fit;
            if (refit(next) is not { } refitted)
                return fit;
            (current, counts, tamed) = (refitted, next, areFew ? refitted : fit);
        }
        return tamed;
    }

    private static double[] OnlyWorst(double[] y, double[] limited)
    {
        int worst = Enumerable.Range(0, y.Length).MaxBy(i => y[i] / Math.Max(limited[i], 1));
        return [.. y.Select((count, i) => i == worst ? limited[i] : count)];
    }

    /// <summary>A wild count becomes the largest that about one of the subjects should reach.</summary>
    private static double Limited(double count, ZeroInflatedCount law, int subjects)
    {
        if (count <= law.Mean + 1 || TailFrom(count, law) >= TamedFit.Surprise / subjects)
            return count;
        (double reached, double beyond) = (Math.Ceiling(law.Mean), count);
        while (beyond - reached > 1)
        {
            double middle = Math.Floor((reached + beyond) / 2);
            (reached, beyond) = TailFrom(middle, law) >= 1.0 / subjects ? (middle, beyond) : (reached, middle);
        }
        return reached;
    }

    /// <summary>P(Y ≥ count) beyond the mean, where the probabilities fall about geometrically.</summary>
    private static double TailFrom(double count, ZeroInflatedCount law) =>
        law.Probability(count) / (1 - law.RatioAfter((int)count));
}
