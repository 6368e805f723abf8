namespace Glmaspu;

public sealed partial record TestOptions
{
    /// <summary>The number of Double Cauchy's random splits, up to 1,000. Null means 50.</summary>
    public int? Splits { get; init; }

    /// <summary>The share of the subjects that a split trains on, rounded down to a whole subject. Null means 0.5.</summary>
    public double? TrainingShare { get; init; }

    /// <summary>How a split chooses its variables. Null means <see cref="Glmaspu.Screening.DcSis"/>.</summary>
    public Screening? Screening { get; init; }

    /// <summary>The most variables that screening keeps. Null means as many as the testing half has subjects.</summary>
    public int? Keep { get; init; }

    /// <summary>Whether <c>double-cauchy</c> and <c>side-information</c> use Rothman's sparse estimate of the scores' correlations, as their paper does.</summary>
    public bool Rothman { get; init; }

    /// <summary>Columns whose inner products are the true correlations of all the variables, for simulations that keep them all.</summary>
    internal double[][]? KnownCorrelationRoot { get; init; }
}
