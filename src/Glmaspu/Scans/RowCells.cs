using Glmaspu.Data;
using Glmaspu.SetTests;

namespace Glmaspu.Scans;

/// <summary>The cells of one row while it is being filled.</summary>
internal sealed class RowCells
{
    private readonly Dictionary<string, string?> _cells;
    private readonly List<string> _warnings = [];

    public RowCells(NamedSet set, string? outcome, int? subjects) =>
        _cells = new()
        {
            [ScanColumns.Set] = set.Name,
            [ScanColumns.Chromosome] = set.Chromosome,
            [ScanColumns.Start] = ScanRow.Format(set.Start),
            [ScanColumns.End] = ScanRow.Format(set.End),
            [ScanColumns.Variables] = "0",
            [ScanColumns.N] = FormatSubjects(subjects),
            [ScanColumns.Outcome] = outcome,
        };

    public string? this[string column]
    {
        get => _cells.GetValueOrDefault(column);
        set => _cells[column] = value;
    }

    /// <summary>The first test's result.</summary>
    public void Fill(TestResult result)
    {
        FillPValue(result.Overall, result.Variables, result);
        this[ScanColumns.Best] = result.Best.Name;
        if (this[ScanColumns.Mask] is null)
            this[ScanColumns.TopVariables] = TopVariables.Cell(result.Scores, result.PValue);
        foreach (TestComponent component in result.Components)
            this[ScanColumns.OfComponent(component.Name)] = ScanRow.Format(component.PValue);
        if (result.Burden is { } burden)
            Fill(burden);
        if (result.ByCohort is { } effects)
            CohortColumns.Fill(this, effects);
        _warnings.AddRange(result.Warnings);
    }

    /// <summary>The first test's combined row. It has no effect, since that of the best mask would be biased by the choice.</summary>
    public void Fill(MaskResults masks)
    {
        FillPValue(masks.Combined, masks.Variables, masks.Best!.Result!);
        this[ScanColumns.Best] = masks.Best.Members.Name;
        this[ScanColumns.TopVariables] = TopVariables.Cell(
            masks.Rows.SelectMany(row => row.Result?.Scores ?? []),
            masks.Combined.PValue
        );
        _warnings.AddRange(masks.Warnings);
    }

    public void FillOther(SetTest test, TestComponent pValue, IEnumerable<string> warnings)
    {
        string[] columns = ScanColumns.OfOtherTest(test.Name);
        (this[columns[0]], this[columns[1]]) = (ScanRow.Format(pValue.PValue), ScanRow.Format(pValue.Log10P));
        _warnings.AddRange(warnings);
    }

    public void Warn(string warning) => _warnings.Add(warning);

    /// <param name="columns">The table's. A cell of another column is left out.</param>
    /// <param name="saidOfAll">Warnings that the scan gives once for all its rows.</param>
    public ScanRow ToRow(ScanColumns columns, IEnumerable<string> saidOfAll)
    {
        string warnings = string.Join(' ', _warnings.Except(saidOfAll));
        this[ScanColumns.Warnings] = warnings.Length > 0 ? warnings : null;
        return new(columns, _cells);
    }

    /// <summary>A GWAS need not say how many it has.</summary>
    private static string? FormatSubjects(int? subjects) => subjects > 0 ? ScanRow.Format(subjects) : null;

    private void FillPValue(TestComponent pValue, int variables, TestResult best)
    {
        this[ScanColumns.Status] = ScanRow.Ok;
        this[ScanColumns.Variables] = ScanRow.Format(variables);
        this[ScanColumns.N] = FormatSubjects(best.N);
        this[ScanColumns.P] = ScanRow.Format(pValue.PValue);
        this[ScanColumns.Log10P] = ScanRow.Format(pValue.Log10P);
        this[ScanColumns.Method] = OptionNames.Of(best.Method);
        this[ScanColumns.RelativeError] = ScanRow.Format(
            pValue.RelativeError is double error ? Math.Round(error, 4) : null
        );
        this[ScanColumns.IsBound] = pValue.IsBound ? "TRUE" : "FALSE";
        this[ScanColumns.TopVariable] = best.Top.Name;
    }

    private void Fill(BurdenEffect burden)
    {
        this[ScanColumns.Measure] = burden.Measure;
        this[ScanColumns.Effect] = ScanRow.Format(burden.Estimate);
        this[ScanColumns.Lower] = ScanRow.Format(burden.Lower);
        this[ScanColumns.Upper] = ScanRow.Format(burden.Upper);
        this[ScanColumns.StandardError] = ScanRow.Format(burden.StandardError);
        this[ScanColumns.Carriers] = ScanRow.Format(burden.Carriers);
        this[ScanColumns.CaseCarriers] = ScanRow.Format(burden.CaseCarriers);
        this[ScanColumns.ControlCarriers] = ScanRow.Format(burden.ControlCarriers);
        this[ScanColumns.AlleleCount] = ScanRow.Format(burden.AlleleCount);
    }
}
