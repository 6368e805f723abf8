using Glmaspu.Simulation;

namespace Glmaspu;

/// <summary>How a causal variable's coefficient follows from the effect size c.</summary>
public enum EffectSigns
{
    /// <summary>All are c.</summary>
    Positive,

    /// <summary>Half are c and half are −c.</summary>
    Mixed,

    /// <summary>Each is uniform between −c and c.</summary>
    Uniform,

    /// <summary>Each is uniform between 0 and c.</summary>
    UniformPositive,
}

/// <summary>Which part of a zero-inflated count a signal acts on.</summary>
public enum CountPart
{
    /// <summary>Who is affected, and how badly.</summary>
    Both,

    /// <summary>The count among the affected.</summary>
    Rate,

    /// <summary>Who is affected.</summary>
    Susceptible,
}

/// <summary>A way to simulate studies. A setting that is null takes the design's default, and one that the design does not use is refused.</summary>
public sealed record SimulationDesign
{
    /// <summary><c>planted</c> (a signal in genotypes), <c>siblings</c> (the same in sibships), or a paper's design: <c>aspu</c>, <c>aispu</c>, <c>aispu-linear</c>, <c>double-cauchy</c> or <c>zip-vc</c>.</summary>
    public string Name { get; init; } = "planted";

    /// <summary>Your own variants, DataFrame or matrix, in place of simulated variables. Subjects are drawn from its rows with replacement.</summary>
    public VariableSet? Set { get; init; }

    /// <summary>The number of subjects in a study.</summary>
    public int? Subjects { get; init; }

    /// <summary>The number of simulated variables.</summary>
    public int? Variables { get; init; }

    /// <summary>ρ, the correlation of neighboring simulated variables; for SNPs, that of their latent normals.</summary>
    public double? Correlation { get; init; }

    /// <summary>The share of the variables that are causal. At least one is.</summary>
    public double? Sparsity { get; init; }

    /// <summary>For <c>planted</c> and <c>aspu</c>: whether the causal variables are neighbors, and so correlated, and not scattered.</summary>
    public bool? Adjacent { get; init; }

    /// <summary>The signs and sizes of their coefficients.</summary>
    public EffectSigns? Signs { get; init; }

    /// <summary>The outcome's distribution. A Gaussian outcome has errors of variance 1.</summary>
    public Family? Family { get; init; }

    /// <summary>For <c>planted</c> and <c>siblings</c>: the expected share of cases, or of subjects who have the event.</summary>
    public double? Prevalence { get; init; }

    /// <summary>For <c>siblings</c>: the number of subjects in a sibship.</summary>
    public int? Siblings { get; init; }

    /// <summary>For <c>siblings</c>: the polygenic share of the variance that the signal and the covariate leave. It is on the link's scale, where the rest has the variance π² / 3 if binary and otherwise 1.</summary>
    public double? Heritability { get; init; }

    /// <summary>For <c>aispu</c>: how many variants, the first ones, have the main effect 0.4.</summary>
    public int? PositiveMainEffects { get; init; }

    /// <summary>For <c>aispu</c>: how many of the next have −0.4.</summary>
    public int? NegativeMainEffects { get; init; }

    /// <summary>For <c>aispu</c>: how many of the next have one that is uniform between −0.01 and 0.01.</summary>
    public int? WeakMainEffects { get; init; }

    /// <summary>For <c>zip-vc</c>: the part that the signal acts on.</summary>
    public CountPart? Part { get; init; }

    /// <summary>For <c>zip-vc</c>: the causal SNPs' three names. Null takes the first, the middle and the last.</summary>
    public IReadOnlyList<string>? Causal { get; init; }

    /// <summary>For <c>zip-vc</c>: whether there are five covariates or none.</summary>
    public bool? Covariates { get; init; }

    /// <summary>For <c>zip-vc</c>: how strongly the covariates depend on the causal SNPs, from 0 to 1.</summary>
    public double? Confounding { get; init; }

    /// <summary>For <c>zip-vc</c>: the standard deviation of an unobserved term in the log rate.</summary>
    public double? Overdispersion { get; init; }

    /// <summary>One simulated study.</summary>
    /// <param name="effect">The effect size c; null for one that the design's test usually finds.</param>
    /// <param name="seed">The seed.</param>
    /// <exception cref="GlmaspuException">A setting is unfit; the message says why.</exception>
    public SimulatedData Example(double? effect = null, long seed = 1)
    {
        var sampler = new Sampler(this);
        return sampler.Draw(effect ?? sampler.Recipe.Effects[^1], new() { Seed = seed }, 0);
    }

    /// <summary>The size and power of tests, or the number of subjects that reaches a power.</summary>
    /// <param name="options">The settings; null for the design's own test at its default effects.</param>
    /// <param name="progress">Hears how many data sets are done.</param>
    /// <param name="cancellation">Stops the run.</param>
    /// <exception cref="GlmaspuException">A setting is unfit, or a test can never run; the message says why.</exception>
    public SimulationResult Simulate(
        SimulationOptions? options = null,
        IProgress<WorkProgress>? progress = null,
        CancellationToken cancellation = default
    ) => new Simulator(new(this), options ?? new(), progress, cancellation).Run();
}
