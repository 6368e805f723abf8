namespace Glmaspu;

/// <summary>What a simulation measures.</summary>
public sealed record SimulationOptions
{
    /// <summary>A comma-separated list of tests. Null means the design's own, unless there are <see cref="Analyses"/>.</summary>
    public string? Test { get; init; }

    /// <summary>The settings of the tests. Its seed and threads are the simulation's.</summary>
    public TestOptions TestOptions { get; init; } = new();

    /// <summary>
    /// Further tests by label, each a function of a data set, as in <c>["skat, beta"] = d => d.Model.Test(d.Set, "skat", d.Options with { … })</c>.
    /// They are called from several threads.
    /// </summary>
    public IReadOnlyDictionary<string, Func<SimulatedData, TestResult>>? Analyses { get; init; }

    /// <summary>Components to report too, such as <c>"2"</c> or <c>"inf"</c>. They are labeled as in <c>aspu:2</c>.</summary>
    public IReadOnlyList<string>? Components { get; init; }

    /// <summary>The effect sizes c. At 0 the rate of rejection is the size. Null takes the design's.</summary>
    public IReadOnlyList<double>? Effects { get; init; }

    /// <summary>The number of data sets at each effect, up to 10⁷.</summary>
    public int Replicates { get; init; } = 1000;

    /// <summary>The significance level.</summary>
    public double Alpha { get; init; } = 0.05;

    /// <summary>If given, the number of subjects is varied to find where each test reaches this power. It needs one effect.</summary>
    public double? TargetPower { get; init; }
}
