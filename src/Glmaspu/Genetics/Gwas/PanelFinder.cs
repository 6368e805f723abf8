namespace Glmaspu.Genetics;

internal enum Lookup
{
    Found,
    Absent,
    OtherAlleles,
    Ambiguous,
}

/// <summary>The variant of the panel that a row of a GWAS is about.</summary>
/// <param name="Outcome">The other fields count only if it was found, but for <paramref name="IsById"/>.</param>
/// <param name="Variant">The variant.</param>
/// <param name="Fit">How the row's effect allele and other allele fit it.</param>
/// <param name="IsById">Whether the panel has the row's ID.</param>
/// <param name="IsDoubtful">Whether the same alleles could mean the opposite.</param>
internal readonly record struct PanelMatch(
    Lookup Outcome,
    bool IsById = false,
    ListedVariant Variant = default,
    AlleleFit Fit = default,
    bool IsDoubtful = false
);

/// <summary>Finds a row's variant by its ID, or else by its position, and then by its alleles.</summary>
internal sealed class PanelFinder(Genotypes panel)
{
    private readonly Dictionary<string, (string Name, GenotypeFile[] Files)> _bySpelling = [];
    private readonly GenotypeFile[] _all = [.. panel.Parts];
    private readonly List<ListedVariant> _candidates = [];

    /// <summary>A chromosome's usual name, and the files that have it. Without a chromosome, that is all of them.</summary>
    public (string Name, GenotypeFile[] Files) ChromosomeOf(ReadOnlySpan<char> spelling)
    {
        if (spelling.IsEmpty || spelling is "0")
            return ("", _all);
        if (_bySpelling.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(spelling, out var known))
            return known;
        // A spreadsheet or pandas can turn 21 into 21.0.
        string name = panel
            .Naming.Identify(spelling.EndsWith(".0") ? spelling[..^2].ToString() : spelling.ToString())
            .Name;
        return _bySpelling[spelling.ToString()] = (
            name,
            Array.FindAll(_all, file => file.Variants.ChromosomeNames.Contains(name))
        );
    }

    public PanelMatch Find(GwasReader row, string chromosome, GenotypeFile[] files, long position)
    {
        PanelMatch byId = new(Lookup.Absent);
        _candidates.Clear();
        if (files.Length > 0 && row.Id is { IsEmpty: false } id)
        {
            string name = id.ToString();
            for (int k = 0; k < files.Length && _candidates.Count == 0; k++)
            {
                VariantIndex index = files[k].Variants;
                // An ID that spells a place says no more than the row's own position does.
                foreach (int number in position > 0 ? index.WithId(name) : index.Named(name))
                    _candidates.Add(new(files[k], index, number));
            }
            byId = Choose(row) with { IsById = _candidates.Count > 0 };
        }
        if (
            position == 0
            && byId.Outcome == Lookup.Absent
            && VariantName.Parse(row.Id.ToString()) is { Chromosome: { } spelled } place
        )
            ((chromosome, files), position) = (ChromosomeOf(spelled), place.Position);
        if (byId.Outcome == Lookup.Found || position == 0 || chromosome.Length == 0)
            return byId;

        _candidates.Clear();
        foreach (GenotypeFile file in files)
        {
            (int first, int end) = file.Variants.Within(new(chromosome, position, position));
            for (int number = first; number < end; number++)
                _candidates.Add(new(file, file.Variants, number));
        }
        return _candidates.Count == 0 ? byId : Choose(row);
    }

    private PanelMatch Choose(GwasReader row)
    {
        if (_candidates.Count == 0)
            return new(Lookup.Absent);
        (string effect, string other, string reference) = row.Alleles;
        List<(PanelMatch Match, (string Reference, string Alternate) Alleles)> fits = [];
        foreach (ListedVariant variant in _candidates)
        {
            (string Reference, string Alternate) alleles = variant.Index.TrimmedAllelesOf(variant.Number);
            AlleleFit? found = AlleleFit.Of(
                effect,
                other,
                other.Length > 0 ? alleles : variant.Index.AllelesOf(variant.Number)
            );
            // The reference against all the others is no one alternate allele's opposite.
            if (found is not { } fit || (fit.IsSwapped && other.Length == 0 && variant.Variant.AlleleCount > 2))
                continue;
            bool isDoubtful = AlleleFit.IsPalindromic(alleles) || AlleleFit.IsIndel(alleles);
            fits.Add((new(Lookup.Found, IsById: false, variant, fit, isDoubtful), alleles));
        }
        if (fits.Count > 1 && fits.Exists(each => !each.Match.Fit.IsFlipped))
            fits.RemoveAll(each => each.Match.Fit.IsFlipped);
        // An insertion and a deletion can have the same two alleles, and only the reference tells them apart.
        if (fits.Count > 1 && reference.Length > 0)
            fits.RemoveAll(each => each.Match.Fit.IsSwapped != (effect == reference));
        if (fits.Count == 0)
            return new(Lookup.OtherAlleles);
        return fits.TrueForAll(each => each.Alleles == fits[0].Alleles) ? fits[0].Match : new(Lookup.Ambiguous);
    }
}
