using System.Globalization;
using System.Text.RegularExpressions;

namespace Glmaspu.Genetics;

/// <summary>A stretch of a chromosome, counted from 1 and including both ends.</summary>
internal readonly partial record struct Region(string Chromosome, long Start, long End)
{
    public static Region Whole(string chromosome) => new(chromosome, 0, long.MaxValue);

    /// <summary>Parses <c>21</c>, <c>21:100</c> or <c>chr21:1,000-2,000</c>.</summary>
    public static Region Parse(string text)
    {
        Match match = Pattern().Match(text.Trim());
        if (!match.Success)
            throw new GlmaspuException(
                $"'{text}' is not a region. Write it as chromosome:start-end, such as 21:27252861-27543446."
            );
        if (!match.Groups["start"].Success)
            return Whole(match.Groups["chromosome"].Value);
        long Number(string group) =>
            long.Parse(string.Concat(match.Groups[group].Value.Where(char.IsAsciiDigit)), CultureInfo.InvariantCulture);
        var region = new Region(
            match.Groups["chromosome"].Value,
            Number("start"),
            Number(match.Groups["end"].Success ? "end" : "start")
        );
        return region.Start <= region.End
            ? region
            : throw new GlmaspuException($"The region '{text}' ends before it starts. Swap the positions.");
    }

    /// <summary>Regions of one chromosome, in order, with those that overlap made one.</summary>
    public static List<Region> Joined(IEnumerable<Region> regions)
    {
        List<Region> joined = [];
        foreach (Region region in regions.OrderBy(region => region.Start))
        {
            if (joined.Count > 0 && region.Start <= joined[^1].End)
                joined[^1] = joined[^1] with { End = Math.Max(region.End, joined[^1].End) };
            else
                joined.Add(region);
        }
        return joined;
    }

    [GeneratedRegex(
        @"^(?<chromosome>[^\s:]+)(\s*:\s*(?<start>[0-9][0-9,_]{0,15})(\s*(-|–|\.\.)\s*(?<end>[0-9][0-9,_]{0,15}))?)?$"
    )]
    private static partial Regex Pattern();
}
