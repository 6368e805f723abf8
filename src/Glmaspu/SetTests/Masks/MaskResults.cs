using Glmaspu.Numerics;
using Glmaspu.SetTests;
using Glmaspu.Tails;
using Microsoft.Data.Analysis;

namespace Glmaspu;

/// <summary>One set tested under every mask and frequency limit, with one p-value for them all.</summary>
public sealed class MaskResults : IHasVariants
{
    internal MaskResults(
        string name,
        MaskRow[] rows,
        TailEstimate? tails,
        TestContext context,
        SetTest test,
        MaskedSet set
    )
    {
        (Set, Rows, Tails, Context, Definition, Masked) = (name, rows, tails, context, test, set);
        Best = rows.Where(row => row.Result is not null).MinBy(row => row.Result!.Log10P);
    }

    /// <summary>The set's name.</summary>
    public string Set { get; }

    /// <summary>A row for each mask and limit, tested or not.</summary>
    public IReadOnlyList<MaskRow> Rows { get; }

    /// <summary>The p-value of the set, which allows for all its masks and limits. Its statistic is not defined.</summary>
    public TestComponent Combined => new(Genetics.MaskDefinition.Combined, double.NaN, Tails!.Overall);

    /// <summary>What to know before trusting the p-values.</summary>
    public IReadOnlyList<string> Warnings =>
        [
            .. InputWarnings
                .Concat(Rows.SelectMany(row => row.Result?.Warnings ?? []))
                .Concat(Tails?.Warnings ?? [])
                .Distinct(),
        ];

    /// <summary>Null if no mask could be tested, which only a scan sees.</summary>
    internal TailEstimate? Tails { get; }

    /// <summary>The tested mask with the smallest p-value.</summary>
    internal MaskRow? Best { get; }

    internal TestContext Context { get; }

    internal SetTest Definition { get; }

    internal MaskedSet Masked { get; }

    /// <summary>The combined p-value without one column of the source; null if nothing is left.</summary>
    internal Func<int, Workers, Tail?> Without { get; init; } = (_, _) => null;

    /// <summary>Null in a scan, which says once for all sets what reading them had to say.</summary>
    internal Masks? Masks { get; private set; }

    internal IReadOnlyList<string> Notes => Masks?.Notes ?? [];

    private IReadOnlyList<string> InputWarnings => Masks?.Warnings ?? [];

    TestedVariants? IHasVariants.Variants
    {
        get
        {
            HashSet<string> tested = [.. Rows.SelectMany(row => row.Result?.Scores ?? []).Select(score => score.Name)];
            return TestedVariants.Of(Context, Masked.Source, tested, Tails!.Overall, Without);
        }
    }

    /// <summary>
    /// A row for each mask and limit, and a last one for them all: mask, maxMaf, variables, pValue, log10P, status, and the
    /// burden's burdenEffect, burdenLower, burdenUpper, carriers, caseCarriers, controlCarriers and alleleCount.
    /// </summary>
    public DataFrame ToDataFrame()
    {
        StringDataFrameColumn Texts(string name, Func<MaskRow, string> cell, string? last) =>
            new(name, [.. Rows.Select(cell), last!]);
        DoubleDataFrameColumn Numbers(string name, Func<TestResult, double?> cell, double? last = null) =>
            new(name, Rows.Select(row => row.Result is null ? null : cell(row.Result)).Append(last));
        return new(
            Texts("mask", row => row.Mask, Combined.Name),
            Texts("maxMaf", row => row.MaxMaf, null),
            Numbers("variables", result => result.Variables, Variables),
            Numbers("pValue", result => result.PValue, Combined.PValue),
            Numbers("log10P", result => result.Log10P, Combined.Log10P),
            Texts("status", row => row.Status, MaskRow.Ok),
            Numbers("burdenEffect", result => result.Burden?.Estimate),
            Numbers("burdenLower", result => result.Burden?.Lower),
            Numbers("burdenUpper", result => result.Burden?.Upper),
            Numbers("carriers", result => result.Burden?.Carriers),
            Numbers("caseCarriers", result => result.Burden?.CaseCarriers),
            Numbers("controlCarriers", result => result.Burden?.ControlCarriers),
            Numbers("alleleCount", result => result.Burden?.AlleleCount)
        );
    }

    /// <inheritdoc cref="TestResult.VariantsToDataFrame"/>
    public DataFrame VariantsToDataFrame() => TestedVariants.Require(this).ToDataFrame();

    /// <summary>The combined p-value without each variant in turn: name, annotation, alleleCount, pValue, log10P, isBound. The most telling variant comes first.</summary>
    /// <param name="cancellation">Stops the run, which is one test of the set for each variant.</param>
    public DataFrame LeaveOneVariantOut(CancellationToken cancellation = default) =>
        TestedVariants.Require(this).LeaveOneOut(cancellation);

    /// <summary>The results as a plain-text report.</summary>
    public override string ToString() => MaskSummary.Of(this).ToText();

    /// <summary>Tells the results of one set which masks they are of.</summary>
    internal void Describe(Masks masks)
    {
        Masks = masks;
        foreach (MaskRow row in Rows.Reverse())
            row.Result?.Mask = (masks, row.Members.Name);
    }

    /// <summary>The variants that some mask tested.</summary>
    internal int Variables => Rows.SelectMany(row => row.Result?.Scores ?? []).DistinctBy(score => score.Name).Count();
}
