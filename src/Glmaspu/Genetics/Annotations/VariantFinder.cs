using Glmaspu.Data;

namespace Glmaspu.Genetics;

/// <summary>Finds the variants that an outside file's notes are about, and counts the notes that fit none.</summary>
internal sealed class VariantFinder(Genotypes genotypes)
{
    private const int Examples = 3;

    private readonly List<string> _firstAbsent = [];
    private (string? Name, string? Allele, string? Location) _last;
    private Found[] _lastFound = [];

    /// <summary>The variants that the genotypes lack. One that comes again on the next line, for another transcript, counts once.</summary>
    public int Absent { get; private set; }

    /// <summary>The entries that could be about any of several alleles, or about one that is no longer on their line.</summary>
    public int Unclear { get; private set; }

    public int FirstUnclearLine { get; private set; }

    public IReadOnlyList<string> FirstAbsent => _firstAbsent;

    /// <summary>An indel's allele as VEP writes it: without the base before the change, and a dash if nothing is left.</summary>
    public static string Unanchored(string allele) => allele.Length > 1 ? allele[1..] : "-";

    /// <summary>More than one only where the genotypes repeat a record.</summary>
    public Found[] Find(VariantNote note)
    {
        if (note.Name is null)
            return CountUnclear(note);
        if (_last == (note.Name, note.Allele, note.Location))
            return _lastFound;
        _last = (note.Name, note.Allele, note.Location);
        Found[] found = [.. Candidates(note, note.Name)];
        if (found.Length == 0 && Absent++ < Examples)
            _firstAbsent.Add(note.Name);
        bool isOneVariant = found.All(each => each.Variant.Place == found[0].Variant.Place);
        return _lastFound = isOneVariant ? found : CountUnclear(note);
    }

    private static bool IsAlternate(VariantIdentity variant, string allele)
    {
        (string reference, string alternate) = variant.Alleles;
        bool isAnchored = reference.Length != alternate.Length && reference[0] == alternate[0];
        return allele == alternate || (isAnchored && allele == Unanchored(alternate));
    }

    /// <summary>VEP's location is the changed bases, or the two bases around an insertion.</summary>
    private static bool LiesAt(VariantIdentity variant, Region location)
    {
        (string reference, string alternate) = variant.Alleles;
        if (reference.Length == alternate.Length || reference[0] != alternate[0])
            return (location.Start, location.End) == (variant.Position, variant.Position + reference.Length - 1);
        return reference.Length == 1
            ? (location.Start, location.End) == (variant.Position, variant.Position + 1)
            : (location.Start, location.End) == (variant.Position + 1, variant.Position + reference.Length - 1);
    }

    private Found[] CountUnclear(VariantNote note)
    {
        if (Unclear++ == 0)
            FirstUnclearLine = note.Line;
        return [];
    }

    private IEnumerable<Found> Candidates(VariantNote note, string name)
    {
        VariantIdentity[] named = Named(name);
        if (note.Allele?.ToUpperInvariant() is not string allele)
        {
            if (named.Length == 0)
                return [];
            (string Reference, string Alternate)? spelled = VariantName.Parse(name).Alleles;
            return named.Select(variant => new Found(
                variant,
                spelled == (variant.Alleles.Alternate, variant.Alleles.Reference)
            ));
        }

        if (named.Length == 0 && note.Location is string text)
        {
            Region location = Region.Parse(text);
            named =
            [
                .. new[] { location.Start - 1, location.Start }
                    .SelectMany(position => Named(FormattableString.Invariant($"{location.Chromosome}:{position}")))
                    .Where(variant => LiesAt(variant, location)),
            ];
        }
        // In a record with an insertion of T and a change to T, the allele alone fits both.
        if (named.Length > 1 && note.Location is string place)
            named = Array.FindAll(named, variant => LiesAt(variant, Region.Parse(place)));
        if (Array.FindAll(named, variant => IsAlternate(variant, allele)) is { Length: > 0 } alternates)
            return alternates.Select(variant => new Found(variant, IsReference: false));
        return named
            .Where(variant => variant.Alleles.Reference == allele && VariantName.CanSwap(variant.Alleles))
            .Select(variant => new Found(variant, IsReference: true));
    }

    private VariantIdentity[] Named(string name) =>
        [.. genotypes.Named(name).Select(variant => variant.Index.IdentityOf(variant.Number))];

    /// <param name="Variant">A variant of the genotypes.</param>
    /// <param name="IsReference">Whether the note is about the allele that the genotypes call the reference.</param>
    internal readonly record struct Found(VariantIdentity Variant, bool IsReference);
}
