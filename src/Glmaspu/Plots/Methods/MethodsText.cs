using Glmaspu.Data;
using Glmaspu.Genetics;
using Glmaspu.Models;
using Glmaspu.Scans;
using Glmaspu.SetTests;
using Glmaspu.Simulation;
using Glmaspu.Tails;

namespace Glmaspu.Plots;

/// <summary>A paragraph for the methods section of a paper.</summary>
internal static class MethodsText
{
    private static readonly (string Mark, string Reference)[] Papers =
    [
        (
            "Wu, Xu and Pan",
            "Wu C, Xu G, Pan W (2019). An adaptive test on high-dimensional parameters in generalized linear models. Statistica Sinica. doi:10.5705/ss.202017.0354"
        ),
        (
            "Wu, Xu, Shen and Pan",
            "Wu C, Xu G, Shen X, Pan W (2020). A regularization-based adaptive test for high-dimensional generalized linear models. Journal of Machine Learning Research 21."
        ),
        (
            "Zhao and Sun",
            "Zhao Y, Sun L (2022). A stable and adaptive polygenic signal detection method based on repeated sample splitting."
        ),
        (
            "Goodman, Chibnik and Cai",
            "Goodman M, Chibnik L, Cai T (2019). Variance components genetic association test for zero-inflated count outcomes."
        ),
    ];

    public static string Of(IReadOnlyList<TestResult> results)
    {
        TestResult first = results[0];
        IEnumerable<string> pValues = results.Select(result =>
            $"The p-value{(results.Count > 1 ? $" of {result.Title}" : "")} came from {Describe(result)}{Effort(result)}, and was {Shown(result.Overall)}."
        );
        string mask = first.Mask is { Name: string name } ? $" in the mask {name}" : "";
        return Finish(
            [
                $"{Opening(first, first.Variables, mask)} with {SettingProse.Listed(results.Select(result => result.Definition.Citation))}.",
                .. SettingsOf(first, first.Mask?.Of),
                .. results.SelectMany(result => result.Finding.Notes).Distinct(),
                .. pValues,
                .. first.Burden is { } burden
                    ? [Provenance.OfEffects([first.Model]) ?? DescribeEffects([burden.Measure])]
                    : Array.Empty<string>(),
            ],
            FormattableString.Invariant($"{first.Seed}"),
            PackageVersion.Text
        );
    }

    public static string Of(MaskResults results)
    {
        TestResult best = results.Best!.Result!;
        return Finish(
            [
                $"{Opening(best, results.Variables, "")} with {results.Definition.Citation}.",
                .. SettingsOf(best, results.Masks),
                $"Each mask's p-value came from {Describe(best)}.",
                $"They were combined by {CombinedTail.Describe(results.Definition, results.Context.Model, results.Context.Options)}, which gave a p-value of {Shown(results.Combined)}.",
                .. best.Burden is { } burden
                    ? [Provenance.OfEffects([best.Model]) ?? DescribeEffects([burden.Measure])]
                    : Array.Empty<string>(),
            ],
            FormattableString.Invariant($"{best.Seed}"),
            PackageVersion.Text
        );
    }

    public static string Of(ScanResult scan)
    {
        SortedDictionary<string, string> settings = scan.Record.Settings;
        bool twoPart = settings.GetValueOrDefault("family") is "zip" or "zinb";
        IEnumerable<string> tests = scan
            .Test.Split(',')
            .Select(name =>
                TestRegistry
                    .All.Where(test => test.Name == name)
                    .MinBy(test => test is ZeroInflatedTest != twoPart)
                    ?.Citation
                ?? name
            );

        // A file of an older version has only its notes.
        SortedDictionary<string, string> provenance = scan.Record.Methods
            ?? new()
            {
                [Provenance.Model] =
                    $"The null model was {settings.GetValueOrDefault(ScanSettings.Formula)}. {string.Join(' ', scan.Record.Notes)}",
            };
        int tested = scan.Tested.DistinctBy(row => row.Set).Count();
        int listed = scan.WholeSets.DistinctBy(row => row.Set).Count();
        string sets = Summary.Count(listed, provenance.GetValueOrDefault(Provenance.Noun, "set"));
        string some = tested == listed ? sets : FormattableString.Invariant($"{tested:N0} of {sets}");
        string? outcomes = settings.TryGetValue("outcomes", out string? names)
            ? SettingProse.Listed(names.Split(','))
            : ScanSummary.OutcomeOf(scan);
        return Finish(
            [
                $"We tested {some}{(outcomes is null ? "" : $" against {outcomes}")} with {SettingProse.Listed(tests)}.",
                .. Prose(settings, provenance),
                .. PValuesOf(scan),
                .. scan.Measures.Length > 0
                    ? [provenance.GetValueOrDefault(Provenance.Effects) ?? DescribeEffects(scan.Measures)]
                    : Array.Empty<string>(),
            ],
            settings["seed"],
            scan.Record.PackageVersion
        );
    }

    public static string Of(SimulationResult result) =>
        Finish(
            [
                FormattableString.Invariant(
                    $"We estimated rates of rejection at α = {result.Options.Alpha:g3}, with exact 95% intervals, from {SimulationSummary.DescribeDesign(result)}"
                ),
                .. result
                    .Tests.Where(test => result.Rows.Any(row => row.Test == test.Key))
                    .Select(test =>
                        $"'{test.Key}' is {test.Value.Test.Citation}, with p-values from {Describe(test.Value.Method, hasSubjects: true, result.Options.TestOptions.Draws is not null)}."
                    ),
                .. Prose(
                    ScanSettings.Changed(result.Options.TestOptions, subjects: null).ToDictionary(),
                    Provenance.Of(
                        [],
                        (result.Sampler.Design.Set as GenotypeSet)?.Genotypes,
                        null,
                        result.Options.TestOptions,
                        null
                    )
                ),
            ],
            FormattableString.Invariant($"{result.Options.TestOptions.Seed}"),
            PackageVersion.Text
        );

    private static string Opening(TestResult result, int variables, string mask)
    {
        string set = result.Set switch
        {
            GenotypeSet { Named: { Origin: { } origin } named } => $" of the {origin.Noun} {named.Name}",
            GenotypeSet { Named.Regions: not null } region => $" in the region {region.Label}",
            { Label: string label } => $" ({label})",
            _ => "",
        };
        string noun =
            result.Options.IsInteraction ? "interaction term"
            : result.Set is GenotypeSet ? "variant"
            : "variable";
        return $"We tested {Summary.Count(variables, noun)}{set}{mask} against {result.Model.OutcomeName}";
    }

    private static IEnumerable<string> SettingsOf(TestResult result, Masks? masks)
    {
        Genotypes? genotypes = (result.Set as GenotypeSet)?.Genotypes;
        SetOrigin? origin = ((result.Set as GenotypeSet)?.Named ?? (result.Set as MemberColumns)?.Named)?.Origin;
        Dictionary<string, string> settings = new object?[] { result.Options, genotypes?.Options }
            .OfType<object>()
            .SelectMany(options => ScanSettings.Changed(options, subjects: null))
            .Concat(masks is null ? [] : ScanSettings.Of(masks))
            .ToDictionary();
        return Prose(settings, Provenance.Of([result.Context.Model], genotypes, origin, result.Options, masks));
    }

    private static IEnumerable<string> Prose(
        IReadOnlyDictionary<string, string> settings,
        IReadOnlyDictionary<string, string> provenance
    ) =>
        [
            .. new[] { Provenance.Subjects, Provenance.Model }.Select(provenance.GetValueOrDefault).OfType<string>(),
            .. new SettingProse(settings, provenance).All(),
        ];

    private static IEnumerable<string> PValuesOf(ScanResult scan)
    {
        if (scan.Tested.Count == 0)
            yield break;
        IEnumerable<string> methods = Enum.GetValues<PValueMethod>()
            .Where(method => scan.Tested.Any(row => row[ScanColumns.Method] == OptionNames.Of(method)))
            .Select(method =>
                Describe(
                    method,
                    !scan.Record.Settings.ContainsKey(ScanSettings.Summaries),
                    scan.Record.Settings.ContainsKey("draws")
                )
            );
        yield return $"The p-values{(scan.Test.Contains(',') ? " of the first test" : "")} came from {string.Join(" or ", methods)}.";
        foreach (
            string rule in scan.Record.Notes.Where(note => note.Contains("combined p-value", StringComparison.Ordinal))
        )
            yield return rule.Replace(
                "Each set counts once, with a combined p-value by",
                "A set's masks were combined by",
                StringComparison.Ordinal
            );
        if (scan.Record.Shard is not { Count: > 1 })
            yield return FormattableString.Invariant(
                $"We adjusted the p-values{(scan.HasOutcomes ? " for each outcome" : "")} by the Bonferroni, Holm and Benjamini-Hochberg methods; the inflation factor λ was {scan.Lambda:0.00}."
            );
    }

    private static string Shown(TestComponent pValue) =>
        (pValue.IsBound ? "at most " : "") + Summary.PValue(pValue.Log10P);

    private static string Finish(IEnumerable<string> sentences, string seed, string version)
    {
        string paragraph =
            $"{string.Join(' ', sentences)} We used Glmaspu {version} with seed {seed}, and its defaults for all other settings.";
        return string.Join(
            "\n\n",
            Papers
                .Where(paper => paragraph.Contains(paper.Mark, StringComparison.Ordinal))
                .Select(paper => paper.Reference)
                .Prepend(paragraph)
        );
    }

    private static string Describe(TestResult result) =>
        Describe(result.Method, result.Model.HasSubjects, result.Options.Draws is not null);

    private static string Describe(PValueMethod method, bool hasSubjects, bool hasFixedDraws) =>
        method switch
        {
            PValueMethod.Calibrated when hasFixedDraws => "plain Monte Carlo draws from the null model",
            PValueMethod.Calibrated when !hasSubjects =>
                "Monte Carlo draws of the scores' null law, with importance sampling for the far tail",
            PValueMethod.Calibrated =>
                "Monte Carlo draws of the fitted null model's residuals, with importance sampling or multilevel splitting (Au and Beck 2001) for the far tail",
            PValueMethod.Bootstrap => "the parametric bootstrap",
            PValueMethod.Permutation => "permutations of the residuals",
            PValueMethod.Asymptotic => "the test's large-sample law",
            PValueMethod.Banded => "the test's large-sample law with a banded covariance matrix",
            _ => "the test's large-sample law, with its covariance from perturbed refits",
        };

    private static string DescribeEffects(string[] measures)
    {
        IEnumerable<string> methods = measures
            .Select(measure =>
                measure == GaussianIdentity.Difference
                    ? "least squares"
                    : "penalised likelihood (Firth 1993) with profile intervals"
            )
            .Distinct();
        return $"Effects per allele of the unweighted burden were estimated by {string.Join(" or ", methods)}.";
    }

    private static string Effort(TestResult result) =>
        result.Draws == 0
            ? ""
            : FormattableString.Invariant(
                $" ({Summary.Count(result.Draws, "draw")}{(result.Method == PValueMethod.Calibrated && result is { FarTail: FarTailMethod.None, Options.Draws: null } ? " sufficed" : "")}"
            )
                + (
                    result is { IsBound: false, RelativeError: double error }
                        ? FormattableString.Invariant($"; relative standard error {100 * error:0.#}%)")
                        : ")"
                );
}
