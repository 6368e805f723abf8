using Glmaspu.Scores;
using Glmaspu.Tails;

namespace Glmaspu.SetTests;

/// <summary>What a test found. <see cref="TestResult"/> adds all that is the same for every test.</summary>
internal sealed record Finding(
    PreparedSet Set,
    PValueMethod Method,
    TailEstimate Tails,
    IReadOnlyList<double> Statistics
)
{
    /// <summary>The share of the signal is |U| to this power; at ∞ the largest standardised score has it all.</summary>
    public double SharePower { get; init; } = 2;

    /// <summary>The component that says most about the signal; null for the one with the least p-value.</summary>
    public int? Best { get; init; }

    /// <summary>What the components suggest, if the test is significant.</summary>
    public string? Pattern { get; init; }

    public IReadOnlyList<string> Notes { get; init; } = [];

    /// <summary>The model that was tested against, if the test refitted the given one.</summary>
    public NullModel? Model { get; init; }

    /// <summary>The variables' scores, if they are not those of <see cref="Set"/>.</summary>
    public IReadOnlyList<VariableScore>? Scores { get; init; }

    /// <summary>The summary and the part of the model that <see cref="Scores"/> come from, if they come from one.</summary>
    public (SetSummary Summary, int Part)? ScoredBy { get; init; }

    /// <summary>What only this test reports, for its own charts and tables.</summary>
    public object? Details { get; init; }

    /// <summary>A law's p-values, which took no draws.</summary>
    public static TailEstimate Exact(double logP, params IEnumerable<double> components) =>
        new(new(logP), [.. components.Select(component => new Tail(component))], 0, FarTailMethod.None, []);

    /// <summary>Adds the warning that a small p-value from a law known to be liberal must carry.</summary>
    public Finding WarnIfSmall() =>
        Tails.Overall.LogP >= Math.Log(0.01)
            ? this
            : this with
            {
                Tails = Tails with
                {
                    Warnings =
                    [
                        .. Tails.Warnings,
                        "Below 0.01 this method's p-values are too small, by orders of magnitude at genome-wide thresholds. Use the calibrated method for a p-value to report.",
                    ],
                },
            };
}
