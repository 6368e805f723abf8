namespace Glmaspu.Genetics;

/// <summary>How two alleles from another study fit a variant.</summary>
/// <param name="IsSwapped">Whether the first of them is the variant's reference.</param>
/// <param name="IsFlipped">Whether they are spelled on the other strand.</param>
internal readonly record struct AlleleFit(bool IsSwapped, bool IsFlipped)
{
    /// <summary>Frequencies that are further apart than this disagree.</summary>
    public const double MostFrequencyGap = 0.2;

    /// <summary>With a minor allele this common, a frequency cannot tell the two apart.</summary>
    public const double UnclearFrequency = 0.4;

    /// <summary>A study with fewer flips than this share of its other variants is on the same strand.</summary>
    public const double RareFlips = 0.001;

    /// <summary>Null if they are another variant's.</summary>
    /// <param name="first">In capitals.</param>
    /// <param name="second">In capitals; empty if it is not known.</param>
    /// <param name="variant">Without a shared end.</param>
    public static AlleleFit? Of(string first, string second, (string Reference, string Alternate) variant)
    {
        if (second.Length > 0)
            (first, second) = VariantName.Trimmed(first, second);
        if (Order(first, second, variant) is bool isSwapped)
            return new(isSwapped, IsFlipped: false);
        if (IsIndel(variant))
        {
            // Older studies write I for the longer allele, and D for the shorter.
            bool isCoded = (first, second) is ("I", "D" or "") or ("D", "I" or "");
            return isCoded ? new(first == "I" == variant.Reference.Length > variant.Alternate.Length, false) : null;
        }
        return Order(Complement(first), Complement(second), variant) is bool isReversed ? new(isReversed, true) : null;
    }

    public static bool IsIndel((string Reference, string Alternate) alleles) => !VariantName.CanSwap(alleles);

    /// <summary>A/T or C/G, whose alleles on the other strand are the same two, swapped.</summary>
    public static bool IsPalindromic((string Reference, string Alternate) alleles) =>
        alleles is ("A", "T") or ("T", "A") or ("C", "G") or ("G", "C");

    /// <summary>Whether an A/T or C/G variant is on the other strand; null if that cannot be told.</summary>
    /// <param name="own">The frequency of an allele as the study spells it; NaN if it is not known.</param>
    /// <param name="other">That of the same spelling in the reference.</param>
    /// <param name="mixesStrands">Whether some of the study's other variants are on the other strand.</param>
    public static bool? IsOnOtherStrand(double own, double other, bool mixesStrands)
    {
        bool isClear = Math.Max(Math.Min(own, 1 - own), Math.Min(other, 1 - other)) < UnclearFrequency;
        bool isOpposite = own < 0.5 != other < 0.5;
        if (mixesStrands)
            return isClear ? isOpposite : null;
        return isClear && isOpposite ? null : false;
    }

    private static bool? Order(string first, string second, (string Reference, string Alternate) variant) =>
        first == variant.Alternate && (second.Length == 0 || second == variant.Reference) ? false
        : first == variant.Reference && (second.Length == 0 || second == variant.Alternate) ? true
        : null;

    public static string Complement(string allele) => string.Create(allele.Length, allele, (bases, forward) =>
        {
            for (int k = 0; k < bases.Length; k++)
                bases[k] = "ACGT".IndexOf(forward[^(k + 1)]) is >= 0 and int at ? "TGCA"[at] : '?';
        });
}
