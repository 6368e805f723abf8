using Glmaspu.Numerics;

namespace Glmaspu.Models;

/// <summary>A family with its link. Derive from it, and fits, the bootstrap, effects and diagnostics know it.</summary>
internal abstract class Distribution
{
    private static readonly Distribution[] All = Registered.Instances<Distribution>();

    public abstract Family Family { get; }

    /// <summary>What a variable's effect is reported as.</summary>
    public abstract string EffectMeasure { get; }

    /// <summary>Whether it is fitted by least squares, with one variance that is estimated from the residuals.</summary>
    public virtual bool IsLinear => false;

    /// <summary>Whether the log-likelihood's curvature is the same for any outcome.</summary>
    public virtual bool IsCanonical => true;

    /// <summary>Whether its subjects are cases and controls.</summary>
    public virtual bool IsBinary => false;

    public static Distribution Of(Family family) => All.Single(distribution => distribution.Family == family);

    /// <summary>A linear predictor close to the data, to start from.</summary>
    public abstract double Start(double y);

    /// <summary>
    /// At the linear predictor η: the mean, and the log-likelihood's slope and curvature in η (for a canonical link, y − μ and the variance function).
    /// </summary>
    /// <returns>Minus the log-likelihood, but for terms without η.</returns>
    public abstract double Evaluate(
        ReadOnlySpan<double> y,
        ReadOnlySpan<double> eta,
        Span<double> mean,
        Span<double> slope,
        Span<double> curvature
    );

    public abstract double UnitDeviance(double y, double mean);

    public abstract double LogLikelihood(double[] y, double deviance);

    /// <summary>Fills y with an outcome from a fit.</summary>
    public abstract void DrawOutcome(double[] mean, double[] residuals, ref RandomStream random, double[] y);

    /// <summary>Of each subject's r / √φ̂.</summary>
    public abstract Func<int, (double Third, double Fourth)> Cumulants(GlmFit fit);

    /// <summary>The slope in η of the log of each subject's weight, which Firth's penalty needs.</summary>
    public abstract void WeightSlopes(ReadOnlySpan<double> mean, Span<double> slopes);

    /// <summary>By Bartlett's identities, a score's mean has the curvature (w′ + κ₃) / 2.</summary>
    public double[] Leans(GlmFit fit)
    {
        var leans = new double[fit.N];
        WeightSlopes(fit.Mean, leans);
        Func<int, (double Third, double Fourth)> cumulants = Cumulants(fit);
        for (int i = 0; i < leans.Length; i++)
            leans[i] = fit.Variance[i] > 0 ? (leans[i] + (cumulants(i).Third / fit.Variance[i])) / 2 : 0;
        return leans;
    }

    /// <summary>P(Y ≤ y) for a discrete outcome; else null.</summary>
    public virtual double? CumulativeChance(double y, double mean) => null;

    /// <summary>Pulls in the wild outcomes.</summary>
    /// <param name="fit">The fit.</param>
    /// <param name="ofVariance">How many of its first columns an estimated variance may depend on.</param>
    public virtual TamedFit Tame(GlmFit fit, int ofVariance) => new(fit, []);

    /// <summary>A warning if the outcome does not follow this family; else null.</summary>
    public virtual string? Misfit(GlmFit fit, string outcome) => null;

    protected static double XLogRatio(double x, double y) => x > 0 ? x * Math.Log(x / y) : 0;
}
