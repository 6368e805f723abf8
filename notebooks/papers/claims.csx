// A paper's claims, and what a run says of each.

/// <summary>The verdicts so far. A run fails if it clearly contradicts what the notebook says of a claim.</summary>
static class Claims
{
    /// <summary>In standard errors: how far a measure must be from a limit for a verdict, and for the run to fail.</summary>
    private const double ToTell = 2;
    private const double ToFail = 3.5;

    private static readonly Dictionary<string, string> Rows = new();

    /// <param name="claim">What the paper says.</param>
    /// <param name="measure">What is measured, in percent or in points.</param>
    /// <param name="found">Its estimate.</param>
    /// <param name="above">The claim holds above this.</param>
    /// <param name="below">And below this.</param>
    /// <param name="whyNot">Given if the claim is known to fail.</param>
    public static void Judge(
        string claim,
        string measure,
        Estimate found,
        double? above = null,
        double? below = null,
        string whyNot = null
    )
    {
        double inside =
            Math.Min(found.Value - (above ?? double.MinValue), (below ?? double.MaxValue) - found.Value) / found.Error;
        string range =
            above is null ? $"below {below}"
            : below is null ? $"above {above}"
            : $"{above} to {below}";
        string verdict =
            inside >= ToTell ? "**reproduced**"
            : inside <= -ToTell ? "**not reproduced**"
            : inside >= 0 ? "likely; too few data sets to be sure"
            : "unlikely; too few data sets to be sure";
        Add(
            claim,
            verdict,
            $"{measure}: {found} (needs {range})",
            whyNot,
            contradicted: (whyNot is null ? -inside : inside) > ToFail
        );
    }

    /// <summary>For a result without simulation error. Null if this run leaves it out.</summary>
    public static void Judge(string claim, string evidence, bool? holds, string whyNot = null) =>
        Add(
            claim,
            holds switch
            {
                true => "**reproduced**",
                false => "**not reproduced**",
                null => "not in this run",
            },
            holds is null ? "" : evidence,
            whyNot,
            contradicted: holds == (whyNot is not null)
        );

    /// <summary>As Markdown, which notebooks/run.cs copies to the top of the notebook.</summary>
    public static string Table(string size) =>
        $"Verdicts of the {size} run. Rates are in percent, ± their standard errors.\n\n"
        + $"| claim | verdict | evidence | why not |\n|---|---|---|---|\n{string.Join('\n', Rows.Values)}";

    private static void Add(string claim, string verdict, string evidence, string whyNot, bool contradicted) =>
        Rows[claim] = contradicted
            ? throw new InvalidOperationException($"This run contradicts the notebook on \"{claim}\". {evidence}")
            : $"| {claim} | {verdict} | {evidence} | {whyNot} |";
}
