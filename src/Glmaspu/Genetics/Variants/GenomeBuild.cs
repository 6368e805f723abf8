using System.Text.RegularExpressions;

namespace Glmaspu.Genetics;

/// <summary>The human genome build that a file seems to use.</summary>
/// <param name="Name">Such as GRCh37.</param>
/// <param name="Path">The file.</param>
/// <param name="Sign">What in it shows the build.</param>
internal sealed partial record GenomeBuild(string Name, string Path, string Sign)
{
    private const string Grch37 = "GRCh37";
    private const string Grch38 = "GRCh38";

    private static readonly Dictionary<string, (long Grch37, long Grch38)> Lengths = new()
    {
        ["1"] = (249250621, 248956422),
        ["2"] = (243199373, 242193529),
        ["3"] = (198022430, 198295559),
        ["4"] = (191154276, 190214555),
        ["5"] = (180915260, 181538259),
        ["6"] = (171115067, 170805979),
        ["7"] = (159138663, 159345973),
        ["8"] = (146364022, 145138636),
        ["9"] = (141213431, 138394717),
        ["10"] = (135534747, 133797422),
        ["11"] = (135006516, 135086622),
        ["12"] = (133851895, 133275309),
        ["13"] = (115169878, 114364328),
        ["14"] = (107349540, 107043718),
        ["15"] = (102531392, 101991189),
        ["16"] = (90354753, 90338345),
        ["17"] = (81195210, 83257441),
        ["18"] = (78077248, 80373285),
        ["19"] = (59128983, 58617616),
        ["20"] = (63025520, 64444167),
        ["21"] = (48129895, 46709983),
        ["22"] = (51304566, 50818468),
        ["X"] = (155270560, 156040895),
        ["Y"] = (59373566, 57227415),
    };

    /// <summary>The build by the surest sign that there is; null if there is none.</summary>
    /// <param name="path">The file.</param>
    /// <param name="header">Its comment or header lines.</param>
    /// <param name="positions">Positions in it, of which the last on each chromosome is enough.</param>
    public static GenomeBuild? Of(
        string path,
        IReadOnlyList<string> header,
        IEnumerable<(string Chromosome, long Position)> positions
    )
    {
        // Contig lengths spare reading the positions.
        if (Only(header.Select(ByContigLength)) is { } byLengths)
            return new GenomeBuild(byLengths, path, "its contig lengths");
        (string? Name, string Sign)[] signs =
        [
            (Only(positions.Select(ByPosition)), "positions past the other build's chromosome ends"),
            (Only(header.Where(line => BuildLine().IsMatch(line)).SelectMany(Mentioned)), "its header"),
            (Only(Mentioned(System.IO.Path.GetFileName(path))), "its name"),
        ];
        (string? name, string sign) = signs.FirstOrDefault(each => each.Name is not null);
        return name is null ? null : new GenomeBuild(name, path, sign);
    }

    /// <summary>A warning if the two differ.</summary>
    public static string? Conflict(GenomeBuild? sets, GenomeBuild? genotypes) =>
        sets is null || genotypes is null || sets.Name == genotypes.Name
            ? null
            : $"The genome builds seem to differ: '{sets.Path}' is {sets.Name} by {sets.Sign}, but '{genotypes.Path}' is {genotypes.Name} by {genotypes.Sign}. If so, the sets hold the wrong variants: use locations in {genotypes.Name}.";

    private static string? Only(IEnumerable<string?> names) =>
        names.OfType<string>().Distinct().ToArray() is [{ Length: > 0 } only] ? only : null;

    private static string? ByContigLength(string line)
    {
        if (!line.StartsWith("##contig=", StringComparison.Ordinal))
            return null;
        Match contig = ContigLine().Match(line);
        if (!contig.Success || !Lengths.TryGetValue(Chromosomes.Bare(contig.Groups["id"].Value), out var lengths))
            return null;
        long length = long.Parse(contig.Groups["length"].ValueSpan, System.Globalization.CultureInfo.InvariantCulture);
        if (length == lengths.Grch37)
            return Grch37;
        return length == lengths.Grch38 ? Grch38 : null;
    }

    private static string? ByPosition((string Chromosome, long Position) place)
    {
        if (!Lengths.TryGetValue(place.Chromosome, out var lengths))
            return null;
        return (place.Position <= lengths.Grch37, place.Position <= lengths.Grch38) switch
        {
            (true, false) => Grch37,
            (false, true) => Grch38,
            (true, true) => null,
            // Another species, or made-up data. As a second answer, it silences this sign.
            _ => "",
        };
    }

    private static IEnumerable<string> Mentioned(string text) =>
        BuildName()
            .Matches(text)
            .Select(match =>
                match.Groups["number"].Value switch
                {
                    "19" or "37" => Grch37,
                    "38" => Grch38,
                    "18" or "36" => "NCBI36",
                    _ => "T2T-CHM13",
                }
            );

    [GeneratedRegex(@"[<,]ID=(?<id>[^,>]+).*[<,]length=(?<length>[0-9]{1,12})[,>]")]
    private static partial Regex ContigLine();

    /// <summary>Lines that state the build. Others, such as the command of a lift-over, name both.</summary>
    [GeneratedRegex(@"^#[#!]?\s*(reference|assembly|contig|genome|build|description)", RegexOptions.IgnoreCase)]
    private static partial Regex BuildLine();

    [GeneratedRegex(
        @"(?<![a-z0-9])(hg(?<number>18|19|38)|(grch|ncbi|b|build|hs|g1k_v|assembly)_?(?<number>36|37|38)|chm13)(?![0-9])",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex BuildName();
}
