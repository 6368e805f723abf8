namespace Glmaspu.Data;

/// <summary>Wording for messages about names.</summary>
internal static class Spelling
{
    /// <summary>" Did you mean 'x'?" for the nearest candidate, or nothing when none is near.</summary>
    public static string Suggest(string typed, IEnumerable<string> candidates)
    {
        int allowed = Math.Max(2, typed.Length / 3);
        (string? nearest, int distance) = candidates
            .Where(candidate => Math.Abs(candidate.Length - typed.Length) <= allowed)
            .Select(candidate => ((string?)candidate, Distance(typed.ToUpperInvariant(), candidate.ToUpperInvariant())))
            .DefaultIfEmpty((null, int.MaxValue))
            .MinBy(pair => pair.Item2);
        return distance <= allowed && distance < typed.Length ? $" Did you mean '{nearest}'?" : "";
    }

    /// <summary>The first few names, quoted, and a count of the rest.</summary>
    public static string Few(IEnumerable<string> names, int shown = 5)
    {
        string[] all = [.. names];
        string listed = string.Join(", ", all.Take(shown).Select(name => $"'{name}'"));
        return all.Length > shown ? $"{listed} and {all.Length - shown} more" : listed;
    }

    /// <summary>Edits between two words, a swap of neighbours counting as one.</summary>
    private static int Distance(string a, string b)
    {
        int[] older = new int[b.Length + 1],
            previous = [.. Enumerable.Range(0, b.Length + 1)],
            current = new int[b.Length + 1];
        for (int i = 1; i <= a.Length; i++)
        {
            current[0] = i;
            for (int j = 1; j <= b.Length; j++)
            {
                current[j] = Math.Min(
                    Math.Min(previous[j], current[j - 1]) + 1,
                    previous[j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1)
                );
                if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                    current[j] = Math.Min(current[j], older[j - 2] + 1);
            }
            (older, previous, current) = (previous, current, older);
        }
        return previous[b.Length];
    }
}
