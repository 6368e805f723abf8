using Glmaspu.Data;
using Glmaspu.Models;
using Glmaspu.Tails;

namespace Glmaspu.SetTests;

internal static class ResultSummary
{
    public const string Machinery = "How it was tested";

    public static Summary Of(TestResult result)
    {
        VariableScore[] strongest = Lead.Strongest(result.Scores);
        BurdenEffect?[] effects = Array.ConvertAll(strongest, result.EffectOf);
        // What a pattern says of the 5% level, the evidence has said better.
        string? pattern = result.PValue < 0.05 ? result.Finding.Pattern?.Split("at the 5% level.")[^1].Trim() : null;
        string?[] facts =
        [
            $"{Lead.Evidence(result.Overall, result)} {pattern}".TrimEnd(),
            DescribeStrongest(result, strongest[0], effects[0]),
            result.Variables > 1 && Lead.Direction(result.Burden, result.Model) is string direction
                ? $"As one unweighted burden, each further allele goes with {direction}{Lead.Carriers(result.Burden!, result.N)}."
                : null,
            result.ByCohort?.ToString(),
        ];
        return new(
            $"{result.Subject}, by {result.ShortTitle}: {Stated(result.Overall)}",
            [.. facts.OfType<string>()],
            Lead.Table(strongest, effects),
            result.Warnings
        )
        {
            Details = MachineryOf(result),
        };
    }

    /// <summary>Such as "p = 0.01" or "p ≤ 1e-50".</summary>
    public static string Stated(TestComponent pValue) =>
        $"p {(pValue.IsBound ? '≤' : '=')} {Summary.PValue(pValue.Log10P)}";

    public static Summary Of(TestComparison comparison) =>
        new(
            $"{comparison.Results[0].Subject}: {Summary.Count(comparison.Results.Count, "test")} of {Summary.Count(comparison.Results[0].Variables, "variable")}",
            ["The p-values are not adjusted for running several tests: choose the one to report before looking."],
            [
                ["test", "method", "p-value", "relative error"],
                .. comparison.Results.Select(result =>
                    new[]
                    {
                        result.Test,
                        OptionNames.Of(result.Method),
                        PValue(result.Log10P, result.IsBound),
                        Percent(result.RelativeError),
                    }
                ),
            ],
            [.. comparison.Results.SelectMany(result => result.Warnings).Distinct()]
        )
        {
            Details = new(
                Machinery,
                [
                    $"{comparison.Results[0].Model.Formula}. {ModelSummary.Describe(comparison.Results[0].Model)}",
                    .. comparison.Results.SelectMany(result => result.Notes).Distinct(),
                ],
                [],
                []
            ),
        };

    private static Summary MachineryOf(TestResult result) =>
        new(
            Machinery,
            [
                $"{result.Model.Formula}. {ModelSummary.Describe(result.Model)}",
                DescribeMethod(result),
                .. result
                    .Dropped.GroupBy(variable => variable.Reason)
                    .Select(same => $"Dropped {Spelling.Few(same.Select(variable => variable.Name), 3)}: {same.Key}."),
                .. result.Notes,
            ],
            [
                ["component", "statistic", "p-value"],
                .. result.Components.Select(component =>
                    new[]
                    {
                        component.Name,
                        Summary.Number(component.Statistic),
                        PValue(component.Log10P, component.IsBound),
                    }
                ),
            ],
            []
        );

    private static string PValue(double log10P, bool isBound) => (isBound ? "≤ " : "") + Summary.PValue(log10P);

    private static string Percent(double? share) =>
        share is null ? "" : FormattableString.Invariant($"{100 * share:0.#}%");

    private static string DescribeStrongest(TestResult result, VariableScore top, BurdenEffect? effect)
    {
        string noun =
            result.Options.IsInteraction ? "product"
            : top.Locus is null ? "variable"
            : "variant";
        string which =
            result.Variables == 1
                ? $"The only {noun} is {top.Name}"
                : $"Of {Summary.Count(result.Variables, noun)}, {top.Name} is the strongest";
        // The largest of many null effects would read as a finding.
        if (result.PValue >= 0.05 && result.Variables > 1)
            return $"{which}. One of so many can stand out by chance.";
        return Lead.Direction(effect, result.Model) is string direction
            ? $"{which}: each {(top.CountedAllele is null ? "unit" : top.CountedAllele + " allele")} goes with {direction}."
            : which + ".";
    }

    private static string DescribeMethod(TestResult result)
    {
        string method = $"Method: {OptionNames.Of(result.Method)}";
        if (result.Draws == 0)
            return method + ".";
        string farTail = result.FarTail switch
        {
            FarTailMethod.ImportanceSampling => " and importance sampling",
            FarTailMethod.Splitting => " and multilevel splitting",
            _ => "",
        };
        string accuracy = (result.IsBound, result.FarTail != FarTailMethod.None) switch
        {
            (true, true) => "the p-value is an upper bound",
            (true, false) => "no draw reached the data, so the p-value is an upper bound",
            _ => $"relative error {Percent(result.RelativeError ?? 0)}",
        };
        return FormattableString.Invariant(
            $"{method}, {Summary.Count(result.Draws, "draw")}{farTail}, seed {result.Seed}; {accuracy}."
        );
    }
}
