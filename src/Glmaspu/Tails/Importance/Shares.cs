namespace Glmaspu.Tails;

/// <summary>Weights on some things, in the order that they were first given one.</summary>
internal sealed class Shares<T>
    where T : class
{
    private readonly OrderedDictionary<T, double> _shares = [];

    public double Total { get; private set; }

    public IEnumerable<(T Item, double Share)> All => _shares.Select(pair => (pair.Key, pair.Value));

    public void Add(T item, double share)
    {
        if (!(share > 0))
            return;
        _shares[item] = _shares.GetValueOrDefault(item) + share;
        Total += share;
    }

    /// <summary>Adds another's things in their own proportions, with this much weight in all.</summary>
    public void Add(Shares<T> other, double total)
    {
        foreach ((T item, double share) in other.All)
            Add(item, total * share / other.Total);
    }
}
