using System.Globalization;
using System.Text;

namespace Glmaspu.Data;

/// <summary>What there is to say about a model or a result, once for every way of showing it. All of it is plain text.</summary>
/// <param name="Headline">The answer.</param>
/// <param name="Facts">Sentences that qualify it.</param>
/// <param name="Table">A header row, then the rows.</param>
/// <param name="Warnings">What to know before trusting it.</param>
internal sealed record Summary(
    string Headline,
    IReadOnlyList<string> Facts,
    IReadOnlyList<string[]> Table,
    IReadOnlyList<string> Warnings
)
{
    /// <summary>The machinery, which comes last and is folded away on a page.</summary>
    public Summary? Details { get; init; }

    public static string Number(double value) =>
        double.IsNaN(value) ? "NA" : value.ToString("g5", CultureInfo.InvariantCulture);

    /// <summary>Three digits of a p-value, from its logarithm so that it cannot underflow.</summary>
    public static string PValue(double log10P)
    {
        if (log10P >= -3)
            return Math.Pow(10, log10P).ToString("g3", CultureInfo.InvariantCulture);
        double exponent = Math.Floor(log10P),
            digits = Math.Round(Math.Pow(10, log10P - exponent), 2);
        return digits >= 10
            ? FormattableString.Invariant($"1e{exponent + 1}")
            : FormattableString.Invariant($"{digits}e{exponent}");
    }

    public static string Count(long count, string noun) =>
        FormattableString.Invariant($"{count:N0} {noun}{(count == 1 ? "" : "s")}");

    public string ToText(bool withWarnings = true)
    {
        StringBuilder text = new StringBuilder().AppendLine(Headline);
        foreach (string fact in Facts)
            text.AppendLine(fact);
        if (Table.Count > 1)
        {
            text.AppendLine();
            int[] widths = [.. Table[0].Select((_, column) => Table.Max(row => row[column].Length))];
            foreach (string[] row in Table)
                text.AppendLine(
                    string.Join(
                            "  ",
                            row.Select(
                                (cell, column) =>
                                    column == 0 ? cell.PadRight(widths[column]) : cell.PadLeft(widths[column])
                            )
                        )
                        .TrimEnd()
                );
        }
        if (Details is not null)
            text.AppendLine().AppendLine(Details.ToText());
        foreach (string warning in withWarnings ? Warnings : [])
            text.Append("Warning: ").AppendLine(warning);
        return text.ToString().TrimEnd();
    }
}
