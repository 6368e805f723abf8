using Glmaspu.Data;
using static System.FormattableString;

namespace Glmaspu.Genetics;

// The signs that a GWAS and a panel do not belong together.
internal sealed partial class AlignedGwas
{
    private const int FrequenciesCompared = 2000;

    /// <summary>Wright's fixation index between Europeans is below 0.01, and between continents about 0.1.</summary>
    private const double MostDivergence = 0.015;

    /// <summary>With fewer rows than this, a share of them shows nothing.</summary>
    private const int FewestAsEvidence = 10;

    /// <summary>Positions that coincide by chance have other alleles at least half of the time.</summary>
    private const double MostClashes = 1.0 / 3;

    private void CheckBuild(GenomeBuild? build)
    {
        GenomeBuild? ofPanel = _panel.Parts.Select(file => file.Build).FirstOrDefault(known => known is not null);
        string? signs =
            build is null || ofPanel is null || build.Name == ofPanel.Name
                ? null
                : $" The GWAS is {build.Name} by {build.Sign}, and the panel {ofPanel.Name} by {ofPanel.Sign}.";
        if (_evidence.Moved > _evidence.InPlace)
        {
            DropMatchesByPosition();
            Warnings.Add(
                Invariant(
                    $"The genome builds seem to differ: {_evidence.Moved:N0} of {_evidence.Moved + _evidence.InPlace:N0} variants have the panel's ID and another position.{signs} They were matched by ID alone, so the genes' locations must be in the panel's build."
                )
            );
            return;
        }
        long atPositions = _evidence.Clashes + _evidence.ByPosition;
        if (_evidence.InPlace >= atPositions && _evidence.InPlace > 0)
            return;
        if (atPositions >= FewestAsEvidence && _evidence.Clashes > MostClashes * atPositions)
            throw new GlmaspuException(
                Invariant(
                    $"The genome builds of {Source} and {_panel.Source} seem to differ: of {atPositions:N0} variants at the same position, {_evidence.Clashes:N0} have other alleles.{signs} Use a panel in the GWAS's build, or give both the same IDs."
                )
            );
        if (signs is not null)
            Warnings.Add($"The genome builds seem to differ.{signs} If so, the wrong variants were matched.");
    }

    private void DropMatchesByPosition()
    {
        foreach (GwasEntry[] entries in _entries.Values)
        {
            foreach (ref GwasEntry entry in entries.AsSpan())
            {
                if (!entry.IsUsed || entry.Has(GwasMarks.ById))
                    continue;
                entry = default;
                Tally[GwasTally.Unplaced]++;
            }
        }
    }

    private void CheckYield()
    {
        if (Tally.Rows == 0)
            throw new GlmaspuException($"{Source} has column names but no rows. Check that it was saved whole.");
        if (Tally[GwasTally.OtherTerm] == Tally.Rows)
            throw new GlmaspuException(
                $"{Source} has no additive test (ADD), only {Spelling.Few(_otherTests)}. The panel's correlations hold for no other."
            );
        if (Tally[GwasTally.Conflicting] > Math.Max(FewestAsEvidence, Tally.Matched))
            throw new GlmaspuException(
                $"Most variants of {Source} have several rows with different results, as if it held several outcomes or tests. Keep the rows of one."
            );
        if (Tally.Matched == 0)
            throw new GlmaspuException(
                $"No variant of {Source} can be used with {_panel.Source}. {Tally} Check that both have the same genome build, or the same IDs."
            );
        // A covariate has a row for every variant, so a few such rows are mistyped ones.
        if (Tally[GwasTally.OtherTerm] > 0 && 4 * Tally[GwasTally.OtherTerm] < Tally.Rows)
            Warnings.Add(
                $"{Summary.Count(Tally[GwasTally.OtherTerm], "row")} of {Source} had another test than ADD, and went unused: {Spelling.Few(_otherTests)}."
            );
        long possible = Math.Min(_evidence.OnPanelsChromosomes, _panel.VariantCount);
        if (_evidence.Found < 0.2 * possible)
            Warnings.Add(
                Invariant(
                    $"Only {_evidence.Found:N0} of the GWAS's {_evidence.OnPanelsChromosomes:N0} variants on the panel's chromosomes are among its {_panel.VariantCount:N0}. Check that both have the same genome build, or the same IDs."
                )
            );
        if (Tally[GwasTally.OtherAlleles] > Math.Max(FewestAsEvidence, 0.05 * Tally.Matched))
            Warnings.Add(
                $"{Summary.Count(Tally[GwasTally.OtherAlleles], "variant")} of the GWAS have other alleles in the panel. Check the columns of the alleles."
            );
    }

    private void CheckSizes()
    {
        var counts = new long[byte.MaxValue + 1];
        foreach (GwasEntry entry in _entries.Values.SelectMany(entries => entries).Where(entry => entry.IsUsed))
            counts[entry.SizeStep]++;
        long known = counts.Skip(1).Sum();
        // Against the ninth decile, since in a meta-analysis most variants can lack some cohorts.
        int full = byte.MaxValue;
        for (long above = counts[full]; above < 0.1 * known; above += counts[full])
            full--;
        long small = counts.Take(Math.Max(0, full - (GwasEntry.StepsPerDoubling / 2))).Skip(1).Sum();
        if (small > 0.01 * known)
            Warnings.Add(
                Invariant(
                    $"Sample sizes differ much between variants: {small:N0} of {known:N0} have less than 70% of the usual largest. Their correlations were scaled as if the smaller samples lay within the larger. It is safer to leave them out."
                )
            );
    }

    private void CheckFrequencies()
    {
        long stride = Math.Max(1, Tally.Matched / FrequenciesCompared);
        long seen = 0;
        foreach ((GenotypeFile file, GwasEntry[] entries) in _entries)
        {
            for (int number = 0; number < entries.Length; number++)
            {
                if (!entries[number].IsUsed || double.IsNaN(entries[number].Frequency) || seen++ % stride != 0)
                    continue;
                var variant = new ListedVariant(file, file.Variants, number);
                if (FrequencyInPanel(variant) is not double.NaN and var inPanel)
                    Frequencies.Add((variant.Name, entries[number].Frequency, inPanel));
            }
        }
        if (Frequencies.Count == 0)
        {
            Notes.Add("The GWAS gives no allele frequencies, so they could not be compared with the panel's.");
            return;
        }

        int far = Frequencies.Count(pair => Math.Abs(pair.Study - pair.Panel) > AlleleFit.MostFrequencyGap);
        int mirrored = Frequencies.Count(pair => Math.Abs(1 - pair.Study - pair.Panel) > AlleleFit.MostFrequencyGap);
        // Hudson's estimator, less what sampling the panel and the study adds.
        double sampling = (0.25 / _samples.Subjects.Count) + (Subjects > 0 ? 0.25 / Subjects : 0);
        double divergence =
            (
                Frequencies.Sum(pair => Math.Pow(pair.Study - pair.Panel, 2))
                / Frequencies.Sum(pair => pair.Study + pair.Panel - (2 * pair.Study * pair.Panel))
            ) - sampling;
        if (!(divergence > MostDivergence))
            return;
        string cause =
            2 * mirrored < far
                ? "They fit the other allele better, so check which allele the GWAS's effects and frequencies are of."
                : "A panel of other ancestry has other LD, and gives false positives.";
        Warnings.Add(
            Invariant(
                $"The GWAS's allele frequencies disagree with the panel's: Fst is {divergence:0.000}, and {far:N0} of {Frequencies.Count:N0} compared differ by more than {AlleleFit.MostFrequencyGap}. {cause}"
            )
        );
    }

    /// <summary>Counts of rows, by how they were found.</summary>
    private sealed class Evidence
    {
        public long OnPanelsChromosomes { get; private set; }

        public long Found { get; private set; }

        public long Flipped { get; private set; }

        /// <summary>Found by ID, at the panel's position.</summary>
        public long InPlace { get; private set; }

        /// <summary>Found by ID, at another position.</summary>
        public long Moved { get; private set; }

        public long ByPosition { get; private set; }

        /// <summary>At one of the panel's positions, with another ID and other alleles.</summary>
        public long Clashes { get; private set; }

        public void Add(PanelMatch match, long position, bool isOnPanelsChromosomes)
        {
            OnPanelsChromosomes += isOnPanelsChromosomes ? 1 : 0;
            Clashes += match is { Outcome: Lookup.OtherAlleles, IsById: false } ? 1 : 0;
            if (match.Outcome != Lookup.Found)
                return;
            Found++;
            Flipped += match.Fit.IsFlipped ? 1 : 0;
            if (!match.IsById)
                ByPosition++;
            else if (position == match.Variant.Variant.Position)
                InPlace++;
            else if (position > 0)
                Moved++;
        }
    }
}
