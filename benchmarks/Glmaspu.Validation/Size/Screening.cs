using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using Glmaspu.Numerics;

namespace Glmaspu.Validation;

/// <summary>What the test to be screened for looks at, where that is not aSPU's statistics of the whole set.</summary>
internal sealed record ScreenView
{
    /// <summary>The variables of each mask.</summary>
    public int[][]? Masks { get; init; }

    public bool Standardize { get; init; }
}

/// <summary>Ranks millions of null data sets by their most extreme statistic, so that only the few that could reject need be tested.</summary>
internal sealed class Screening
{
    /// <summary>Each statistic keeps this many times the share of the deals that should reject.</summary>
    private const int Depth = 12;

    /// <summary>Ranks are among enough deals of one outcome for this many to pass the smallest level.</summary>
    private const double FewestAtLevel = 2;

    private readonly Workers _workers;
    private readonly int _outcomes;
    private readonly Pairing[] _mostExtremeFirst;

    /// <param name="make">Gives a copy of the design.</param>
    /// <param name="dataSets">The most that will be counted.</param>
    /// <param name="smallest">The smallest level.</param>
    /// <param name="workers">The threads.</param>
    /// <param name="view">Gives the view of each copy.</param>
    /// <param name="largest">The largest level, if there are several.</param>
    public Screening(
        Func<int, NullDesign> make,
        int dataSets,
        double smallest,
        Workers workers,
        Func<int, ScreenView>? view = null,
        double? largest = null
    )
    {
        (_workers, _outcomes) = (workers, make(0).Outcomes);
        DataSets = dataSets / _outcomes * _outcomes;
        int deals = (int)Math.Max(DataSets / _outcomes, FewestAtLevel / smallest);
        Firsts = new Pairing[_outcomes];
        var ranked = new (Pairing Pairing, int Rank)[_outcomes][];
        workers.For(_outcomes, copy =>
        {
            Firsts[copy] = FirstOf(make(copy), copy);
            int kept = (int)(Depth * (largest ?? smallest) * deals);
            ranked[copy] = Rank(Firsts[copy], view?.Invoke(copy) ?? new(), deals, kept);
        });
        _mostExtremeFirst =
        [
            .. ranked.SelectMany(ofCopy => ofCopy).OrderBy(one => one.Rank).Select(one => one.Pairing),
        ];
    }

    public int DataSets { get; }

    /// <summary>The first deal of each outcome.</summary>
    public Pairing[] Firsts { get; }

    /// <summary>An outcome that cannot be fitted, such as one without cases, is drawn again.</summary>
    public static Pairing FirstOf(NullDesign design, int copy)
    {
        for (int attempt = 0; ; attempt++)
        {
            try
            {
                NullModel model = design.Fit(copy, attempt);
                if (model.N == design.Set.RowCount)
                    return new(copy, design, model, 0);
            }
            catch (GlmaspuException) when (attempt < 100) { }
        }
    }

    /// <summary>The first so many deals of these outcomes, unranked.</summary>
    public static IEnumerable<Pairing> All(Pairing[] firsts, int dataSets) =>
        Enumerable.Range(0, dataSets).Select(k => firsts[k % firsts.Length] with { Number = k / firsts.Length });

    /// <summary>The extreme ones among the first so many data sets, the most extreme first.</summary>
    public Pairing[] Candidates(int dataSets) =>
        Array.FindAll(_mostExtremeFirst, pairing => pairing.Number < dataSets / _outcomes);

    public int Rejections(int dataSets, double alpha, Func<Pairing, bool> rejects) =>
        InOrder(Candidates(dataSets), (int)(alpha * dataSets), rejects, alpha, _workers);

    /// <summary>Counts the rejections, testing in order until it has gone twice as far as the last one, and as <paramref name="least"/>.</summary>
    public static int InOrder<T>(T[] order, int least, Func<T, bool> rejects, double alpha, Workers workers)
    {
        List<bool> rejected = [];
        while (true)
        {
            int reached = Math.Max(rejected.LastIndexOf(true) + 1, least);
            int more = Math.Min(order.Length, (2 * reached) + 4) - rejected.Count;
            if (more <= 0)
                break;
            var batch = new bool[more];
            workers.For(more, k => batch[k] = rejects(order[rejected.Count + k]));
            rejected.AddRange(batch);
        }
        Console.Error.WriteLine(
            $"α = {alpha}: tested {rejected.Count} of {order.Length} candidates; the last to reject was number {rejected.LastIndexOf(true) + 1}."
        );
        return rejected.Count(yes => yes);
    }

    /// <summary>The deals that are among the largest so many in any statistic, each with its best rank.</summary>
    private static (Pairing, int)[] Rank(Pairing first, ScreenView view, int deals, int kept)
    {
        NullDesign design = first.Design;
        int[][] masks = view.Masks
            ??
            [
                [.. Enumerable.Range(0, design.Set.ColumnCount)],
            ];
        Dictionary<int, int> best = [];
        var scores = new DealtScores(design.Set, first.Model.Glm.Tamed.Fit.Residuals, view.Standardize);
        foreach (PriorityQueue<int, float> largest in Largest(first, scores, masks, deals, kept))
        {
            while (largest.TryDequeue(out int number, out _))
                best[number] = Math.Min(best.GetValueOrDefault(number, kept), largest.Count);
        }
        return [.. best.Select(deal => (first with { Number = deal.Key }, deal.Value))];
    }

    /// <summary>For each mask and statistic, the deals with its largest values.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static PriorityQueue<int, float>[] Largest(
        Pairing first,
        DealtScores scores,
        int[][] masks,
        int deals,
        int kept
    )
    {
        const int Width = DealtScores.Width;
        int subjects = first.Design.Set.RowCount;
        int shifts = Pairing.ShiftsOf(subjects);
        PriorityQueue<int, float>[] largest =
        [
            .. Enumerable.Range(0, masks.Length * DealtScores.Statistics).Select(_ => new PriorityQueue<int, float>()),
        ];
        var cuts = new float[largest.Length];
        var statistics = new float[DealtScores.Statistics * Width];
        for (int start = 0; start < deals; start += Width)
        {
            if (start % shifts == 0)
                scores.Deal(Pairing.Rings(subjects, first.Copy, start / shifts));
            scores.Shift(start % shifts);
            for (int mask = 0; mask < masks.Length; mask++)
            {
                scores.Summarize(masks[mask], statistics);
                for (int k = 0, statistic = mask * DealtScores.Statistics; k < DealtScores.Statistics; k++, statistic++)
                {
                    Span<float> values = statistics.AsSpan(k * Width, Width);
                    if (TensorPrimitives.Max<float>(values) >= cuts[statistic])
                        cuts[statistic] = Keep(largest[statistic], start, values, kept);
                }
            }
        }
        return largest;
    }

    /// <summary>Gives the least value that could still be kept.</summary>
    private static float Keep(PriorityQueue<int, float> largest, int first, ReadOnlySpan<float> values, int kept)
    {
        for (int k = 0; k < values.Length; k++)
        {
            // A scrambled fraction breaks ties, which would otherwise all go to the deals that come first and are counted.
            float jitter = 1 - (1e-4f * (uint)((first + k) * 2654435761u) / uint.MaxValue);
            if (largest.Count < kept)
                largest.Enqueue(first + k, values[k] * jitter);
            else
                largest.EnqueueDequeue(first + k, values[k] * jitter);
        }
        return largest.Count == kept && largest.TryPeek(out _, out float least) ? least : 0;
    }
}
