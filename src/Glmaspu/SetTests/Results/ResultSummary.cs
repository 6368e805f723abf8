using Glmaspu.Data;
using Glmaspu.Models;
using Glmaspu.Tails;

namespace Glmaspu.SetTests;

internal static class ResultSummary
{
    public static Summary Of(TestResult result) =>
        new(
            $"{result.Title}: p {(result.IsBound ? '≤' : '=')} {Summary.PValue(result.Log10P)}",
            [
                result.Interpretation,
                $"{result.Model.Formula}. {ModelSummary.Describe(result.Model)}",
                DescribeSet(result),
                .. result.Burden is { } burden
                    ? [$"Their unweighted burden, estimated apart from the test: {burden}."]
                    : Array.Empty<string>(),
                DescribeMethod(result),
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
            result.Warnings
        );

    public static Summary Of(TestComparison comparison) =>
        new(
            $"{Summary.Count(comparison.Results.Count, "test")} of {Summary.Count(comparison.Results[0].Variables, "variable")}",
            [
                $"{comparison.Results[0].Model.Formula}. {ModelSummary.Describe(comparison.Results[0].Model)}",
                "The p-values are not adjusted for running several tests: choose the one to report before looking.",
                .. comparison.Results.SelectMany(result => result.Notes).Distinct(),
            ],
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
        );

    private static string PValue(double log10P, bool isBound) => (isBound ? "≤ " : "") + Summary.PValue(log10P);

    private static string Percent(double? share) =>
        share is null ? "" : FormattableString.Invariant($"{100 * share:0.#}%");

    private static string DescribeSet(TestResult result)
    {
        IEnumerable<string> strongest = result
            .Scores.OrderByDescending(score => Math.Abs(score.Z))
            .Take(3)
            .Select(score =>
                FormattableString.Invariant(
                    $"{score.Name} ({(score.CountedAllele is null ? "" : $"allele {score.CountedAllele}, ")}z = {score.Z:0.0})"
                )
            );
        IEnumerable<string> dropped = result
            .Dropped.GroupBy(variable => variable.Reason)
            .Select(same => $" Dropped {Spelling.Few(same.Select(variable => variable.Name), 3)}: {same.Key}.");
        return $"{Summary.Count(result.Variables, "variable")}; strongest: {string.Join(", ", strongest)}.{string.Concat(dropped)}";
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
