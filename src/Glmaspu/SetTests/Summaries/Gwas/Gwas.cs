using Glmaspu.Data;
using Glmaspu.Genetics;
using Glmaspu.Numerics;
using Glmaspu.Scores;
using Glmaspu.SetTests;
using Microsoft.Data.Analysis;
using static System.FormattableString;

namespace Glmaspu;

/// <summary>
/// A GWAS, aligned with a reference panel. Its sets come from that panel. The scores are the z-scores, as with
/// <see cref="TestOptions.Standardize"/>, and under the null they are taken to be normal with the panel's correlations.
/// </summary>
public sealed class Gwas : SummaryModel
{
    internal const string NotInGwas = "not in the GWAS";

    private const int FewestSamples = 20;

    /// <summary>One population of the 1000 Genomes Project has about 100 samples, and a continent about 500.</summary>
    private const int SmallPanel = 300;

    /// <summary>About what a correlation of 1 in the panel overstates, in units of one over its samples.</summary>
    private const double ShrinkagePerSample = 2;

    private readonly GwasOptions _options;

    private Gwas(string[] paths, Genotypes panel, GenotypedSubjects samples, AlignedGwas aligned, GwasOptions options)
        : base(
            $"GWAS {aligned.Source}",
            aligned.HasCases ? Family.Binomial : Family.Gaussian,
            aligned.Subjects,
            [.. aligned.Warnings, .. samples.Warnings, .. panel.Warnings, .. OfSmallPanel(samples.Subjects.Count)]
        )
    {
        (Panel, Samples, Aligned, _options) = (panel, samples, aligned, options);
        Files = [.. paths, .. options.PanelSamples is { } list ? [list] : Array.Empty<string>()];
        int n = samples.Subjects.Count;
        Shrinkage = options.Shrinkage ?? ShrinkagePerSample / n;
        double[] constant = [.. Enumerable.Repeat(1 / Math.Sqrt(n), n)];
        Centring = new(
            new double[n],
            [constant],
            [constant],
            [
                [.. Enumerable.Repeat(1.0, n)],
            ]
        );
        Notes =
        [
            .. aligned.Notes,
            Invariant(
                $"The z-scores are assumed to be normal, with the correlations of {Summary.Count(n, "sample")} of {panel.Source}, shrunk by {100 * Shrinkage:0.##}%."
            ),
        ];
    }

    /// <summary>The reference panel, which sets are selected from.</summary>
    public Genotypes Panel { get; }

    /// <summary>The number of the panel's variants that have a z-score.</summary>
    public long Matched => Aligned.Tally.Matched;

    /// <inheritdoc/>
    public override IReadOnlyList<string> Notes { get; }

    internal AlignedGwas Aligned { get; }

    internal GenotypedSubjects Samples { get; }

    internal double Shrinkage { get; }

    /// <summary>A model of the panel's samples under which the scores' covariance is that of the dosages.</summary>
    internal ScoreModel Centring { get; }

    internal override Genotypes Catalog => Panel;

    internal override IReadOnlyList<string> Files { get; }

    internal override string Description =>
        N == 0
            ? "The study does not say how many subjects it has."
            : $"The study has {Summary.Count(N, "subject")}{(Aligned.Cases == 0 ? "" : $" and {Summary.Count(Aligned.Cases, "case")}")}.";

    internal override IEnumerable<(string Name, string Value)> Settings
    {
        get
        {
            if (_options.Columns is { Count: > 0 } columns)
                yield return (
                    "gwas-columns",
                    string.Join(',', columns.Select(pair => $"{pair.Key}={pair.Value}").Order(StringComparer.Ordinal))
                );
            if (_options.Subjects is int subjects)
                yield return ("gwas-n", Invariant($"{subjects}"));
            if (_options.Cases is int cases)
                yield return ("gwas-cases", Invariant($"{cases}"));
            if (_options.Shrinkage is double shrinkage)
                yield return ("shrinkage", Invariant($"{shrinkage}"));
        }
    }

    /// <summary>Reads the results of PLINK 1 or 2, REGENIE, SAIGE, BOLT-LMM, METAL, the GWAS Catalog or another program.</summary>
    /// <param name="path">A text file, compressed or not.</param>
    /// <param name="panel">Genotypes of people of the study's ancestry. Their filters apply to every set.</param>
    /// <param name="options">The settings; null for the defaults.</param>
    /// <exception cref="GlmaspuException">The file is malformed, or does not fit the panel.</exception>
    public static Gwas Read(string path, Genotypes panel, GwasOptions? options = null) =>
        ReadAll([path], panel, options);

    /// <summary>Reads several files of one GWAS, such as one for each chromosome.</summary>
    /// <param name="paths">Each as for <see cref="Read"/>.</param>
    /// <param name="panel">Genotypes of people of the study's ancestry. Their filters apply to every set.</param>
    /// <param name="options">The settings; null for the defaults.</param>
    /// <param name="cancellation">Stops the reading.</param>
    /// <exception cref="GlmaspuException">A file is malformed, or does not fit the panel.</exception>
    public static Gwas ReadAll(
        IEnumerable<string> paths,
        Genotypes panel,
        GwasOptions? options = null,
        CancellationToken cancellation = default
    )
    {
        ArgumentNullException.ThrowIfNull(panel);
        options ??= new();
        string[] files = [.. paths.SelectMany(path => GenotypePaths.Matching(path, panel.Options.Autosomes))];
        OptionRules.Require(files.Length > 0, $"There is no GWAS to read. Give at least one file.");
        OptionRules.Require(
            options.Shrinkage is null or (>= 0 and <= 0.5),
            $"The shrinkage is a share from 0 to 0.5, not {options.Shrinkage}."
        );
        OptionRules.Require(
            options is { Subjects: null or > 1, Cases: null or > 0 } && !(options.Cases >= options.Subjects),
            $"A GWAS has at least 2 subjects and 1 case, and fewer cases than subjects."
        );
        GenotypedSubjects samples = SamplesOf(panel, options.PanelSamples);
        OptionRules.Require(
            samples.Subjects.Count >= FewestSamples,
            $"The panel has {Summary.Count(samples.Subjects.Count, "sample")}, too few to show any LD. Use one of {SmallPanel} or more."
        );
        return new(files, panel, samples, new(files, panel, samples, options, new(1, cancellation)), options);
    }

    internal override TestOptions Adapt(TestOptions options) => options with { Standardize = true };

    internal override string Kind => "GWAS summary statistics";

    internal override string OutcomeName => "the GWAS's outcome";

    internal override string Methods =>
        Invariant(
            $"The scores were the z-scores in {Path.GetFileName(Files[0])}{(N == 0 ? "" : $", a GWAS of {Summary.Count(N, "subject")}")}. Of its {Aligned.Tally.Rows:N0} rows, {Matched:N0} were aligned with a reference panel of {Summary.Count(Samples.Subjects.Count, "sample")} ({Path.GetFileName(Panel.Files[0])}), in which any filters applied. Under the null hypothesis they were taken to be normal, with the panel's correlations shrunk by {100 * Shrinkage:0.##}%."
        );

    internal override Summary Summarize() =>
        base.Summarize() with
        {
            Headline = $"{Formula}: {Summary.Count(Matched, "variant")} matched",
        };

    internal override int SizeOf(NamedSet set) => Panel.CountVariants(set);

    internal override StandInStudy StandInFor(NamedSet set, Workers workers) => GwasSet.Open(this, set, workers);

    private static string[] OfSmallPanel(int samples) =>
        samples >= SmallPanel
            ? []
            :
            [
                $"The panel has only {samples} samples. The noise in its LD makes small p-values too small: use {SmallPanel} or more.",
            ];

    private static GenotypedSubjects SamplesOf(Genotypes panel, string? list)
    {
        if (list is null)
            return panel.Match(panel.Everyone());
        SampleIds ids = panel.Parts[0].Samples;
        var everyone = new DataFrame([
            .. ids.Families is null ? [] : new[] { new StringDataFrameColumn("FID", ids.Families) },
            new StringDataFrameColumn("IID", ids.Individuals),
        ]);
        LoadedTable listed = TableSubset.Listed(everyone, list, exclude: false, idColumn: null);
        GenotypedSubjects match = panel.Match(Subjects.All(listed.Data));
        return match with { Warnings = [.. listed.Warnings] };
    }
}
