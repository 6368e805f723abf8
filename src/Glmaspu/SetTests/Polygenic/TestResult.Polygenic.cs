using Glmaspu.SetTests;
using Microsoft.Data.Analysis;

namespace Glmaspu;

public sealed partial class TestResult
{
    internal SplitHistory SplitHistory =>
        Details as SplitHistory
        ?? throw new GlmaspuException($"The test '{Test}' does not split the sample. Use double-cauchy or prs.");

    /// <summary>
    /// The "p-value lottery": a row for each split, with split, status, kept, pValue, log10P, and each component's p-value (p1, p2, …).
    /// The status is <c>ok</c>, or why the split was left out.
    /// </summary>
    /// <exception cref="GlmaspuException">The test is not <c>double-cauchy</c> or <c>prs</c>.</exception>
    public DataFrame SplitsToDataFrame() => SplitHistory.ToDataFrame();

    /// <summary>A row for each variable, in the set's order: name, and selected, the share of the usable splits that tested it.</summary>
    /// <exception cref="GlmaspuException">The test is not <c>double-cauchy</c> or <c>prs</c>.</exception>
    public DataFrame SelectionToDataFrame() =>
        new(
            new StringDataFrameColumn("name", Scores.Select(score => score.Name)),
            new DoubleDataFrameColumn("selected", SplitHistory.Selected)
        );
}
