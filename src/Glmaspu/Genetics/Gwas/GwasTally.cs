using Glmaspu.Data;
using static System.FormattableString;

namespace Glmaspu.Genetics;

/// <summary>What became of the rows of a GWAS.</summary>
internal sealed class GwasTally
{
    public const string OtherTerm = "of a covariate or another test",
        NoResult = "without a result",
        Absent = "not in the panel",
        OtherAlleles = "with other alleles than the panel's",
        Ambiguous = "fitting several of the panel's variants",
        Copy = "repeating another row",
        Conflicting = "for the same variant, with different results",
        UnclearStrand = "A/T or C/G, on a strand that cannot be told",
        UnlikeIndel = "indels whose frequency is not the panel's",
        Unplaced = "matched only by a position in another build";

    private static readonly string[] Order =
    [
        OtherTerm,
        NoResult,
        Absent,
        OtherAlleles,
        Ambiguous,
        Copy,
        Conflicting,
        UnclearStrand,
        UnlikeIndel,
        Unplaced,
    ];

    private readonly Dictionary<string, long> _dropped = new(ReferenceEqualityComparer.Instance);

    public long Rows { get; set; }

    public long Matched { get; set; }

    public long Swapped { get; set; }

    public long Flipped { get; set; }

    /// <summary>The reasons that apply, each with its rows.</summary>
    public IEnumerable<(string Reason, long Rows)> Dropped =>
        Order.Select(reason => (reason, Rows: this[reason])).Where(each => each.Rows > 0);

    public long this[string reason]
    {
        get => _dropped.GetValueOrDefault(reason);
        set => _dropped[reason] = value;
    }

    public override string ToString()
    {
        string matched = Invariant(
            $"Of {Summary.Count(Rows, "row")}, {Matched:N0} matched the panel: {Swapped:N0} with the alleles swapped, and {Flipped:N0} on the other strand."
        );
        string dropped = string.Join("; ", Dropped.Select(each => Invariant($"{each.Rows:N0} {each.Reason}")));
        return dropped.Length == 0 ? matched : $"{matched} Dropped: {dropped}.";
    }
}
