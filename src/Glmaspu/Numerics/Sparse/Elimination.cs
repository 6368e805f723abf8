namespace Glmaspu.Numerics;

/// <summary>Orders a sparse symmetric matrix so that its Cholesky factor stays sparse: by minimum degree (Tinney and Walker 1967).</summary>
/// <param name="size">The number of rows.</param>
/// <param name="pairs">Where it has entries off the diagonal.</param>
internal sealed class Elimination(int size, IEnumerable<(int A, int B)> pairs)
{
    /// <summary>The multiplications of one factoring: about those of a full matrix of 4,000 rows.</summary>
    private const double MostWork = 1.1e10;
    private const long MostEntries = 30_000_000;

    /// <summary>Once every node has a neighbour in this share of those left, a full block is as good.</summary>
    private const double FullShare = 0.3;

    private readonly List<int>?[] _neighbours = NeighboursOf(size, pairs);
    private readonly List<int> _order = [];
    private readonly List<ArraySegment<int>> _later = [];
    private double _work;
    private long _entries;

    /// <summary>The rows that have been added, in their new order.</summary>
    public IReadOnlyList<int> Order => _order;

    /// <summary>Appends a connected part. False if the factor would then be too large.</summary>
    /// <param name="nodes">The part's rows, in the order that breaks ties.</param>
    public bool TryAdd(int[] nodes)
    {
        if (nodes.Sum(node => (double)(_neighbours[node]?.Count ?? 0) + 1) >= FullShare * nodes.Length * nodes.Length)
            return TryAddFull(nodes);
        Dictionary<int, int> ranks = nodes.Index().ToDictionary(node => node.Item, node => node.Index);
        Dictionary<int, HashSet<int>> left = nodes.ToDictionary(node => node, node => _neighbours[node]!.ToHashSet());
        var queue = new PriorityQueue<int, (int Degree, int Rank)>(
            nodes.Select(node => (node, (left[node].Count, ranks[node])))
        );
        while (queue.TryDequeue(out int node, out (int Degree, int) key))
        {
            if (!left.TryGetValue(node, out HashSet<int>? around) || around.Count != key.Degree)
                continue;
            if (around.Count + 1 >= FullShare * left.Count)
                break;
            int[] later = [.. around];
            if (!TryAppend(node, later))
                return false;
            left.Remove(node);
            foreach (int other in later)
            {
                HashSet<int> own = left[other];
                foreach (int joined in later)
                    own.Add(joined);
                own.Remove(other);
                own.Remove(node);
                queue.Enqueue(other, (own.Count, ranks[other]));
            }
        }
        return TryAddFull(Array.FindAll(nodes, left.ContainsKey));
    }

    /// <summary>Where the factor has entries, in the new order.</summary>
    /// <param name="placeOf">Each row's place in <see cref="Order"/>.</param>
    public SparsePattern Pattern(int[] placeOf)
    {
        var starts = new int[size + 1];
        var rows = new int[_entries];
        for (int column = 0; column < size; column++)
        {
            int end = starts[column];
            foreach (int node in _later[column])
                rows[end++] = placeOf[node];
            rows.AsSpan(starts[column]..end).Sort();
            starts[column + 1] = end;
        }
        return new(starts, rows);
    }

    private static List<int>?[] NeighboursOf(int size, IEnumerable<(int A, int B)> pairs)
    {
        var neighbours = new List<int>?[size];
        foreach ((int a, int b) in pairs)
        {
            (neighbours[a] ??= []).Add(b);
            (neighbours[b] ??= []).Add(a);
        }
        return neighbours;
    }

    private bool TryAddFull(int[] nodes) =>
        Enumerable.Range(0, nodes.Length).All(k => TryAppend(nodes[k], new(nodes, k + 1, nodes.Length - k - 1)));

    private bool TryAppend(int node, ArraySegment<int> later)
    {
        _order.Add(node);
        _later.Add(later);
        _entries += later.Count;
        _work += (double)later.Count * later.Count / 2;
        return _work <= MostWork && _entries <= MostEntries;
    }
}
