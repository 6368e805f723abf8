namespace Glmaspu.Plots;

/// <summary>One gene's masks side by side.</summary>
internal sealed class MasksChart : ChartKind<MaskResults>
{
    public const string Subtitle = "Each mask at each frequency limit.";

    public override string Name => "masks";

    public override int Rank => 1;

    protected override Figure Draw(MaskResults value) =>
        Forest.Of(
            $"Masks of {value.Set}, by {value.Definition.Name}",
            Subtitle,
            [
                .. value.Rows.Select(row =>
                    row.Result is { } result
                        ? ForestLine.Of(row.Members.Name, result.Overall, result.Burden)
                        : new(row.Members.Name, null, row.Status)
                ),
                ForestLine.Of(value.Combined.Name, value.Combined, null) with
                {
                    IsMarked = true,
                },
            ]
        );
}

/// <summary>The masks of a scan's top gene.</summary>
internal sealed class ScanMasksChart : ChartKind<ScanResult>
{
    public override string Name => "masks";

    public override int Rank => -1;

    protected override bool Suits(ScanResult value) => value.HasMasks && value.Tested.Count > 0;

    protected override Figure Draw(ScanResult value)
    {
        ScanRow top = value.Tested[0];
        return Forest.Of(
            $"Masks of {top.Title}, by {value.Test.Split(',')[0]}",
            MasksChart.Subtitle,
            [
                .. value.MasksOf(top).Select(row => ForestLine.Of(row.MaskName, row, row)),
                ForestLine.Of(top.Mask!, top, top) with
                {
                    IsMarked = true,
                },
            ]
        );
    }
}

/// <summary>A scan's top gene across its outcomes, the strongest first.</summary>
internal sealed class OutcomesChart : ChartKind<ScanResult>
{
    private const int MostOutcomes = 40;

    public override string Name => "outcomes";

    public override int Rank => -2;

    protected override bool Suits(ScanResult value) => value.HasOutcomes && value.Tested.Count > 0;

    protected override Figure Draw(ScanResult value)
    {
        string set = value.Tested[0].Set;
        ScanRow[] rows = [.. value.WholeSets.Where(row => row.Set == set).OrderBy(row => row.Log10P ?? 1)];
        double threshold = 0.05 / rows.Count(row => row.IsTested);
        ForestLine LineOf(ScanRow row)
        {
            ScanRow best = value.BestMaskOf(row);
            string name = best == row ? row.Outcome! : $"{row.Outcome} ({best.MaskName})";
            return ForestLine.Of(name, row, best) with { IsMarked = row.PValue <= threshold };
        }
        return Forest.Of(
            $"{set} across outcomes"
                + (value.HasMasks ? ", with the best mask's effect" : "")
                + (rows.Length > MostOutcomes ? $" (the strongest {MostOutcomes} of {rows.Length})" : ""),
            "Orange: p ≤ 5% ÷ outcomes.",
            [.. rows.Take(MostOutcomes).Select(LineOf)]
        );
    }
}
