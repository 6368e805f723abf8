namespace Glmaspu.Models;

/// <summary>A step of a survival curve, with its 95% interval.</summary>
internal readonly record struct SurvivalStep(double Time, double Share, double Lower, double Upper, int AtRisk);

/// <summary>Kaplan and Meier's (1958) curve, with Greenwood's interval on the log scale.</summary>
internal static class KaplanMeier
{
    private const double NormalQuantile = 1.959963984540054;

    /// <summary>The start, a step at each event, and the end of follow-up.</summary>
    public static List<SurvivalStep> Of(SurvivalTimes times, int[] subjects)
    {
        double[] starts = [.. subjects.Select(i => times.Starts[i]).Order()];
        double[] stops = [.. subjects.Select(i => times.Stops[i]).Order()];
        List<SurvivalStep> steps =
        [
            new(double.IsFinite(starts[0]) ? starts[0] : 0, 1, 1, 1, starts.AsSpan().Count(starts[0])),
        ];
        (double share, double variance, int entered, int left) = (1, 0, 0, 0);
        foreach (
            (double time, int events) in subjects
                .Where(i => times.Events[i] == 1)
                .CountBy(i => times.Stops[i])
                .OrderBy(same => same.Key)
        )
        {
            while (entered < starts.Length && starts[entered] < time)
                entered++;
            while (stops[left] < time)
                left++;
            int atRisk = entered - left;
            share *= 1 - ((double)events / atRisk);
            variance += share > 0 ? events / ((double)atRisk * (atRisk - events)) : 0;
            double factor = Math.Exp(NormalQuantile * Math.Sqrt(variance));
            steps.Add(new(time, share, share / factor, Math.Min(1, share * factor), atRisk));
        }
        steps.Add(steps[^1] with { Time = stops[^1], AtRisk = stops.AsSpan().Count(stops[^1]) });
        return steps;
    }
}
