namespace Glmaspu;

public sealed partial record TestOptions
{
    /// <summary>
    /// Tests the set's interactions with these columns of the model's table, such as <c>"smoker"</c>, <c>"dose,diet"</c> or <c>"factor(site)"</c>,
    /// by aiSPU unless another test is named. The set's main effects are penalized, and the environment's is added if the formula lacks it.
    /// </summary>
    public string? Environment { get; init; }

    /// <summary>Tests the set's interactions with a second set, by aiSPU unless another test is named. The main effects of both are penalized.</summary>
    public VariableSet? InteractWith { get; init; }

    /// <summary>How an interaction test on a plain model penalizes the main effects. Null means the truncated lasso, tuned by cross-validation.</summary>
    public PenaltyOptions? Penalty { get; init; }

    internal bool IsInteraction => Environment is not null || InteractWith is not null;
}
