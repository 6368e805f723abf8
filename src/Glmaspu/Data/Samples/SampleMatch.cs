namespace Glmaspu.Data;

/// <summary>Matches samples by ID, never by position.</summary>
internal static class SampleMatch
{
    /// <summary>For each of <paramref name="wanted"/>, its index in <paramref name="available"/>, or -1.</summary>
    /// <remarks>
    /// Family IDs count when both sides have them, unless one side's are only a filler (all 0, or copies of the IID).
    /// If nothing matches, <c>FID_IID</c> is tried, which is how PLINK names samples in a VCF.
    /// </remarks>
    public static int[] Find(SampleIds wanted, SampleIds available, bool mayBeNone = false)
    {
        bool useFamilies = HasFamilies(wanted) && HasFamilies(available);
        string?[] left = Keys(wanted, useFamilies ? " " : null),
            right = Keys(available, useFamilies ? " " : null);
        int[] found = Find(wanted.Source, left, available.Source, right, out bool matched);
        if (!matched && (wanted.Families is null || available.Families is null))
        {
            (string?[] joinedLeft, string?[] joinedRight) = (Keys(wanted, "_"), Keys(available, "_"));
            if (Overlap(joinedLeft, joinedRight))
                found = Find(wanted.Source, joinedLeft, available.Source, joinedRight, out matched);
        }
        if (matched || mayBeNone)
            return found;

        string sides = Sides(wanted.Source, left, available.Source, right);
        string remedy =
            useFamilies && Overlap(wanted.Individuals, available.Individuals)
                ? "The IIDs match but the FIDs do not: correct the FID column, or remove it to match by IID alone."
                : "IDs are compared as text, so '007' is not '7'. Correct them, or give the ID column.";
        throw new GlmaspuException($"No sample of {wanted.Source} is in {available.Source}. {sides} {remedy}");
    }

    /// <summary>A warning about unmatched samples that would match but for case, leading zeros or the family ID; null if there are none.</summary>
    public static string? NearMisses(SampleIds wanted, SampleIds available, int[] found)
    {
        static string Loose(string id) => id.TrimStart('0').ToUpperInvariant();
        if (!found.Contains(-1))
            return null;
        HashSet<int> taken = [.. found];
        HashSet<string> free =
        [
            .. available.Individuals.Where((_, i) => !taken.Contains(i)).OfType<string>().Select(Loose),
        ];
        string[] near =
        [
            .. wanted.Individuals.Where((_, i) => found[i] < 0).OfType<string>().Where(id => free.Contains(Loose(id))),
        ];
        return near.Length == 0
            ? null
            : $"Left out, since their IDs differ from those in {available.Source} in case, leading zeros or FID: {Spelling.Few(near)}. Correct the IDs if they are the same samples.";
    }

    private static bool HasFamilies(SampleIds ids) =>
        ids.Families is { } families
        && families.Any(family => family is not (null or "0"))
        && !families.SequenceEqual(ids.Individuals);

    private static string?[] Keys(SampleIds ids, string? joiner) =>
        joiner is null || ids.Families is not { } families
            ? ids.Individuals
            : [.. ids.Individuals.Select((id, i) => id is null ? null : $"{families[i] ?? "0"}{joiner}{id}")];

    private static bool Overlap(string?[] left, string?[] right) => left.OfType<string>().Intersect(right).Any();

    private static string Sides(string leftSource, string?[] left, string rightSource, string?[] right) =>
        $"IDs in {leftSource}: {Spelling.Few(left.OfType<string>(), 3)}. IDs in {rightSource}: {Spelling.Few(right.OfType<string>(), 3)}.";

    /// <summary>Repeated keys are an error only if any match, since otherwise other keys are tried.</summary>
    private static int[] Find(string leftSource, string?[] left, string rightSource, string?[] right, out bool matched)
    {
        Dictionary<string, int> index = Index(right, out List<string> repeatedRight);
        int[] found = Array.ConvertAll(left, key => key is null ? -1 : index.GetValueOrDefault(key, -1));
        matched = found.AsSpan().ContainsAnyExcept(-1);
        Index(left, out List<string> repeatedLeft);
        (string source, List<string> repeated) =
            repeatedLeft.Count > 0 ? (leftSource, repeatedLeft) : (rightSource, repeatedRight);
        if (matched && repeated.Count > 0)
            throw new GlmaspuException(
                $"Sample IDs are duplicated in {source}: {Spelling.Few(repeated.Distinct())}. Keep one row per sample, or give FID and IID on both sides. {Sides(leftSource, left, rightSource, right)}"
            );
        return found;
    }

    private static Dictionary<string, int> Index(string?[] keys, out List<string> repeated)
    {
        var index = new Dictionary<string, int>(keys.Length);
        repeated = [];
        for (int i = 0; i < keys.Length; i++)
        {
            if (keys[i] is { } key && !index.TryAdd(key, i))
                repeated.Add(key);
        }
        return index;
    }
}
