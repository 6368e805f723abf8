using System.Text;

namespace Glmaspu.Data;

/// <summary>Finds what separates the fields of a text table. A space stands for any run of spaces and tabs.</summary>
internal static class Separators
{
    /// <summary>The rarer a character is inside a cell, the earlier it comes.</summary>
    private const string Candidates = "\t;,| ";

    public static RowReader Open(InputFile file, char separator) =>
        separator switch
        {
            ' ' => new SpacedRows(file.OpenText()),
            '\t' or ',' or ';' or '|' or ':' => new DelimitedRows(file.OpenText(), separator, file.Path),
            _ => throw new GlmaspuException(
                $"'{separator}' cannot separate fields. Use a comma, semicolon, colon, bar, tab or space."
            ),
        };

    public static char Detect(InputFile file)
    {
        string[] lines = FirstLines(file);
        if (lines is [['s' or 'S', 'e' or 'E', 'p' or 'P', '=', char declared], ..])
            return declared;
        if (lines.Any(line => !line.StartsWith('#')))
            lines =
            [
                .. lines.Where(line =>
                    !line.StartsWith('#') || SampleIds.IsPlinkName(line.Split(Candidates.ToCharArray())[0])
                ),
            ];

        string[][] words = [.. lines.Select(line => line.Split([' ', '\t'], StringSplitOptions.RemoveEmptyEntries))];
        int Holding(char separator) => lines.Count(line => line.Contains(separator));
        bool Splits(char separator) =>
            Holding(separator) * 2 > lines.Length || (Holding(separator) >= 2 && lines[^1].Contains(separator));
        bool commasAreDecimal = words.All(row =>
            row.All(word => !word.Contains(',') || NumberText.HasDecimalComma(word))
        );

        char[] splitting =
        [
            .. Candidates[..^1].Where(separator => Splits(separator) && !(separator == ',' && commasAreDecimal)),
        ];
        if (splitting.Length == 0)
        {
            // A lone row that is short must show as ragged, so a separator in the first line counts.
            if (lines.Length == 2 && Candidates[..^1].FirstOrDefault(lines[0].Contains) is not '\0' and char inHeader)
                return inHeader;
            return words.Count(row => row.Length > 1) * 2 > words.Length ? ' ' : '\t';
        }

        // A separator that the header lacks, such as the semicolon of a list in a cell, is in fewer lines.
        char best = splitting.MaxBy(separator =>
            Holding(separator) - (separator == ',' && splitting.Length > 1 ? TitleLines(lines, splitting[0]) : 0)
        );
        bool mixesTabsAndSpaces =
            best == '\t'
            && words.All(row => row.Length == words[0].Length)
            && (
                lines.Select(line => line.TrimEnd().Count('\t')).Distinct().Count() > 1
                || lines[0].Split('\t')[0].Trim().Split(' ') is [var first, _, ..] && SampleIds.IsPlinkName(first)
            );
        return mixesTabsAndSpaces ? ' ' : best;
    }

    /// <summary>The lines above a header that <paramref name="separator"/> splits: their commas are prose.</summary>
    private static int TitleLines(string[] lines, char separator)
    {
        int first = Array.FindIndex(lines, line => line.Contains(separator));
        return lines[first].Split([separator, ',']).Any(cell => NumberText.TryParse(cell.AsSpan().Trim(), '.', out _))
            ? 0
            : first;
    }

    /// <summary>The start of the first lines that are not blank, with quoted text replaced by a letter.</summary>
    private static string[] FirstLines(InputFile file)
    {
        const int LineCount = 60,
            LineLength = 2000,
            Characters = 1 << 21;
        using TextReader text = file.OpenText();
        List<string> lines = [];
        var line = new StringBuilder();
        bool quoted = false;
        for (int read = 0, previous = '\n'; lines.Count < LineCount && (read < Characters || lines.Count < 3); read++)
        {
            int next = text.Read();
            if (next < 0 || (next is '\n' or '\r' && !quoted))
            {
                if (!string.IsNullOrWhiteSpace(line.ToString()))
                    lines.Add(line.ToString());
                line.Clear();
                if (next < 0)
                    break;
            }
            else if (next == '"' && (quoted || previous is '"' or '\n' or '\r' || Candidates.Contains((char)previous)))
            {
                quoted = !quoted;
                line.Append(line.Length < LineLength ? "q" : "");
            }
            else if (!quoted && line.Length < LineLength)
            {
                line.Append((char)next);
            }
            previous = next;
        }
        return [.. lines];
    }
}
