using System.Globalization;

namespace Glmaspu.Genetics;

/// <summary>Who carries one copy of a variant rather than two.</summary>
internal enum Inheritance : byte
{
    /// <summary>Two copies in everyone, as on autosomes and in the pseudoautosomal regions.</summary>
    Diploid,
    X,
    Y,
    Mitochondrial,
}

/// <summary>Gives the spellings of a chromosome one name: <c>chr1</c> is <c>1</c>, and in humans <c>23</c> is <c>X</c>.</summary>
internal sealed class Chromosomes(int autosomes)
{
    public int Autosomes => autosomes;

    /// <summary>The name without <c>chr</c> and leading zeros.</summary>
    public static string Bare(string name)
    {
        name = name.Length > 3 && name.StartsWith("chr", StringComparison.OrdinalIgnoreCase) ? name[3..] : name;
        if (name.StartsWith("NC_0", StringComparison.Ordinal))
            return HumanAccession(name) ?? name;
        return NumberOf(name)?.ToString(CultureInfo.InvariantCulture) ?? name;
    }

    /// <summary>The pseudoautosomal regions are part of X, as they are in VCF files and gene lists.</summary>
    public (string Name, Inheritance Inheritance) Identify(string name)
    {
        name = Bare(name);
        return (NumberOf(name) - autosomes, name.ToUpperInvariant()) switch
        {
            (1, _) or (_, "X" or "0X") => ("X", Inheritance.X),
            (2, _) or (_, "Y" or "0Y") => ("Y", Inheritance.Y),
            (3, _) or (_, "XY" or "PAR1" or "PAR2") => ("X", Inheritance.Diploid),
            (4, _) or (_, "M" or "MT") => ("MT", Inheritance.Mitochondrial),
            _ => (name, Inheritance.Diploid),
        };
    }

    /// <summary>Refuses a number that the species does not have.</summary>
    public void RequireInRange(string name, string path)
    {
        if (NumberOf(Bare(name)) > autosomes + 4L)
            throw new GlmaspuException(
                $"'{path}' has a chromosome {name}, so 23 to 26 may not mean X, Y, XY and MT as they do in humans. Give the species' number of autosomes."
            );
    }

    /// <summary>Numbers in order, then X, Y and MT, then other contigs.</summary>
    public static long Rank(string name) =>
        NumberOf(name)
        ?? int.MaxValue
            + name switch
            {
                "X" => 1L,
                "Y" => 2L,
                "MT" => 3L,
                _ => 4L,
            };

    /// <summary>RefSeq's names for the human chromosomes, such as NC_000021.9.</summary>
    private static string? HumanAccession(string name) =>
        NumberOf(name[3..].Split('.')[0]) switch
        {
            >= 1 and <= 22 and int number => number.ToString(CultureInfo.InvariantCulture),
            23 => "X",
            24 => "Y",
            12920 => "MT",
            _ => null,
        };

    private static int? NumberOf(string name) =>
        int.TryParse(name, NumberStyles.None, CultureInfo.InvariantCulture, out int number) ? number : null;
}
