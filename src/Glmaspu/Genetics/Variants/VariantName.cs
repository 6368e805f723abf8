using System.Globalization;
using System.Text.RegularExpressions;
using Glmaspu.Data;

namespace Glmaspu.Genetics;

/// <summary>How well a name fits a variant, the closest first.</summary>
internal enum NameFit
{
    Id,
    Alleles,
    SwappedAlleles,
    Position,
    None,
}

/// <summary>The one rule by which a name in any file or option means a variant.</summary>
/// <param name="Text">The name as it was written.</param>
/// <param name="Chromosome">Null unless the name spells a place, as <c>1:100</c> and <c>chr1_100_A_G</c> do.</param>
/// <param name="Position">Counted from 1.</param>
/// <param name="Alleles">Null unless the name spells them too.</param>
internal sealed partial record VariantName(
    string Text,
    string? Chromosome = null,
    long Position = 0,
    (string Reference, string Alternate)? Alleles = null
)
{
    public static VariantName Parse(string text)
    {
        text = text.Trim();
        Match match = WithAlleles().Match(text);
        if (!match.Success)
            match = WithoutAlleles().Match(text);
        if (!match.Success)
            return new(text);
        long position = long.Parse(match.Groups["position"].ValueSpan, CultureInfo.InvariantCulture);
        var place = new VariantName(text, match.Groups["chromosome"].Value, position);
        return match.Groups["ref"].Success
            ? place with
            {
                Alleles = Trimmed(match.Groups["ref"].Value, match.Groups["alt"].Value),
            }
            : place;
    }

    /// <summary>The alleles in capitals, without the shared end that a record's other alleles can force on them.</summary>
    public static (string Reference, string Alternate) Trimmed(string reference, string alternate)
    {
        (reference, alternate) = (reference.ToUpperInvariant(), alternate.ToUpperInvariant());
        int shared = 0;
        while (
            shared + 1 < Math.Min(reference.Length, alternate.Length)
            && reference[^(shared + 1)] == alternate[^(shared + 1)]
        )
            shared++;
        return (reference[..^shared], alternate[..^shared]);
    }

    /// <summary>Whether the alleles mean the same variant in either order. A:AT is an insertion, and AT:A a deletion.</summary>
    public static bool CanSwap((string Reference, string Alternate) alleles) =>
        alleles.Reference.Length == alleles.Alternate.Length && alleles is not (("-", _) or (_, "-"));

    public NameFit Fit(VariantIdentity variant)
    {
        if (Text == variant.Name || variant.Ids.Contains(Text))
            return NameFit.Id;

        // A numbered name, such as 1:100:A:G#2, tells apart records that are otherwise alike.
        bool isHere =
            Chromosome is not null
            && Position == variant.Position
            && new Chromosomes(variant.Autosomes).Identify(Chromosome).Name == variant.Chromosome;
        if (!isHere || Text.Contains('#') || variant.NeighborIds.Contains(Text))
            return NameFit.None;
        if (Alleles is not { } alleles)
            return NameFit.Position;
        if (alleles == variant.Alleles)
            return NameFit.Alleles;
        bool isSwapped = (alleles.Alternate, alleles.Reference) == variant.Alleles;
        return isSwapped && CanSwap(alleles) && !variant.HasMirror ? NameFit.SwappedAlleles : NameFit.None;
    }

    /// <summary>1:100:A:G, chr1_100_A_G_b38, 1-100-A-G, 1:100_A/G, 1:100A&gt;G and 1:100:A:&lt;DEL&gt;.</summary>
    [GeneratedRegex(
        @"^(?<chromosome>[^\s:]+?)[:_-](?<position>[0-9]{1,10})[:_-]?(?<ref>[A-Za-z]+|[-*.0])[:_/>-](?<alt>[A-Za-z]+|[-*.0]|<[^>]+>|\S*[\[\]]\S*?)(_b3[78])?(#[0-9]+)?$"
    )]
    private static partial Regex WithAlleles();

    /// <summary>1:100 and chr1_100. Without chr, an underscore or a dash is too common in other IDs.</summary>
    [GeneratedRegex(@"^((?<chromosome>[^\s:]+):|(?<chromosome>chr[0-9A-Za-z]+)[_-])(?<position>[0-9]{1,10})$")]
    private static partial Regex WithoutAlleles();
}
