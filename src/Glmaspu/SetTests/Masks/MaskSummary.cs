using Glmaspu.Data;
using Glmaspu.Models;

namespace Glmaspu.SetTests;

internal static class MaskSummary
{
    public static Summary Of(MaskResults results)
    {
        NullModel model = results.Context.Model;
        TestComponent combined = results.Combined;
        BurdenEffect? burden = results.Best!.Result!.Burden;
        List<string> facts =
        [
            $"The combined p-value allows for every mask and limit, by {CombinedTail.Describe(results.Definition, results.Context.Options)}. The best is {results.Best.Members.Name}.",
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
            $"{results.Definition.Title} of {results.Set}: combined p {(combined.IsBound ? '≤' : '=')} {Summary.PValue(combined.Log10P)}",
            facts,
            [
                ["mask", "max MAF", "variants", "p-value", carriers, burden?.Measure ?? ""],
                .. results.Rows.Select(Cells),
            ],
            results.Warnings
        );
    }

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
