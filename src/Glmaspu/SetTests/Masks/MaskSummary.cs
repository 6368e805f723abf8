using Glmaspu.Data;
using Glmaspu.Models;

namespace Glmaspu.SetTests;

internal static class MaskSummary
{
    public static Summary Of(MaskResults results)
    {
        NullModel model = results.Context.Model;
        TestComponent combined = results.Combined;
        TestResult best = results.Best!.Result!;
        BurdenEffect? burden = best.Burden;
        List<string> facts =
        [
            $"The combined p-value allows for every mask and limit, by {CombinedTail.Describe(results.Definition, results.Context.Model, results.Context.Options)}.",
            $"{model.Formula}. {ModelSummary.Describe(model)}",
            .. results.Masked.Source.Notes,
            .. results.Notes,
        ];
        if (results.Masked.Unannotated > 0)
            facts.Add($"The set has {Summary.Count(results.Masked.Unannotated, "variant")} without an annotation.");
        if (burden is not null)
            facts.Add(
                $"The {burden.Measure} is per allele of a mask's burden, with its 95% interval. The p-values are from {results.Definition.Title}, and not from it."
            );
        string carriers =
            burden is null ? ""
            : burden.CaseCarriers is null ? "carriers"
            : "cases / controls";
        return new(
            $"{best.SubjectIn(mask: null)}, by {best.ShortTitle}: combined {ResultSummary.Stated(combined)}",
            [Lead.Evidence(combined, best), DescribeBest(results.Best.Members.Name, best), DescribeVariants(best)],
            [
                ["mask", "max MAF", "variants", "p-value", carriers, burden?.Measure ?? ""],
                .. results.Rows.Select(Cells),
            ],
            results.Warnings
        )
        {
            Details = new(ResultSummary.Machinery, facts, [], []),
        };
    }

    private static string DescribeBest(string mask, TestResult best) =>
        Lead.Direction(best.Burden, best.Model) is string direction
            ? $"The best mask is {mask}: each allele goes with {direction}{Lead.Carriers(best.Burden!, best.N)}."
            : $"The best mask is {mask}.";

    private static string DescribeVariants(TestResult best) =>
        $"Its strongest of {Summary.Count(best.Variables, "variant")}: {string.Join(", ", Lead.Strongest(best.Scores, 3).Select(score => FormattableString.Invariant($"{score.Name} (z = {score.Z:0.0})")))}.";

    private static string[] Cells(MaskRow row)
    {
        if (row.Result is not { } result)
            return [row.Mask, row.MaxMaf, "0", "NA", "", row.Status];
        BurdenEffect? burden = result.Burden;
        return
        [
            row.Mask,
            row.MaxMaf,
            $"{result.Variables}",
            (result.IsBound ? "≤ " : "") + Summary.PValue(result.Log10P),
            BurdenEffect.ShownCarriers(burden?.Carriers, burden?.CaseCarriers),
            BurdenEffect.Interval(burden?.Estimate, burden?.Lower, burden?.Upper),
        ];
    }
}
