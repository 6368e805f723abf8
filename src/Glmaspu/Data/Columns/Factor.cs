namespace Glmaspu.Data;

/// <summary>Categories: levels in order, the first being the reference, and each subject's level.</summary>
internal sealed record Factor(string[] Levels, int[] Codes)
{
    /// <summary>Orders numbers by value and words alphabetically. Spellings that differ only in case or space are one level.</summary>
    public static Factor Of(string name, string[] texts, ICollection<string> warnings)
    {
        var levels = new List<string>();
        foreach (IGrouping<string, string> same in texts.GroupBy(text => text.Trim(), StringComparer.OrdinalIgnoreCase))
        {
            string[] spellings =
            [
                .. same.CountBy(text => text)
                    .OrderByDescending(pair => pair.Value)
                    .ThenBy(pair => pair.Key, StringComparer.Ordinal)
                    .Select(pair => pair.Key),
            ];
            levels.Add(spellings[0].Trim());
            if (spellings.Length > 1)
                warnings.Add(
                    $"In column '{name}', {Spelling.Few(spellings)} differ only in case or space and were merged as '{levels[^1]}'."
                );
        }
        string[] ordered = levels.All(level => ColumnValues.Parse(level) is not null)
            ? [.. levels.OrderBy(ColumnValues.Parse)]
            : [.. levels.OrderBy(level => level.ToLowerInvariant(), StringComparer.Ordinal)];
        Dictionary<string, int> codes = ordered
            .Index()
            .ToDictionary(level => level.Item, level => level.Index, StringComparer.OrdinalIgnoreCase);
        return new(ordered, [.. texts.Select(text => codes[text.Trim()])]);
    }

    /// <summary>With this level first, and the others in their order.</summary>
    public Factor WithReference(int level)
    {
        int[] order = [.. Enumerable.Range(0, Levels.Length).OrderBy(other => other != level)];
        return new([.. order.Select(old => Levels[old])], [.. Codes.Select(code => Array.IndexOf(order, code))]);
    }

    public double[] Indicator(int level) => [.. Codes.Select(code => code == level ? 1.0 : 0.0)];
}
