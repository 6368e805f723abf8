using System.Numerics.Tensors;
using Glmaspu.Data;
using Glmaspu.Numerics;

namespace Glmaspu.Models;

/// <summary>Some covariance terms, with the subjects in an order that makes their sum cheap to factor.</summary>
/// <remarks>
/// A block is the subjects whom listed pairs connect, and a cluster the blocks that large groups connect. Each is one run
/// of places. All arrays here are by place, unless they say otherwise.
/// </remarks>
internal sealed class Relatedness
{
    /// <summary>A cluster's subjects times its large groups, summed over the clusters.</summary>
    private const long MostLoadings = 12_000_000;

    /// <summary>A kinship matrix that needs no more than this added to its diagonal is only singular, as with twins.</summary>
    private const double Rounding = 1e-5;
    private const double LeastMend = 0.01;

    private readonly int[] _blockOf;

    /// <param name="terms">The terms.</param>
    /// <param name="subjects">Their subjects, whose IDs break ties in the order.</param>
    public Relatedness(IReadOnlyList<CovarianceTerm> terms, Subjects subjects)
    {
        (Terms, int n) = (terms, subjects.Count);
        IEnumerable<(int A, int B)> pairs = terms.SelectMany(term => term.Pairs).Select(pair => (pair.A, pair.B));
        var connected = new DisjointSets(n);
        foreach ((int a, int b) in pairs)
            connected.Join(a, b);
        int[] blockOfSubject = [.. Enumerable.Range(0, n).Select(connected.RootOf)];
        foreach (int[] group in terms.SelectMany(term => term.LargeGroups))
            Array.ForEach(group, member => connected.Join(group[0], member));
        var elimination = new Elimination(n, pairs);
        List<int> starts = [];
        foreach (IGrouping<int, int> cluster in Shuffled(subjects).GroupBy(connected.RootOf).OrderBy(same => same.Key))
        {
            starts.Add(elimination.Order.Count);
            foreach (IGrouping<int, int> block in cluster.GroupBy(subject => blockOfSubject[subject]))
            {
                if (!elimination.TryAdd([.. block]))
                    throw TooEntangled(block.Count());
            }
        }
        (Order, ClusterStarts, PlaceOf, ClusterOf) = ([.. elimination.Order], [.. starts, n], new int[n], new int[n]);
        for (int place = 0; place < n; place++)
            PlaceOf[Order[place]] = place;
        for (int cluster = 0; cluster < starts.Count; cluster++)
            ClusterOf.AsSpan(ClusterStarts[cluster]..ClusterStarts[cluster + 1]).Fill(cluster);
        _blockOf = Array.ConvertAll(Order, subject => blockOfSubject[subject]);
        Pattern = elimination.Pattern(PlaceOf);
        Diagonals = [.. terms.Select(term => ByPlace(term.Diagonal))];
        Entries = [.. terms.Select(EntriesOf)];
        LargeGroups = ListLargeGroups();
        Mended = [.. Enumerable.Range(0, terms.Count).Where(term => terms[term].IsKinship).SelectMany(Mend)];
    }

    public IReadOnlyList<CovarianceTerm> Terms { get; }

    /// <summary>The subject at each place.</summary>
    public int[] Order { get; }

    /// <summary>Each subject's place.</summary>
    public int[] PlaceOf { get; }

    /// <summary>Each cluster's first place, and at the end the number of places.</summary>
    public int[] ClusterStarts { get; }

    public int[] ClusterOf { get; }

    public SparsePattern Pattern { get; }

    /// <summary>Of each term's sparse part.</summary>
    public double[][] Diagonals { get; }

    /// <summary>Each term's values on the <see cref="Pattern"/>.</summary>
    public double[][] Entries { get; }

    /// <summary>By cluster, each large group's term and places.</summary>
    public ILookup<int, (int Term, int[] Places)> LargeGroups { get; }

    /// <summary>For each block whose kinship was not positive semidefinite, a subject in it and what was added to its diagonal.</summary>
    public (int Subject, double Added)[] Mended { get; }

    public int Count => Order.Length;

    public double[] ByPlace(double[] bySubject) => Array.ConvertAll(Order, subject => bySubject[subject]);

    public double[] BySubject(double[] byPlace) => Array.ConvertAll(PlaceOf, place => byPlace[place]);

    /// <summary>Whether two terms join the same pairs in proportion, so that the data cannot tell their variances apart.</summary>
    public bool AreAlike(int a, int b) =>
        Terms[a] is { Pairs.Length: > 0, LargeGroups: [] }
        && Terms[b] is { Pairs.Length: > 0, LargeGroups: [] }
        && TensorPrimitives.CosineSimilarity<double>(Entries[a], Entries[b]) > 1 - 1e-9;

    /// <summary>By a hash of the ID. A table's own order may follow the outcome, as when probands come first, and may change.</summary>
    private static int[] Shuffled(Subjects subjects)
    {
        string?[]? ids = SampleIds.Find(subjects.Data)?.Individuals;
        ulong Hash(long key) => new RandomStream(key, Purpose.Folds, 0).NextBits();
        (ulong OfId, ulong OfRow)[] keys = Array.ConvertAll(subjects.Rows, row =>
            (Hash(ids?[row]?.Aggregate(0L, (sum, letter) => unchecked((1_000_003 * sum) + letter)) ?? 0), Hash(row))
        );
        int[] order = [.. Enumerable.Range(0, subjects.Count)];
        Array.Sort(keys, order);
        return order;
    }

    private static GlmaspuException TooEntangled(int subjects) =>
        new(
            $"The kinship and the groups tie {Summary.Count(subjects, "subject")} together too closely to fit. Keep only closer relatives, remove any contaminated sample that seems related to everyone, or make a grouping that cuts across families a covariate."
        );

    private double[] EntriesOf(CovarianceTerm term)
    {
        var entries = new double[Pattern.Rows.Length];
        foreach ((int a, int b, double value) in term.Pairs)
            entries[Pattern.EntryOf(PlaceOf[a], PlaceOf[b])] = value;
        return entries;
    }

    private ILookup<int, (int Term, int[] Places)> ListLargeGroups()
    {
        ILookup<int, (int Term, int[] Places)> byCluster = Terms
            .SelectMany(
                (term, k) => term.LargeGroups.Select(group => (k, Places: Array.ConvertAll(group, i => PlaceOf[i])))
            )
            .ToLookup(group => ClusterOf[group.Places[0]]);
        int SizeOf(int cluster) => ClusterStarts[cluster + 1] - ClusterStarts[cluster];
        return byCluster.Sum(groups => (long)groups.Count() * SizeOf(groups.Key)) <= MostLoadings
            ? byCluster
            : throw TooEntangled(byCluster.Max(groups => SizeOf(groups.Key)));
    }

    /// <summary>Raises the diagonal of each block that cannot be factored, by half again until it can.</summary>
    private IEnumerable<(int Subject, double Added)> Mend(int term)
    {
        double[] own = Diagonals[term];
        Dictionary<int, double> added = [];
        while (true)
        {
            double[] diagonal = [.. own.Select((value, place) => value + added.GetValueOrDefault(_blockOf[place]))];
            var factor = new SparseCholesky(
                Pattern,
                [.. diagonal.Select(value => value + Rounding)],
                [.. Entries[term]]
            );
            if (factor.Failures.Count == 0)
            {
                Diagonals[term] = diagonal;
                return added.Select(block => (block.Key, block.Value));
            }
            foreach (int block in factor.Failures.Select(place => _blockOf[place]).Distinct())
                added[block] = Math.Max(LeastMend, 1.5 * added.GetValueOrDefault(block));
        }
    }
}
