using Glmaspu.Data;
using Glmaspu.SetTests;
using Microsoft.Data.Analysis;

namespace Glmaspu;

/// <summary>Several tests of one set, side by side.</summary>
public sealed class TestComparison
{
    internal TestComparison(IReadOnlyList<TestResult> results) => Results = results;

    /// <summary>The results, in the order that the tests were named.</summary>
    public IReadOnlyList<TestResult> Results { get; }

    /// <summary>One test's result, such as <c>comparison["aspu"]</c>.</summary>
    public TestResult this[string test] =>
        Results.FirstOrDefault(result => result.Test.Equals(test, StringComparison.OrdinalIgnoreCase))
        ?? throw new GlmaspuException(
            $"The comparison has no test '{test}'. It has {Spelling.Few(Results.Select(result => result.Test), 20)}."
        );

    /// <summary>A row for each test: test, method, pValue, log10P, relativeError, isBound.</summary>
    public DataFrame ToDataFrame() =>
        new(
            new StringDataFrameColumn("test", Results.Select(result => result.Test)),
            new StringDataFrameColumn("method", Results.Select(result => OptionNames.Of(result.Method))),
            new DoubleDataFrameColumn("pValue", Results.Select(result => result.PValue)),
            new DoubleDataFrameColumn("log10P", Results.Select(result => result.Log10P)),
            new DoubleDataFrameColumn("relativeError", Results.Select(result => result.RelativeError)),
            new BooleanDataFrameColumn("isBound", Results.Select(result => result.IsBound))
        );

    /// <summary>The comparison as a plain-text report.</summary>
    public override string ToString() => ResultSummary.Of(this).ToText();
}
