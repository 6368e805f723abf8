using System.Net;
using Glmaspu.Data;

namespace Glmaspu.Plots;

/// <summary>Summaries and pages as HTML. Every piece of text is encoded here.</summary>
internal static class Html
{
    private const string Style =
        "<style>.glmaspu p{margin:.2em 0}.glmaspu table{border-collapse:collapse;margin:.6em 0;width:auto;font-variant-numeric:tabular-nums}"
        + ".glmaspu td,.glmaspu th{padding:.15em .8em;text-align:right;border-bottom:1px solid rgba(128,128,128,.3)}.glmaspu td:first-child,.glmaspu th:first-child{text-align:left}"
        + ".glmaspu .warning{border-left:4px solid #E69F00;padding:.1em .6em;margin:.4em 0}.glmaspu summary{cursor:pointer;margin:.4em 0}</style>";

    /// <summary>A click on a heading sorts by its column, as numbers where the cells are numbers; a second click reverses.</summary>
    private const string SortOnClick =
        "var th=event.target.closest('th');if(!th)return;var body=this.nextSibling,sign=th.sign=-(th.sign||-1),"
        + "text=r=>r.cells[th.cellIndex].textContent,number=r=>Number(text(r).replace(/[≤%]/g,''));"
        + "Array.from(body.rows).sort((a,b)=>sign*(number(a)-number(b)||text(a).localeCompare(text(b)))).forEach(r=>body.appendChild(r))";

    public static string Of(Summary summary) =>
        $"{Style}<div class=\"glmaspu\"><p style=\"font-size:1.2em\"><b>{Text(summary.Headline)}</b></p>"
        + string.Concat(summary.Warnings.Select(warning => $"<p class=\"warning\"><b>Warning:</b> {Text(warning)}</p>"))
        + Body(summary)
        + (
            summary.Details is { } details
                ? $"<details><summary>{Text(details.Headline)}</summary>{Body(details)}</details>"
                : ""
        )
        + "</div>";

    public static string Page(string title, string body) =>
        $"<!DOCTYPE html>\n<html lang=\"en\"><head><meta charset=\"utf-8\"><meta name=\"viewport\" content=\"width=device-width\"><meta name=\"color-scheme\" content=\"light dark\"><title>{Text(title)}</title></head>\n"
        + $"<body style=\"font-family:system-ui,sans-serif;max-width:960px;margin:2em auto;padding:0 1em\">{body}</body></html>\n";

    public static string Text(string text) => WebUtility.HtmlEncode(text);

    public static string Paragraphs(string text) =>
        string.Concat(text.Split("\n\n").Select(paragraph => $"<p>{Text(paragraph)}</p>"));

    public static string Table(IReadOnlyList<string[]> rows) =>
        $"<div class=\"glmaspu\" style=\"overflow-x:auto\"><table><thead style=\"cursor:pointer\" title=\"Click to sort\" onclick=\"{Text(SortOnClick)}\">{Row(rows[0], "th")}</thead><tbody>{string.Concat(rows.Skip(1).Select(row => Row(row, "td")))}</tbody></table></div>";

    private static string Body(Summary summary) =>
        string.Concat(summary.Facts.Select(fact => $"<p>{Text(fact)}</p>"))
        + (summary.Table.Count > 1 ? Table(summary.Table) : "");

    private static string Row(string[] cells, string tag) =>
        $"<tr>{string.Concat(cells.Select(cell => $"<{tag}>{Text(cell)}</{tag}>"))}</tr>";
}
