namespace Glmaspu.Models;

/// <summary>The linear predictors of a zero-inflated model, as indices.</summary>
internal static class Parts
{
    /// <summary>η = ln μ, the mean count of the susceptible.</summary>
    public const int Rate = 0;

    /// <summary>ζ = logit π, the chance of being susceptible.</summary>
    public const int Susceptible = 1;

    /// <summary>ln θ, the same for everyone. Only a negative binomial has it.</summary>
    public const int Shape = 2;

    /// <summary>The two parts that covariates and sets act on.</summary>
    public static IReadOnlyList<int> Both { get; } = [Rate, Susceptible];

    public static IReadOnlyList<string> Names { get; } = ["rate", "susceptible"];
}
