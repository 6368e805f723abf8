using Glmaspu.Data;
using Glmaspu.Numerics;
using Microsoft.Data.Analysis;

namespace Glmaspu.SetTests;

/// <summary>What one split gave: the variables that it tested and their statistics, or why it was left out.</summary>
internal sealed record SplitOutcome(WeightedVariable[] Variables, PolygenicScores? Scores, string? Failure = null)
{
    public int[] Kept { get; } = [.. Variables.Select(variable => variable.Index)];
}

/// <summary>Every split of a test, which shows how stable its result is.</summary>
internal sealed class SplitHistory
{
    public SplitHistory(IReadOnlyList<SplitOutcome> splits, int variables)
    {
        (Splits, Usable, Selected) = (
            splits,
            [.. splits.Select(split => split.Scores).OfType<PolygenicScores>()],
            new double[variables]
        );
        foreach (int j in splits.SelectMany(split => split.Kept))
            Selected[j]++;
        for (int j = 0; j < variables; j++)
            Selected[j] /= Math.Max(1, Usable.Count);
    }

    public IReadOnlyList<SplitOutcome> Splits { get; }

    public IReadOnlyList<PolygenicScores> Usable { get; }

    /// <summary>For each variable, the share of the usable splits that tested it.</summary>
    public double[] Selected { get; }

    public DataFrame ToDataFrame()
    {
        DataFrameColumn Column(string name, Func<PolygenicScores, double> value) =>
            new DoubleDataFrameColumn(
                name,
                Splits.Select(split => split.Scores is null ? null : (double?)value(split.Scores))
            );
        return new([
            new Int32DataFrameColumn("split", Enumerable.Range(1, Splits.Count)),
            new StringDataFrameColumn("status", Splits.Select(split => split.Failure ?? "ok")),
            new Int32DataFrameColumn("kept", Splits.Select(split => split.Kept.Length)),
            Column("pValue", scores => LogProbability.ToPValue(scores.LogP)),
            Column("log10P", scores => scores.LogP / LogProbability.Ln10),
            .. Usable[0]
                .LogPs.Select(
                    (_, k) => Column($"p{PolygenicScores.Names[k]}", scores => LogProbability.ToPValue(scores.LogPs[k]))
                ),
        ]);
    }

    public string DescribeLottery()
    {
        double[] log10Ps = [.. Usable.Select(scores => scores.LogP / LogProbability.Ln10).Order()];
        double median = (log10Ps[(log10Ps.Length - 1) / 2] + log10Ps[log10Ps.Length / 2]) / 2;
        return $"The splits' own p-values run from {Summary.PValue(log10Ps[0])} to {Summary.PValue(log10Ps[^1])}, with median {Summary.PValue(median)}; "
            + $"{log10Ps.Count(log10P => log10P < Math.Log10(0.05))} of {log10Ps.Length} are below 0.05.";
    }

    /// <summary>The variables that were selected at all, the most often first, and of those the strongest.</summary>
    public IEnumerable<(int Variable, double Share)> MostSelected(Func<int, double> score) =>
        Selected
            .Index()
            .Where(share => share.Item > 0)
            .OrderByDescending(share => share.Item)
            .ThenByDescending(share => Math.Abs(score(share.Index)));

    public string DescribeSelection(PreparedSet set) =>
        "Most often selected: "
        + string.Join(
            ", ",
            MostSelected(j => set.Variables[j].Score)
                .Take(5)
                .Select(one =>
                    FormattableString.Invariant($"{set.Variables[one.Variable].Name} ({100 * one.Share:0}%)")
                )
        )
        + ".";
}
