using Glmaspu.Numerics;

namespace Glmaspu.Tails;

/// <summary>Gives the compact null that holds at each depth, where there is one and it is cheaper than all the subjects.</summary>
/// <remarks>Costs are nanoseconds on one AVX2 core, to within a factor of two. They only choose between valid methods, and never depend on the machine.</remarks>
internal sealed class CompactChoice
{
    /// <summary>About what a null set draws.</summary>
    private const double UsualDraws = 2048;

    /// <summary>A tilt follows each row with replacement. With a larger share of the pool taken, its correction is too uneven.</summary>
    private const double MostPoolTilted = 0.15;

    private const double MostEntries = 48e6;

    private readonly Workers _workers;
    private CompactNull? _latest;

    private CompactChoice(ScoreSpace space, Workers workers) =>
        (Space, Smoothness, _workers) = (space, new(space), workers);

    public ScoreSpace Space { get; }

    public Smoothness Smoothness { get; }

    /// <summary>Null if the problem needs its subjects.</summary>
    public static CompactChoice? Of(TailProblem problem, Workers workers) =>
        ScoreSpace.Of(problem) is { } space && Smoothness.Applies(space) ? new(space, workers) : null;

    /// <summary>One plain draw of all the subjects.</summary>
    public static double KernelCost(TailProblem problem)
    {
        NullLaw law = problem.Draws.Law;
        return law.Subjects * (law.Centre is null ? 1 + (problem.Scores / 40.0) : 0.1 + (problem.Scores / 80.0));
    }

    /// <summary>The plan for plain draws to tails of this size; null if the kernel is needed, or quicker.</summary>
    public DrawPlan? Plain(double logP, double precision, DrawPlan? least = null)
    {
        if (Affordable(Smoothness.Plan(logP, precision, tilted: false, least)) is not { } plan)
            return null;
        double n = Space.Model.Rows;
        double ofKernel =
            (UsualDraws * KernelCost(Space.Problem))
            + (n * Space.Problem.Scores * (2 + (0.4 * Space.Model.Basis.Count)));
        return SetupCost(plan) + (UsualDraws * DrawCost(plan)) < ofKernel ? plan : null;
    }

    /// <summary>The plan for importance sampling; null if its subjects cannot be tilted.</summary>
    public DrawPlan? Tilted(double logP, double precision, DrawPlan? least = null)
    {
        if (
            Affordable(Smoothness.Plan(logP, precision, tilted: true, least)) is not { } plan
            || !TiltLanes.Serves(Space, plan)
        )
            return null;
        return Space.Shape.IsPermutation && plan.Exact.Length > MostPoolTilted * Space.Model.Subjects ? null : plan;
    }

    /// <summary>The plan for splitting; null if the kernel's own is needed, or quicker.</summary>
    public DrawPlan? ForSplitting(double logP, double precision, DrawPlan? least = null)
    {
        DrawPlan? plan = Affordable(Smoothness.Plan(logP, precision, tilted: false, least));
        // The kernel's splitting pools its subjects in groups, which beats moving most of them one by one.
        return plan is not null && 2 * plan.Exact.Length > Space.Model.Subjects && ChainLayout.Fits(Space.Problem)
            ? null
            : plan;
    }

    public CompactNull? Make(DrawPlan plan)
    {
        bool isSame =
            _latest is not null
            && _latest.Plan.Exact.AsSpan().SequenceEqual(plan.Exact)
            && _latest.Plan.Smooth.AsSpan().SequenceEqual(plan.Smooth);
        return isSame ? _latest : _latest = CompactNull.Of(Space, plan, _workers);
    }

    /// <summary>One plain draw.</summary>
    public double DrawCost(DrawPlan plan)
    {
        int dense = Space.Model.Probes.Dense.Length;
        double rank = (Space.Parts * plan.Smooth.Length) + dense;
        double rows = Space.Parts * plan.Exact.Length * (0.25 + (dense / 40.0));
        return rows + (EntriesOf(plan) / 20) + (rank * (1 + (Space.Size / 40.0))) + (0.3 * Space.Problem.Scores) + 30;
    }

    /// <summary>A whole far tail: some 8,000 tilted draws, and as much again to find the tilts.</summary>
    public double TiltingCost(DrawPlan plan) =>
        (16_000 * (1000 + (3 * DrawCost(plan)) + (Space.Shape.IsPermutation ? 8 * plan.Exact.Length : 0)))
        + (plan.BendsEveryone ? 4e7 : 0);

    private double EntriesOf(DrawPlan plan) => SubjectRows.ExpectedEntries(Space, plan.Exact.Length, plan.Smooth);

    private DrawPlan? Affordable(DrawPlan? plan) => plan is not null && EntriesOf(plan) <= MostEntries ? plan : null;

    /// <summary>The common variants' products with one another, unless they are known, and the factor of the rest.</summary>
    private double SetupCost(DrawPlan plan)
    {
        int[] smooth = [.. plan.Smooth.Select(column => Space.Columns[column])];
        double common = Space.Summary.Products.Covers(smooth)
            ? 0
            : smooth.Count(column => !Space.Summary.Facts[column].IsSparse);
        return (Space.Model.Rows * common * common / 30)
            + (Math.Pow(Space.Parts * smooth.Length, 3) / 10)
            + (20 * EntriesOf(plan));
    }
}
