namespace Glmaspu.Tails;

/// <summary>Each component's tail in a weighted sample, and the p-value of the best, found just as it is from plain draws.</summary>
/// <remarks>Errors are the jackknife's over groups of sweeps, so they include the choice of the best component and of the others' thresholds.</remarks>
internal sealed class WeightedTails
{
    private const int Groups = 16;

    /// <summary>Sixteen groups can agree by luck. Even spacing over the mixture never gains more than this on independent draws.</summary>
    private const double LeastOfIndependent = 0.7;

    private readonly TailProblem _problem;
    private readonly TiltedSample _sample;
    private readonly int[] _wanted;
    private readonly double _floor;

    /// <summary>For each component, the draws from its largest value down.</summary>
    private readonly int[][] _orders;

    /// <param name="problem">The statistics.</param>
    /// <param name="sample">The draws.</param>
    /// <param name="wanted">The components whose own tails the sample aims at. The best is one of them.</param>
    /// <param name="floor">Smaller tails are reported as this bound.</param>
    public WeightedTails(TailProblem problem, TiltedSample sample, int[] wanted, double floor)
    {
        (_problem, _sample, _wanted, _floor) = (problem, sample, wanted, floor);
        _orders = [.. problem.Observed.Select((_, component) => Descending(sample[component]))];
        // A value beyond the floor needs only to be shown to be there.
        Own =
        [
            .. problem.Reach.Select(
                (reach, component) => Event(component, Math.Min(reach, Threshold(component, Deepest, leftOut: -1)))
            ),
        ];
        Best = wanted.MinBy(component => Mass(component, problem.Reach[component], leftOut: -1));
        double least = Math.Max(Deepest, Mass(Best, problem.Reach[Best], leftOut: -1));
        IsBeyondFloor = least <= Deepest;
        Joined =
        [
            .. Own.Select(
                (own, component) => component == Best ? own : Event(component, Threshold(component, least, leftOut: -1))
            ),
        ];
    }

    public int Best { get; }

    /// <summary>Whether the best tail is so small that the union of all is below the floor too.</summary>
    public bool IsBeyondFloor { get; }

    /// <summary>Each component's own tail.</summary>
    public TailEvent[] Own { get; }

    /// <summary>Each component's tail of the best one's size. The p-value is their union.</summary>
    public TailEvent[] Joined { get; }

    private double Deepest => _floor / (2 * _orders.Length);

    public Tail OfComponent(int component)
    {
        float reach = _problem.Reach[component];
        return Floored(Jackknife(leftOut => Mass(component, reach, leftOut)), Own[component].Effective);
    }

    /// <summary>The p-value, and the effective number of draws behind it.</summary>
    public (Tail Tail, double Effective) Overall()
    {
        if (IsBeyondFloor)
            return (Floored((0, 0), 1), Own[Best].Effective);
        var shares = new double[_sample.Count];
        (double Value, double Error) union = Jackknife(leftOut => Union(leftOut, shares));
        Union(leftOut: -1, shares);
        double effective = Math.Min(
            Own[Best].Effective,
            Effective(Enumerable.Range(0, shares.Length).Where(draw => shares[draw] == 1))
        );
        return (Floored(union, Own[Best].Effective), effective);
    }

    private static int[] Descending(float[] values)
    {
        int[] order = [.. Enumerable.Range(0, values.Length)];
        Array.Sort(Array.ConvertAll(values, value => -value), order);
        return order;
    }

    private static (double Value, double Error) Jackknife(Func<int, double> estimate)
    {
        double value = estimate(-1);
        double[] partial = [.. Enumerable.Range(0, Groups).Select(estimate)];
        double mean = partial.Average();
        return (value, Math.Sqrt((Groups - 1) * partial.Average(one => (one - mean) * (one - mean))) / value);
    }

    private Tail Floored((double Value, double Error) tail, double effective) =>
        tail.Value < _floor
            ? new(Math.Log(_floor), 0, IsBound: true)
            : new(
                Math.Min(0, Math.Log(tail.Value)),
                Math.Max(
                    tail.Error,
                    LeastOfIndependent * Math.Sqrt(Math.Max(0, (1 / effective) - (1.0 / _sample.Count)))
                )
            );

    /// <summary>A draw's share of the null, with one group left out if <paramref name="leftOut"/> is not −1.</summary>
    private double WeightOf(int draw, int leftOut)
    {
        if (leftOut < 0)
            return _sample.Weights[draw] / _sample.Count;
        bool isLeftOut = draw / TiltedSample.DrawsPerSweep % Groups == leftOut;
        return isLeftOut ? 0 : _sample.Weights[draw] * Groups / ((Groups - 1.0) * _sample.Count);
    }

    private ReadOnlySpan<int> Reaching(int component, float least)
    {
        (int[] order, float[] values) = (_orders[component], _sample[component]);
        (int low, int high) = (0, order.Length);
        while (low < high)
        {
            int middle = (low + high) / 2;
            (low, high) = values[order[middle]] >= least ? (middle + 1, high) : (low, middle);
        }
        return order.AsSpan(0, low);
    }

    private double Mass(int component, float least, int leftOut)
    {
        double mass = 0;
        foreach (int draw in Reaching(component, least))
            mass += WeightOf(draw, leftOut);
        return mass;
    }

    /// <summary>The least value whose tail, ties included, is within the mass. The draw that straddles it counts if most of it is within.</summary>
    private float Threshold(int component, double mass, int leftOut)
    {
        double total = 0;
        foreach (int draw in _orders[component])
        {
            double weight = WeightOf(draw, leftOut);
            if (total + (weight / 2) > mass)
                return MathF.BitIncrement(_problem.Statistic.HighestTie(component, _sample[component][draw]));
            total += weight;
        }
        return _sample[component][_orders[component][^1]];
    }

    /// <param name="leftOut">The group that is left out, or −1.</param>
    /// <param name="shares">Receives how much of each draw's weight is in the union.</param>
    private double Union(int leftOut, double[] shares)
    {
        (int best, double least) = _wanted
            .Select(component => (component, Mass: Mass(component, _problem.Reach[component], leftOut)))
            .MinBy(one => one.Mass);
        Array.Clear(shares);
        double mass = 0;
        void Include(int draw, double share)
        {
            mass += Math.Max(0, share - shares[draw]) * WeightOf(draw, leftOut);
            shares[draw] = Math.Max(shares[draw], share);
        }

        for (int component = 0; component < _orders.Length; component++)
        {
            float threshold = component == best ? _problem.Reach[best] : Threshold(component, least, leftOut);
            ReadOnlySpan<int> within = Reaching(component, threshold);
            foreach (int draw in within)
                Include(draw, 1);
            if (component != best && Straddling(component, within.Length, leftOut) is int next)
                Include(next, Math.Min(1, (least - Mass(component, threshold, leftOut)) / WeightOf(next, leftOut)));
        }
        return mass;
    }

    /// <summary>
    /// The draw just beyond a component's tail, if it outweighs those that tie with it. Where the mixture covers a tail
    /// coarsely, that draw may outweigh the tail too, and the part of it that completes the tail must still count.
    /// </summary>
    private int? Straddling(int component, int within, int leftOut)
    {
        if (within == _sample.Count)
            return null;
        float lowestTie = _problem.Statistic.LowestTie(component, _sample[component][_orders[component][within]]);
        (int heaviest, double most, double total) = (0, 0, 0);
        foreach (int draw in Reaching(component, lowestTie)[within..])
        {
            double weight = WeightOf(draw, leftOut);
            (heaviest, most, total) = (weight > most ? draw : heaviest, Math.Max(most, weight), total + weight);
        }
        return most > total / 2 ? heaviest : null;
    }

    private TailEvent Event(int component, float threshold) =>
        new(component, threshold, Effective(Reaching(component, threshold).ToArray()));

    /// <summary>(Σw)² / Σw².</summary>
    private double Effective(IEnumerable<int> draws)
    {
        (double sum, double squares) = (0, 0);
        foreach (int draw in draws)
            (sum, squares) = (sum + _sample.Weights[draw], squares + (_sample.Weights[draw] * _sample.Weights[draw]));
        return squares > 0 ? sum * sum / squares : 0;
    }
}

/// <summary>A component at or above a threshold, with the effective number of draws that fell there.</summary>
internal readonly record struct TailEvent(int Component, float Threshold, double Effective);
