using System.Globalization;
using Glmaspu.Data;

namespace Glmaspu.SetTests;

/// <summary>What a result says first: how strong the evidence is, which way the effect goes, and which variables carry it.</summary>
internal static class Lead
{
    private const int MostListed = 5;

    /// <summary>5% ÷ 20,000 genes.</summary>
    private const double GenomeWide = 2.5e-6;

    public static string Evidence(TestComponent pValue, TestResult like)
    {
        string of = like.Options.IsInteraction ? "an interaction" : "an association";
        bool isGenetic = like.Scores[0].Locus is not null;
        return pValue.PValue switch
        {
            >= 0.05 => $"No evidence of {of} at the 5% level.",
            < GenomeWide when isGenetic =>
                $"Strong evidence of {of}: p is below 2.5e-6, the usual threshold in a scan of all genes.",
            _ when isGenetic =>
                $"Evidence of {of} if the set was chosen in advance. In a scan of all genes p would need to be below 2.5e-6.",
            < 1e-3 => $"Strong evidence of {of}.",
            _ => $"Evidence of {of} at the 5% level.",
        };
    }

    public static VariableScore[] Strongest(IEnumerable<VariableScore> scores, int count = MostListed) =>
        [.. scores.OrderByDescending(score => Math.Abs(score.Z)).DistinctBy(score => score.Name).Take(count)];

    /// <summary>Such as "higher ldl (difference 0.8, 95% interval 0.6 to 1)"; null without an estimate.</summary>
    public static string? Direction(BurdenEffect? effect, NullModel model)
    {
        if (effect is not { Estimate: double estimate })
            return null;
        string outcome = model.Family == Family.Ordinal ? $"a higher {model.OutcomeName}" : model.OutcomeEvent;
        const string Ratio = " ratio";
        bool isRatio = effect.Measure.EndsWith(Ratio, StringComparison.Ordinal);
        double none = isRatio ? 1 : 0;
        string what = isRatio ? $"{effect.Measure[..^Ratio.Length]} of {outcome}" : outcome;
        string size = BurdenEffect
            .Interval(estimate, effect.Lower, effect.Upper)
            .Replace(" (", ", 95% interval ", StringComparison.Ordinal);
        string way =
            effect.Lower > none ? "higher"
            : effect.Upper < none ? "lower"
            : "no clear change in";
        return $"{way} {what} ({effect.Measure} {size}";
    }

    /// <summary>Such as "; 41 carriers, 3 of them cases". Where most subjects are carriers, their number says nothing.</summary>
    public static string Carriers(BurdenEffect effect, int subjects) =>
        2 * effect.Carriers > subjects || effect.Carriers == 0
            ? ""
            : "; "
                + Summary.Count(effect.Carriers, "carrier")
                + (
                    effect.CaseCarriers is int cases
                        ? FormattableString.Invariant($", {cases:N0} of them {(cases == 1 ? "a case" : "cases")}")
                        : ""
                );

    /// <summary>A header, and a row for each of the variables.</summary>
    public static IReadOnlyList<string[]> Table(VariableScore[] strongest, BurdenEffect?[] effects)
    {
        bool areVariants = strongest[0].Locus is not null;
        List<(string Heading, Func<int, string> Cell)> columns =
        [
            (areVariants ? "variant" : "variable", k => strongest[k].Name),
        ];
        if (areVariants)
        {
            columns.Add(
                ("position", k =>
                    FormattableString.Invariant($"{strongest[k].Locus?.Chromosome}:{strongest[k].Locus?.Position}")
                )
            );
            columns.Add(("allele", k => strongest[k].CountedAllele ?? ""));
            columns.Add(
                ("frequency", k =>
                    FormattableString.Invariant($"{strongest[k].Locus?.Count / strongest[k].Locus?.Total:g2}")
                )
            );
        }
        columns.Add(("z", k => strongest[k].Z.ToString("0.0", CultureInfo.InvariantCulture)));
        if (effects[0] is { } first)
            columns.Add(
                ($"{first.Measure} (95% interval)", k =>
                    BurdenEffect.Interval(effects[k]?.Estimate, effects[k]?.Lower, effects[k]?.Upper)
                )
            );
        return
        [
            [.. columns.Select(column => column.Heading)],
            .. strongest.Select((_, k) => columns.Select(column => column.Cell(k)).ToArray()),
        ];
    }
}
