using Glmaspu.Data;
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

    private static readonly string[] SaidElsewhere =
    [
        ScanSettings.Test,
        ScanSettings.Formula,
        "family",
        "seed",
        "p-value",
        ScanInputs.Data,
        ScanInputs.Sets,
        ScanInputs.Genotypes,
        ScanInputs.GenotypeIndex,
        ScanInputs.Annotations,
        ScanInputs.Frequencies,
        "fit",
    ];

    public static string Of(IReadOnlyList<TestResult> results)
    {
        TestResult first = results[0];
        IEnumerable<string> tests = results.Select(result =>
            $"{Capital(result.Definition.Citation)} gave p {(result.IsBound ? '≤' : '=')} {Summary.PValue(result.Log10P)}, from {Describe(result.Method)}{Effort(result)}."
        );
        return Finish(
            [
                $"We tested a set of {Summary.Count(first.Variables, "variable")} against the null model {first.Model.Formula}.",
                ModelSummary.Describe(first.Model),
                .. tests,
                .. first.Burden is { } burden ? [DescribeEffects([burden.Measure])] : Array.Empty<string>(),
                .. results.SelectMany(result => result.Notes).Distinct(),
            ],
            ScanSettings.Changed(first.Options, subjects: null),
            FormattableString.Invariant($"{first.Seed}"),
            PackageVersion.Text
        );
    }

    public static string Of(MaskResults results)
    {
        (NullModel model, TestOptions options) = (results.Context.Model, results.Context.Options);
        TestResult best = results.Best!.Result!;
        TestComponent combined = results.Combined;
        return Finish(
            [
                $"We tested {results.Set} against the null model {model.Formula}, with {results.Definition.Citation}.",
                ModelSummary.Describe(model),
                $"The masks were {string.Join(", ", results.Rows.Select(row => row.Mask).Distinct())}, each at the frequency limits {string.Join(", ", results.Rows.Select(row => row.MaxMaf).Distinct())}.",
                $"Their p-values came from {Describe(best.Method)}, and were combined by {CombinedTail.Describe(results.Definition, options)}, which gave p {(combined.IsBound ? '≤' : '=')} {Summary.PValue(combined.Log10P)}.",
                .. best.Burden is { } burden ? [DescribeEffects([burden.Measure])] : Array.Empty<string>(),
                .. results.Notes,
            ],
            ScanSettings.Changed(options, subjects: null),
            FormattableString.Invariant($"{options.Seed}"),
            PackageVersion.Text
        );
    }

    public static string Of(ScanResult scan)
    {
        SortedDictionary<string, string> settings = scan.Record.Settings;
        bool twoPart = settings["family"] is "zip" or "zinb";
        IEnumerable<string> tests = scan
            .Test.Split(',')
            .Select(name =>
                TestRegistry
                    .All.Where(test => test.Name == name)
                    .MinBy(test => test is ZeroInflatedTest != twoPart)
                    ?.Citation
                ?? name
            );
        IEnumerable<string> methods = Enum.GetValues<PValueMethod>()
            .Where(method => scan.Tested.Any(row => row[ScanColumns.Method] == OptionNames.Of(method)))
            .Select(Describe);
        string counted = scan.HasOutcomes
            ? $"{scan.WholeSets.Length} pairs of a set and an outcome"
            : Summary.Count(scan.WholeSets.Length, "set");
        return Finish(
            [
                $"We tested {scan.Tested.Count} of {counted} against the null model {settings[ScanSettings.Formula]}, with {string.Join(" and ", tests)}.",
                .. scan.Record.Notes,
                .. scan.Measures.Length > 0 ? [DescribeEffects(scan.Measures)] : Array.Empty<string>(),
                .. scan.Tested.Count == 0
                    ? []
                    : new[]
                    {
                        $"The p-values{(scan.Test.Contains(',') ? " of the first test" : "")} came from {string.Join(" or ", methods)}"
                            + (
                                scan.Record.Shard is { Count: > 1 }
                                    ? "."
                                    : FormattableString.Invariant(
                                        $", and were adjusted{(scan.HasOutcomes ? " for each outcome" : "")} by the Bonferroni, Holm and Benjamini-Hochberg methods (inflation λ = {scan.Lambda:0.00})."
                                    )
                            ),
                    },
            ],
            settings.Select(setting => (setting.Key, setting.Value)),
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
                        $"'{test.Key}' is {test.Value.Test.Citation}, with p-values from {Describe(test.Value.Method)}."
                    ),
            ],
            ScanSettings.Changed(result.Options.TestOptions, subjects: null),
            FormattableString.Invariant($"{result.Options.TestOptions.Seed}"),
            PackageVersion.Text
        );

    private static string Finish(
        IEnumerable<string> sentences,
        IEnumerable<(string Name, string Value)> settings,
        string seed,
        string version
    )
    {
        string[] others =
        [
            .. settings
                .Where(setting => !SaidElsewhere.Contains(setting.Name))
                .Select(setting => $"{setting.Name} {setting.Value}"),
        ];
        string paragraph =
            $"{string.Join(' ', sentences)} {(others.Length == 0 ? "Settings were the defaults." : $"Settings were the defaults, except for: {string.Join("; ", others)}.")} We used Glmaspu {version} with seed {seed}.";
        return string.Join(
            "\n\n",
            Papers
                .Where(paper => paragraph.Contains(paper.Mark, StringComparison.Ordinal))
                .Select(paper => paper.Reference)
                .Prepend(paragraph)
        );
    }

    private static string Describe(PValueMethod method) =>
        method switch
        {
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
                $" ({Summary.Count(result.Draws, "draw")}{(result.Method == PValueMethod.Calibrated && result.FarTail == FarTailMethod.None ? " sufficed" : "")}"
            )
                + (
                    result is { IsBound: false, RelativeError: double error }
                        ? FormattableString.Invariant($"; relative standard error {100 * error:0.#}%)")
                        : ")"
                );

    private static string Capital(string text) => char.ToUpperInvariant(text[0]) + text[1..];
}
