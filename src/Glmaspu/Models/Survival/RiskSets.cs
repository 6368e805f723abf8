using System.Runtime.CompilerServices;

namespace Glmaspu.Models;

/// <summary>Who is at risk at each event. Sums over all the risk sets cost one pass over the subjects.</summary>
/// <remarks>
/// The distinct event times are numbered stratum by stratum, and a subject is at risk at a run of them. With d events at one
/// time, the k-th of them sees k / d of each of those subjects already gone (Efron 1977).
/// </remarks>
internal sealed class RiskSets
{
    /// <summary>Each subject's first time at risk, and the one after its last.</summary>
    private readonly int[] _firsts;
    private readonly int[] _ends;

    /// <summary>For each time, its number of events and the first time of its stratum.</summary>
    private readonly int[] _ties;
    private readonly int[] _origins;

    /// <param name="times">The times.</param>
    /// <param name="strata">Each subject's stratum.</param>
    public RiskSets(SurvivalTimes times, int[] strata)
    {
        (Times, _firsts, _ends) = (times, new int[strata.Length], new int[strata.Length]);
        (List<int> ties, List<int> origins, List<double> instants) = ([], [], []);
        foreach (IGrouping<int, int> stratum in Enumerable.Range(0, strata.Length).GroupBy(i => strata[i]))
        {
            KeyValuePair<double, int>[] counts =
            [
                .. stratum.Where(i => times.Events[i] == 1).CountBy(i => times.Stops[i]).OrderBy(time => time.Key),
            ];
            double[] own = Array.ConvertAll(counts, time => time.Key);
            int Passed(double time) =>
                Array.BinarySearch(own, time) is var found and >= 0 ? found + 1 : ~Array.BinarySearch(own, time);
            foreach (int i in stratum)
                (_firsts[i], _ends[i]) = (ties.Count + Passed(times.Starts[i]), ties.Count + Passed(times.Stops[i]));
            origins.AddRange(Enumerable.Repeat(ties.Count, own.Length));
            instants.AddRange(counts.SelectMany(time => Enumerable.Repeat(time.Key, time.Value)));
            ties.AddRange(counts.Select(time => time.Value));
        }
        (_ties, _origins, Instants) = ([.. ties], [.. origins], [.. instants]);
    }

    public SurvivalTimes Times { get; }

    /// <summary>The time of each event, in the order of <see cref="Sums"/>.</summary>
    public double[] Instants { get; }

    /// <summary>For each event, the sum of the values of the subjects at risk.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[] Sums(ReadOnlySpan<double> values)
    {
        // Going back in time, a subject joins at its last time and leaves before its first.
        (double[] changes, double[] tied) = (new double[_ties.Length], new double[_ties.Length]);
        for (int i = 0; i < values.Length; i++)
        {
            if (_ends[i] == _firsts[i])
                continue;
            changes[_ends[i] - 1] += values[i];
            tied[_ends[i] - 1] += Times.Events[i] * values[i];
            if (_firsts[i] > _origins[_firsts[i]])
                changes[_firsts[i] - 1] -= values[i];
        }
        var sums = new double[Instants.Length];
        (double atRisk, int next) = (0, sums.Length);
        for (int time = _ties.Length - 1; time >= 0; time--)
        {
            atRisk += changes[time];
            for (int k = _ties[time] - 1; k >= 0; k--)
                sums[--next] = atRisk - (tied[time] * k / _ties[time]);
            atRisk = _origins[time] == time ? 0 : atRisk;
        }
        return sums;
    }

    /// <summary>The mean value of the subjects who had each event, which tied events share.</summary>
    public double[] OfEvents(ReadOnlySpan<double> values)
    {
        var sums = new double[_ties.Length];
        for (int i = 0; i < values.Length; i++)
        {
            if (Times.Events[i] == 1)
                sums[_ends[i] - 1] += values[i];
        }
        return [.. _ties.SelectMany((count, time) => Enumerable.Repeat(sums[time] / count, count))];
    }

    /// <summary>Λ: each subject's expected number of events while it was at risk.</summary>
    /// <param name="risks">exp η.</param>
    /// <param name="totals">Their <see cref="Sums"/>.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[] Hazards(double[] risks, double[] totals)
    {
        // The baseline's hazard in the stratum up to each time, and what those who have the event then are spared of it.
        (double[] upTo, double[] spared) = (new double[_ties.Length], new double[_ties.Length]);
        for (int time = 0, next = 0; time < _ties.Length; time++)
        {
            upTo[time] = _origins[time] == time ? 0 : upTo[time - 1];
            for (int k = 0; k < _ties[time]; k++, next++)
            {
                upTo[time] += 1 / totals[next];
                spared[time] += k / (_ties[time] * totals[next]);
            }
        }
        var hazards = new double[risks.Length];
        for (int i = 0; i < hazards.Length; i++)
        {
            if (_ends[i] == _firsts[i])
                continue;
            double before = _firsts[i] > _origins[_firsts[i]] ? upTo[_firsts[i] - 1] : 0;
            hazards[i] = risks[i] * (upTo[_ends[i] - 1] - before - (Times.Events[i] * spared[_ends[i] - 1]));
        }
        return hazards;
    }
}
