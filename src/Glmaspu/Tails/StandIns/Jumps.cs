namespace Glmaspu.Tails;

/// <summary>A number of independent chances of one jump, such as carriers who may each be a case.</summary>
/// <param name="Size">What each jump adds, on average.</param>
/// <param name="Trials">A whole number.</param>
/// <param name="Chance">Of each, and at most ½: a likelier jump is the absence of its opposite.</param>
internal readonly record struct Jumps(double Size, double Trials, double Chance)
{
    /// <summary>
    /// Each jump's standard deviation, as a share of its size. A summary knows the lattice of a score only roughly, and
    /// this keeps a draw with the data's count from always falling just short of it.
    /// </summary>
    public const double Blur = 0.05;

    /// <summary>A Poisson count is this rare an event in many trials.</summary>
    private const double PoissonChance = 1e-5;
    private const double FewestPoissonTrials = 1000;

    public double Variance => Trials * Size * Size * Chance * (1 - Chance + (Blur * Blur));

    public double Third => Trials * Math.Pow(Size, 3) * OfTrial * (1 - (2 * Chance));

    public double Fourth => Trials * Math.Pow(Size, 4) * OfTrial * (1 - (6 * OfTrial));

    private double OfTrial => Chance * (1 - Chance);

    /// <summary>With any chance from 0 to 1.</summary>
    public static Jumps Binomial(double size, double trials, double chance) =>
        chance <= 0.5 ? new(size, trials, chance) : new(-size, trials, 1 - chance);

    public static Jumps Poisson(double size, double expected)
    {
        double trials = Math.Max(FewestPoissonTrials, Math.Ceiling(expected / PoissonChance));
        return new(size, trials, expected / trials);
    }

    public Jumps Times(double factor) => this with { Size = Size * factor };

    /// <summary>The same kind of jumps with a share of their variance: fewer of them, and not smaller ones, as far as can be.</summary>
    public Jumps Thinned(double share)
    {
        double trials = Math.Ceiling(Trials * share);
        // Near ½ the chance has no hold on the variance, and the size must do the rest.
        double chance = Chance * Math.Pow(Trials * share / trials, 1 - (2 * Chance));
        var fewer = new Jumps(Size, trials, chance);
        return fewer.Times(Math.Sqrt(share * Variance / fewer.Variance));
    }
}

/// <summary>The law of one row of a stand-in study: a normal term plus jumps, less their mean.</summary>
internal sealed record RowLaw(double NormalVariance, Jumps[] Jumps)
{
    public static RowLaw StandardNormal { get; } = new(1, []);

    public double Variance => NormalVariance + Jumps.Sum(jumps => jumps.Variance);
}
