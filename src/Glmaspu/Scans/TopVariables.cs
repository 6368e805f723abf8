using System.Globalization;
using Glmaspu.SetTests;

namespace Glmaspu.Scans;

/// <summary>The cell that lists a set's strongest variables, as <c>name,z,position,allele,count,annotation</c> with semicolons between them.</summary>
internal static class TopVariables
{
    /// <summary>A set that may be a finding lists more, and the others keep the table small.</summary>
    private const double Notable = 1e-3;

    private const int Few = 3;
    private const int Many = 20;

    public static string Cell(IEnumerable<VariableScore> scores, double pValue) =>
        string.Join(';', Lead.Strongest(scores, pValue < Notable ? Many : Few).Select(Entry));

    public static IEnumerable<string[]> Parse(string? cell) =>
        (cell?.Split(';') ?? []).Select(entry => Array.ConvertAll(entry.Split(','), Uri.UnescapeDataString));

    private static string Entry(VariableScore score)
    {
        string?[] fields =
        [
            score.Name,
            (Math.Round(score.Z, 2) + 0.0).ToString(CultureInfo.InvariantCulture),
            ScanRow.Format(score.Locus?.Position),
            score.CountedAllele,
            score.Locus?.Count.ToString("0.#", CultureInfo.InvariantCulture),
            score.Locus?.Annotation,
        ];
        return string.Join(',', fields.Select(Escaped)).TrimEnd(',');
    }

    private static string? Escaped(string? text) =>
        text
            ?.Replace("%", "%25", StringComparison.Ordinal)
            .Replace(",", "%2C", StringComparison.Ordinal)
            .Replace(";", "%3B", StringComparison.Ordinal);
}
