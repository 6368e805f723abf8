using Glmaspu.Data;
using Glmaspu.Numerics;

namespace Glmaspu.Genetics;

/// <summary>A GWAS as an entry for each variant of a panel. Rows that the panel lacks are only counted, so they take no memory.</summary>
internal sealed partial class AlignedGwas
{
    /// <summary>A log odds ratio's error is about one over the root of the copies expected in cases. Below 20 of them, z is skewed.</summary>
    public const double FewestCaseCopies = 20;

    /// <summary>Every so many matches give the typical sample size.</summary>
    private const int MostSizesKept = 1 << 16;

    private readonly Genotypes _panel;
    private readonly GenotypedSubjects _samples;
    private readonly Dictionary<GenotypeFile, GwasEntry[]> _entries;
    private readonly Dictionary<string, long> _lastPositions = [];
    private readonly SortedSet<string> _otherTests = new(StringComparer.Ordinal);
    private readonly List<(double Subjects, double Cases, double Error, ListedVariant Variant)> _sizes = [];
    private readonly Evidence _evidence = new();
    private int _sizeStride = 1;

    /// <exception cref="GlmaspuException">A file is malformed, or does not fit the panel.</exception>
    public AlignedGwas(
        IReadOnlyList<string> paths,
        Genotypes panel,
        GenotypedSubjects samples,
        GwasOptions options,
        Workers workers
    )
    {
        (_panel, _samples) = (panel, samples);
        _entries = panel.Parts.ToDictionary(file => file, file => new GwasEntry[file.Variants.Count]);
        Source = paths is [string only] ? $"'{only}'" : $"'{paths[0]}' and {paths.Count - 1} more";
        var finder = new PanelFinder(panel);
        foreach (string path in paths)
            InputFile.Guard(path, () => Read(path, options, finder, workers));

        Subjects = options.Subjects ?? Median(_sizes.Select(size => size.Subjects));
        Cases = options.Cases ?? Median(_sizes.Select(size => size.Cases));
        HasCases |= Cases > 0;
        CaseShare = Cases > 0 && Subjects > Cases ? (double)Cases / Subjects : ShareFromErrors();
        CheckBuild(GenomeBuild.Of(paths[0], [], _lastPositions.Select(last => (last.Key, last.Value))));
        Confirm(workers);
        CheckYield();
        CheckSizes();
        CheckFrequencies();
        Notes.Add(Tally.ToString());
    }

    /// <summary>What messages call the files.</summary>
    public string Source { get; }

    /// <summary>The median over the variants; 0 if it is not known.</summary>
    public int Subjects { get; }

    /// <summary>The median over the variants; 0 if it is not known.</summary>
    public int Cases { get; }

    /// <summary>Whether the outcome is known to be binary.</summary>
    public bool HasCases { get; private set; }

    /// <summary>Of the subjects, or else that of the controls; NaN if it is not known.</summary>
    public double CaseShare { get; }

    public GwasTally Tally { get; } = new();

    public List<string> Notes { get; } = [];

    public List<string> Warnings { get; } = [];

    /// <summary>Of the alternate allele of some evenly spaced variants, if the GWAS has frequencies.</summary>
    public List<(string Name, double Study, double Panel)> Frequencies { get; } = [];

    public GwasEntry this[ListedVariant variant] => _entries[variant.File][NumberInFile(variant)];

    private static int Median(IEnumerable<double> values) =>
        values.Where(value => value > 0).Order().ToArray() is { Length: > 0 } known
            ? (int)Math.Min(Math.Round(known[known.Length / 2]), int.MaxValue)
            : 0;

    /// <summary>A file with an index lists a set's variants apart from its whole list.</summary>
    private static int NumberInFile(ListedVariant variant)
    {
        VariantIndex whole = variant.File.Variants;
        if (variant.Index == whole)
            return variant.Number;
        (int first, int end) = whole.Within(
            new(variant.Chromosome, variant.Variant.Position, variant.Variant.Position)
        );
        return Enumerable.Range(first, end - first).First(number => whole[number] == variant.Variant);
    }

    private bool Read(string path, GwasOptions options, PanelFinder finder, Workers workers)
    {
        using var row = new GwasReader(path, options.Columns);
        HasCases |= row.Layout.HasCases;
        long matchedBefore = _evidence.Found;
        while (row.MoveNext())
        {
            if (++Tally.Rows % 65_536 == 0)
                workers.Cancellation.ThrowIfCancellationRequested();
            if (Take(row, finder) is string reason)
                Tally[reason]++;
        }

        string note =
            $"The GWAS was read{(row.Layout.Program is { } program ? $" in the layout of {program}" : "")}, with {row.Layout.Describe()}.";
        if (!Notes.Contains(note))
            Notes.Add(note);
        if (row.Disagreements > Math.Max(2, 0.05 * (_evidence.Found - matchedBefore)))
            Warnings.Add(
                $"In {Summary.Count(row.Disagreements, "row")} of '{path}' the p-value is far from that of the effect and its error, and the p-value was used. Check that they belong to the same test."
            );
        if (row.Zeros > 0)
            Warnings.Add(
                $"'{path}' has a p-value of 0, and no standard error, in {Summary.Count(row.Zeros, "row")}. Their z is the least that 0 can mean."
            );
        return true;
    }

    /// <summary>Stores a row, or gives the reason not to.</summary>
    private string? Take(GwasReader row, PanelFinder finder)
    {
        if (row.Text(GwasRole.Test) is { IsEmpty: false } test && !IsAdditive(test))
        {
            if (_otherTests.Count < 5)
                _otherTests.Add(test.ToString());
            return GwasTally.OtherTerm;
        }
        (string chromosome, GenotypeFile[] files) = finder.ChromosomeOf(row.Text(GwasRole.Chr));
        long position = row.Position;
        if (position > _lastPositions.GetValueOrDefault(chromosome))
            _lastPositions[chromosome] = position;

        PanelMatch match = finder.Find(row, chromosome, files, position);
        _evidence.Add(match, position, isOnPanelsChromosomes: files.Length > 0);
        return match.Outcome switch
        {
            Lookup.Absent => GwasTally.Absent,
            Lookup.OtherAlleles => GwasTally.OtherAlleles,
            Lookup.Ambiguous => GwasTally.Ambiguous,
            _ => Store(row, match),
        };
    }

    private static bool IsAdditive(ReadOnlySpan<char> test) =>
        test.Equals("ADD", StringComparison.OrdinalIgnoreCase)
        || test.Equals("ADD-CONDTL", StringComparison.OrdinalIgnoreCase);

    private string? Store(GwasReader row, PanelMatch match)
    {
        double z = row.Z();
        if (!double.IsFinite(z))
            return GwasTally.NoResult;
        bool isSwapped = match.Fit.IsSwapped;
        bool hasFewCases = HasCases && Math.Pow(row.StandardError, -2) < FewestCaseCopies;
        GwasMarks marks =
            GwasMarks.Used
            | (match.IsById ? GwasMarks.ById : 0)
            | (isSwapped ? GwasMarks.Swapped : 0)
            | (match.Fit.IsFlipped ? GwasMarks.Flipped : 0)
            | (match.IsDoubtful ? GwasMarks.Doubtful : 0)
            | (hasFewCases ? GwasMarks.FewCases : 0);
        var entry = new GwasEntry(
            isSwapped ? -z : z,
            isSwapped ? 1 - row.Frequency : row.Frequency,
            row.Subjects,
            marks
        );

        ref GwasEntry stored = ref _entries[match.Variant.File][match.Variant.Number];
        if (stored.Marks == GwasMarks.None)
        {
            stored = entry;
            NoteSize(row, match.Variant);
            return null;
        }
        // A row with the variant's ID is surer than one that only lies in its place.
        if (stored.Has(GwasMarks.ById) != match.IsById && stored.IsUsed)
        {
            stored = match.IsById ? entry : stored;
            return GwasTally.Absent;
        }
        if (stored.IsUsed && stored.Z == entry.Z)
            return GwasTally.Copy;
        Tally[GwasTally.Conflicting] += stored.IsUsed ? 1 : 0;
        stored = stored with { Marks = GwasMarks.Repeated };
        return GwasTally.Conflicting;
    }

    /// <summary>Keeps an even sample, by halving it whenever it is full.</summary>
    private void NoteSize(GwasReader row, ListedVariant variant)
    {
        if (_evidence.Found % _sizeStride != 0)
            return;
        _sizes.Add((row.Subjects, row.Cases, row.StandardError, variant));
        if (_sizes.Count < MostSizesKept)
            return;
        int place = 0;
        _sizes.RemoveAll(_ => place++ % 2 == 1);
        _sizeStride *= 2;
    }

    /// <summary>The error of a log odds ratio is about 1 / √(2f(1 − f) n φ(1 − φ)), which gives the share of cases φ.</summary>
    private double ShareFromErrors()
    {
        const int Asked = 200;
        if (!HasCases || Subjects == 0)
            return double.NaN;
        double[] variances =
        [
            .. from size in _sizes.Where((_, k) => k % (1 + (_sizes.Count / Asked)) == 0)
            let frequency = FrequencyInPanel(size.Variant)
            let variance = 1 / (size.Error * size.Error * 2 * frequency * (1 - frequency) * Subjects)
            where double.IsFinite(variance)
            orderby variance
            select variance,
        ];
        return variances.Length == 0
            ? double.NaN
            : 0.5 - Math.Sqrt(Math.Max(0, 0.25 - variances[variances.Length / 2]));
    }

    /// <summary>Settles the variants whose alleles could mean the opposite, and counts what is left.</summary>
    private void Confirm(Workers workers)
    {
        bool mixesStrands = _evidence.Flipped > AlleleFit.RareFlips * _evidence.Found;
        foreach ((GenotypeFile file, GwasEntry[] entries) in _entries)
        {
            for (int number = 0; number < entries.Length; number++)
            {
                ref GwasEntry entry = ref entries[number];
                if (entry.IsUsed && entry.Has(GwasMarks.Doubtful) && (mixesStrands || !double.IsNaN(entry.Frequency)))
                {
                    workers.Cancellation.ThrowIfCancellationRequested();
                    entry = Confirmed(entry, new(file, file.Variants, number), mixesStrands);
                }
                Tally.Matched += entry.IsUsed ? 1 : 0;
                Tally.Swapped += entry.IsUsed && entry.Has(GwasMarks.Swapped) ? 1 : 0;
                Tally.Flipped += entry.IsUsed && entry.Has(GwasMarks.Flipped) ? 1 : 0;
            }
        }
    }

    private GwasEntry Confirmed(GwasEntry entry, ListedVariant variant, bool mixesStrands)
    {
        double inPanel = FrequencyInPanel(variant);
        bool isIndel = AlleleFit.IsIndel(variant.Index.TrimmedAllelesOf(variant.Number));
        bool? isFlipped = isIndel
            ? (Math.Abs(entry.Frequency - inPanel) > AlleleFit.MostFrequencyGap ? null : false)
            : AlleleFit.IsOnOtherStrand(entry.Frequency, inPanel, mixesStrands);
        if (isFlipped is not null)
            return isFlipped.Value ? entry.OnOtherStrand() : entry;
        Tally[isIndel ? GwasTally.UnlikeIndel : GwasTally.UnclearStrand]++;
        return entry with { Marks = GwasMarks.Unconfirmed };
    }

    private double FrequencyInPanel(ListedVariant variant)
    {
        var counts = AlleleCounts.Of(variant.File.Read(variant.Variant, _samples.Samples[variant.File]));
        return counts.Alternate / counts.Total;
    }
}
