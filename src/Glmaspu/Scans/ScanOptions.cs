namespace Glmaspu;

/// <summary>The settings of a scan.</summary>
public sealed record ScanOptions
{
    /// <summary>The test's name; null for the model's default. With a comma-separated list, the first fills the main columns and the others add theirs.</summary>
    public string? Test { get; init; }

    /// <summary>The settings of the test, the seed and threads among them.</summary>
    public TestOptions TestOptions { get; init; } = new();

    /// <summary>Gives each set a row for every mask and frequency limit, and a combined one; null for one row of all its variants.</summary>
    public Masks? Masks { get; init; }

    /// <summary>A set with fewer variables, after quality control, is not tested.</summary>
    public int? MinVariables { get; init; }

    /// <summary>A set with more variables, after quality control, is not tested.</summary>
    public int? MaxVariables { get; init; }

    /// <summary>A pathway that lists fewer genes is not tested.</summary>
    public int? MinGenes { get; init; }

    /// <summary>A pathway that lists more genes is not tested.</summary>
    public int? MaxGenes { get; init; }

    /// <summary>The share of the sets to test; null for all. <see cref="ScanResult.Merge"/> joins the shards' files.</summary>
    public Shard? Shard { get; init; }

    /// <summary>The TSV file to write. Rows are saved as they come, and the same scan resumes from them. Null keeps results in memory only.</summary>
    public string? Out { get; init; }

    /// <summary>A file in which to save each set's scores and covariance, for <see cref="Cohorts.Open"/>. With several outcomes, its name holds <c>{outcome}</c>.</summary>
    public string? SaveSummaries { get; init; }

    /// <summary>Whether to start afresh, replacing whatever is at <see cref="Out"/> and <see cref="SaveSummaries"/>.</summary>
    public bool Force { get; init; }

    /// <summary>The files that the model's table came from, for the record.</summary>
    internal IReadOnlyList<string> TableFiles { get; init; } = [];
}

/// <summary>One of several parts of a scan that take about equal work.</summary>
/// <param name="Index">Which part, counted from 1.</param>
/// <param name="Count">How many parts there are.</param>
public sealed record Shard(int Index, int Count);
