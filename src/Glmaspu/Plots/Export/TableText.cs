using System.Globalization;
using System.Text.RegularExpressions;
using Glmaspu.Data;
using Microsoft.Data.Analysis;

namespace Glmaspu.Plots;

/// <summary>A table as text. CSV keeps every digit; Markdown and LaTeX are for reading, and keep five.</summary>
internal static partial class TableText
{
    private const string Missing = "NA";

    public static string For(DataFrame table, string path) =>
        Path.GetExtension(path).ToLowerInvariant() switch
        {
            ".csv" => Delimited(table, ','),
            ".tsv" => Delimited(table, '\t'),
            ".md" => Markdown(table),
            ".tex" => Latex(table),
            _ => throw new GlmaspuException(
                $"A table cannot be saved as '{path}'. End the name with .csv, .tsv, .md or .tex."
            ),
        };

    /// <summary>Text that a spreadsheet would run as a formula gets an apostrophe in front.</summary>
    public static string Delimited(DataFrame table, char separator)
    {
        string Field(string text)
        {
            text = text.TrimStart() is ['=' or '+' or '-' or '@', ..] ? "'" + text : text;
            return text.AsSpan().IndexOfAny([separator, ';', '"', '\r', '\n']) >= 0
                ? $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\""
                : text;
        }
        return string.Concat(
            Rows(table, Field, number => Convert.ToString(number, CultureInfo.InvariantCulture)!)
                .Select(cells => string.Join(separator, cells) + "\n")
        );
    }

    public static string Markdown(DataFrame table)
    {
        string[] lines =
        [
            .. Rows(table, text => MarkdownSign().Replace(text.ReplaceLineEndings(" "), @"\$0"), Short)
                .Select(cells => $"| {string.Join(" | ", cells)} |\n"),
        ];
        return $"{lines[0]}|{string.Concat(table.Columns.Select(column => column.IsNumericColumn() ? "--:|" : "---|"))}\n{string.Concat(lines.Skip(1))}";
    }

    /// <summary>A tabular that needs no package.</summary>
    public static string Latex(DataFrame table)
    {
        static string Text(string text) =>
            LatexSign()
                .Replace(text.ReplaceLineEndings(" "), sign => sign.Value switch
                    {
                        "\\" => @"\textbackslash{}",
                        "~" => @"\textasciitilde{}",
                        "^" => @"\textasciicircum{}",
                        "<" or ">" or "|" => $"${sign.Value}$",
                        "[" or "*" => $"{{{sign.Value}}}",
                        _ => @"\" + sign.Value,
                    });
        static string Number(object number) =>
            Short(number).Split('e') is [string digits, string exponent]
                ? $@"${digits} \times 10^{{{int.Parse(exponent, CultureInfo.InvariantCulture)}}}$"
                : $"${Short(number)}$";
        string[] lines = [.. Rows(table, Text, Number).Select(cells => $"{string.Join(" & ", cells)} \\\\\n")];
        return $"\\begin{{tabular}}{{{string.Concat(table.Columns.Select(column => column.IsNumericColumn() ? 'r' : 'l'))}}}\n\\hline\n{lines[0]}\\hline\n{string.Concat(lines.Skip(1))}\\hline\n\\end{{tabular}}\n";
    }

    /// <summary>A whole number in full, and any other to five digits.</summary>
    public static string Short(object value) =>
        value switch
        {
            double
            or float
            or decimal
                when Convert.ToDouble(value, CultureInfo.InvariantCulture) is double number
                    && (!double.IsInteger(number) || Math.Abs(number) >= 1e15) => Summary.Number(number),
            _ => FormattableString.Invariant($"{value}"),
        };

    private static IEnumerable<IEnumerable<string>> Rows(
        DataFrame table,
        Func<string, string> text,
        Func<object, string> number
    ) =>
        table
            .Rows.Select(row =>
                row.Select(
                    (cell, column) =>
                        cell switch
                        {
                            null or double.NaN or float.NaN => Missing,
                            bool truth => truth ? "TRUE" : "FALSE",
                            _ => table.Columns[column].IsNumericColumn()
                                ? number(cell)
                                : text(FormattableString.Invariant($"{cell}")),
                        }
                )
            )
            .Prepend(table.Columns.Select(column => text(column.Name)));

    [GeneratedRegex(@"[\\`*_\[\]<>|&~$]")]
    private static partial Regex MarkdownSign();

    [GeneratedRegex(@"[\\{}$&#%_~^<>|\[*]")]
    private static partial Regex LatexSign();
}
