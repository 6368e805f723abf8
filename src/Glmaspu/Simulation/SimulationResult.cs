using Glmaspu.Data;
using Glmaspu.SetTests;
using Glmaspu.Simulation;
using Microsoft.Data.Analysis;

namespace Glmaspu;

/// <summary>The size and power of tests under a design.</summary>
public sealed class SimulationResult
{
    internal SimulationResult(
        Sampler sampler,
        SimulationOptions options,
        IReadOnlyList<SimulationRow> rows,
        IReadOnlyDictionary<string, (SetTest Test, PValueMethod Method)> tests,
        IReadOnlyList<string> warnings
    )
    {
        (Sampler, Options, Rows, Tests, Warnings) = (sampler, options, rows, tests, warnings);
        SampleSizes = options.TargetPower is not double power
            ? []
            :
            [
                .. rows.GroupBy(row => row.Test)
                    .Select(curve => new SampleSize(
                        curve.Key,
                        SampleSizeSearch.Crossing(curve, row => row.Power, power),
                        SampleSizeSearch.Crossing(curve, row => row.Upper, power),
                        SampleSizeSearch.Crossing(curve, row => row.Lower, power)
                    )),
            ];
    }

    /// <summary>A row for each effect, or each number of subjects, and each test.</summary>
    public IReadOnlyList<SimulationRow> Rows { get; }

    /// <summary>One for each test if a power was asked for; else empty.</summary>
    public IReadOnlyList<SampleSize> SampleSizes { get; }

    /// <summary>What to know before trusting the rates.</summary>
    public IReadOnlyList<string> Warnings { get; }

    internal Sampler Sampler { get; }

    internal SimulationOptions Options { get; }

    /// <summary>What ran under each label.</summary>
    internal IReadOnlyDictionary<string, (SetTest Test, PValueMethod Method)> Tests { get; }

    /// <summary>One test's rows, by rising effect or number of subjects.</summary>
    public IReadOnlyList<SimulationRow> this[string test] =>
        Rows.Where(row => row.Test == test).ToArray() is { Length: > 0 } found
            ? found
            : throw new GlmaspuException(
                $"The simulation has no test '{test}'. It has {Spelling.Few(Rows.Select(row => row.Test).Distinct(), 30)}."
            );

    /// <summary>The same result with just these tests, for a table or a chart.</summary>
    public SimulationResult Only(params IEnumerable<string> tests) =>
        new(Sampler, Options, [.. tests.SelectMany(test => this[test])], Tests, Warnings);

    /// <summary>The rows as a table: test, subjects, effect, replicates, failed, rejections, power, lower, upper.</summary>
    public DataFrame ToDataFrame() =>
        new(
            new StringDataFrameColumn("test", Rows.Select(row => row.Test)),
            new Int32DataFrameColumn("subjects", Rows.Select(row => row.Subjects)),
            new DoubleDataFrameColumn("effect", Rows.Select(row => row.Effect)),
            new Int32DataFrameColumn("replicates", Rows.Select(row => row.Replicates)),
            new Int32DataFrameColumn("failed", Rows.Select(row => row.Failed)),
            new Int32DataFrameColumn("rejections", Rows.Select(row => row.Rejections)),
            new DoubleDataFrameColumn("power", Rows.Select(row => row.Replicates > 0 ? row.Power : (double?)null)),
            new DoubleDataFrameColumn("lower", Rows.Select(row => row.Lower)),
            new DoubleDataFrameColumn("upper", Rows.Select(row => row.Upper))
        );

    /// <summary>The result as a plain-text report.</summary>
    public override string ToString() => SimulationSummary.Of(this).ToText();
}
