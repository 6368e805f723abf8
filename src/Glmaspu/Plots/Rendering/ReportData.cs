using System.Text;
using System.Text.Json;
using Glmaspu.Scans;

namespace Glmaspu.Plots;

/// <summary>A scan as the JSON that its report reads. The writer escapes '&lt;', so no name can end the script that holds it.</summary>
internal static class ReportData
{
    private static readonly string[] OfMasks =
    [
        ScanColumns.Mask,
        ScanColumns.MaxMaf,
        ScanColumns.Variables,
        ScanColumns.Log10P,
        ScanColumns.IsBound,
        ScanColumns.Measure,
        ScanColumns.Effect,
        ScanColumns.Lower,
        ScanColumns.Upper,
        ScanColumns.Carriers,
        ScanColumns.CaseCarriers,
    ];

    /// <summary>Columns that repeat others, or that the page does not show.</summary>
    private static readonly string[] LeftOut =
    [
        ScanColumns.P,
        ScanColumns.Holm,
        ScanColumns.Mask,
        ScanColumns.MaxMaf,
        ScanColumns.StandardError,
        ScanColumns.ControlCarriers,
        ScanColumns.TopVariables,
    ];

    public static string Of(ScanResult scan)
    {
        string[] columns = [.. scan.Columns.Names.Except(LeftOut)];
        using var stream = new MemoryStream();
        using (var json = new Utf8JsonWriter(stream))
        {
            json.WriteStartObject();
            json.WriteString("test", scan.Test);
            WriteTexts(json, "columns", columns);
            WriteTexts(json, "maskColumns", OfMasks);
            WriteTexts(json, "components", columns.Where(IsComponent));
            WriteSets(json, scan, columns);
            WriteCharts(json, scan);
            json.WriteEndObject();
        }
        return Encoding.UTF8.GetString(stream.ToArray());
    }

    /// <summary>For each set its cells, its masks and its strongest variables. The tested come first, in the order of the charts' points.</summary>
    private static void WriteSets(Utf8JsonWriter json, ScanResult scan, string[] columns)
    {
        Dictionary<ScanRow, ScanRow[]> masks = scan
            .Rows.Chunk(Math.Max(1, scan.Rows.Count / Math.Max(1, scan.WholeSets.Length)))
            .ToDictionary(rows => rows[^1], rows => rows[..^1]);
        json.WriteStartArray("sets");
        foreach (ScanRow set in scan.Tested.Concat(scan.WholeSets.Where(row => !row.IsTested)))
        {
            json.WriteStartArray();
            // Under masks, the components are those of the best one.
            ScanRow best = Array.Find(masks[set], mask => mask.MaskName == set[ScanColumns.Best]) ?? set;
            WriteCells(json, columns, column => IsComponent(column) ? best[column] : set[column]);
            json.WriteStartArray();
            foreach (ScanRow mask in masks[set])
                WriteCells(json, mask.IsTested ? OfMasks : OfMasks[..2], column => mask[column]);
            json.WriteEndArray();
            json.WriteStartArray();
            foreach (string[] variable in TopVariables.Parse(set[ScanColumns.TopVariables]))
                WriteTexts(json, null, variable);
            json.WriteEndArray();
            json.WriteEndArray();
        }
        json.WriteEndArray();
    }

    /// <summary>A Manhattan and a QQ plot of all sets, and then of each outcome.</summary>
    private static void WriteCharts(Utf8JsonWriter json, ScanResult scan)
    {
        json.WriteStartArray("charts");
        IEnumerable<string?> outcomes = scan.Tested.Select(row => row.Outcome).Prepend(null).Distinct();
        foreach (string? outcome in scan.Tested.Count == 0 ? [] : outcomes)
        {
            ScanResult part = outcome is null ? scan : scan.Narrowed(null, outcome);
            json.WriteStartObject();
            json.WriteString("outcome", outcome ?? "");
            foreach (string kind in new[] { "manhattan", "qq" })
            {
                json.WritePropertyName(kind);
                json.WriteRawValue(ChartHtml.FigureJson(ChartKind.Draw(part, kind)));
            }
            json.WriteEndObject();
        }
        json.WriteEndArray();
    }

    private static bool IsComponent(string column) =>
        column.StartsWith(ScanColumns.OfComponent(""), StringComparison.Ordinal)
        && !ScanColumns.Leading.Contains(column);

    private static void WriteCells(Utf8JsonWriter json, string[] columns, Func<string, string?> cellOf)
    {
        json.WriteStartArray();
        foreach (string column in columns)
        {
            string? cell = cellOf(column);
            // Five digits are more than the page shows, but a position and a logarithm need them all.
            if (
                !ScanColumns.HoldsText(column)
                && cell is not null
                && Data.ColumnValues.Parse(cell) is double number
                && double.IsFinite(number)
            )
                json.WriteRawValue(
                    double.IsInteger(number) || column == ScanColumns.Log10P ? cell : Data.Summary.Number(number),
                    skipInputValidation: true
                );
            else
                json.WriteStringValue(cell);
        }
        json.WriteEndArray();
    }

    private static void WriteTexts(Utf8JsonWriter json, string? name, IEnumerable<string> texts)
    {
        if (name is not null)
            json.WritePropertyName(name);
        json.WriteStartArray();
        foreach (string text in texts)
            json.WriteStringValue(text);
        json.WriteEndArray();
    }
}
