using Glmaspu.Data;

namespace Glmaspu.Genetics;

/// <summary>The text above the records of a VCF or BCF file.</summary>
internal sealed class VcfHeader
{
    public const int FixedFields = 9;

    public VcfHeader(string path, IReadOnlyList<string> lines)
    {
        Lines = [.. lines.Where(line => line.StartsWith("##", StringComparison.Ordinal))];
        string columns = lines.FirstOrDefault(line => line.StartsWith("#CHROM", StringComparison.Ordinal))
            ?? throw new GlmaspuException(
                $"'{path}' has no #CHROM line before its records, so it is not a VCF file. Save it as UTF-8, with tabs between fields and LF or CRLF line ends."
            );
        string[] fields = columns.TrimEnd().Split('\t');
        if (fields.Length <= FixedFields || fields[FixedFields - 1] != "FORMAT")
            throw new GlmaspuException(
                $"'{path}' has no samples: its #CHROM line needs FORMAT and sample columns, separated by tabs. A sites-only VCF cannot be tested."
            );
        Samples = new SampleIds($"'{path}'", [.. fields[FixedFields..].Select(id => Cell.Compose(id.Trim()))]);
    }

    /// <summary>The lines that start with ##.</summary>
    public IReadOnlyList<string> Lines { get; }

    public SampleIds Samples { get; }

    /// <summary>The names that BCF refers to by number: in order of first mention, unless a line gives its own IDX.</summary>
    /// <param name="kinds">The kinds of line that share the numbers, such as <c>##contig=</c>.</param>
    /// <param name="first">A name that has the number 0 even without a line.</param>
    public Dictionary<string, int> Numbers(string[] kinds, string? first = null)
    {
        Dictionary<string, int> numbers = first is null ? [] : new() { [first] = 0 };
        int next = numbers.Count;
        foreach (string line in Lines.Where(line => kinds.Any(kind => line.StartsWith(kind, StringComparison.Ordinal))))
        {
            Dictionary<string, string> fields = FieldsOf(line);
            int number = int.TryParse(fields.GetValueOrDefault("IDX"), out int given) ? given : next;
            if (fields.TryGetValue("ID", out string? id) && numbers.TryAdd(id, number))
                next = Math.Max(next, number + 1);
        }
        return numbers;
    }

    /// <summary>The keys and values between a line's angle brackets. A quoted description can hold anything.</summary>
    private static Dictionary<string, string> FieldsOf(string line)
    {
        Dictionary<string, string> fields = [];
        bool quoted = false;
        for (int start = line.IndexOf('<') + 1, at = start; at < line.Length; at++)
        {
            if (quoted && line[at] == '\\')
                at++;
            else if (line[at] == '"')
                quoted = !quoted;
            else if (!quoted && line[at] is ',' or '>')
            {
                if (line[start..at].Split('=', 2, StringSplitOptions.TrimEntries) is [var key, var value])
                    fields.TryAdd(key, value);
                start = at + 1;
            }
        }
        return fields;
    }
}
