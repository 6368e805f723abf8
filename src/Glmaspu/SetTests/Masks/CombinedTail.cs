using Glmaspu.Numerics;
using Glmaspu.Tails;
using MathNet.Numerics;

namespace Glmaspu.SetTests;

/// <summary>The p-value of the best of a set's masks.</summary>
internal static class CombinedTail
{
    /// <summary>Rescaling breaks the ties of an outcome, so its p-value can be this share of its chance.</summary>
    private const double LeastShareOfTies = 0.1;

    /// <summary>A variant with more carriers can reach any p-value that matters.</summary>
    private const int MostCarriers = 200;

    /// <summary>The shared draws only measure a ratio, which has a fraction of the error of either tail in it.</summary>
    private const double Loosening = 2.5;

    /// <summary>How the masks are combined, to follow "by".</summary>
    public static string Describe(SetTest test, NullModel model, TestOptions options) =>
        test.SharesDraws(test.OptionsUnder(model, options))
            ? "ranking the best of its masks among the best of each shared null draw"
            : "Bonferroni's correction for its distinct masks";

    /// <param name="masks">The results of the masks, no two with the same variants.</param>
    /// <param name="workers">The threads.</param>
    public static TailEstimate Of(TestResult[] masks, Workers workers)
    {
        TestResult best = masks.MinBy(mask => mask.Log10P)!;
        TailEstimate least = best.Finding.Tails;
        if (!best.Definition.SharesDraws(best.Definition.OptionsUnder(best.Model, best.Options)))
            return Bonferroni(least, masks.Length);

        double leading = masks.Min(mask => mask.Components.Append(mask.Overall).Min(component => component.PValue));
        TailEstimate[] drawn =
        [
            .. masks.Where(mask => mask == best || CanReach(mask, leading)).Select(mask => mask.Finding.Tails),
        ];
        if (drawn.Any(tails => tails.Joinable is null))
            return Bonferroni(least, masks.Length);
        if (drawn.Length < 2)
            return least;
        (int place, Tail leader) = LeaderOf(drawn);
        TailProblem joined = JoinableProblem.Join([.. drawn.Select(tails => tails.Joinable!)], place);
        TailEstimate combined =
            best is { Method: PValueMethod.Calibrated, Options: { Draws: null, Level: null } } && !leader.IsBound
                ? Anchored(joined, leader, best.Options.Precision, workers)
                : best.Context.Resample(joined, best.Method, workers);

        // Only simulation error could put it below its best mask.
        return combined.Overall.LogP < least.Overall.LogP ? combined with { Overall = least.Overall } : combined;
    }

    /// <summary>False for a mask that no outcome could make this significant, and which therefore costs nothing (Tarone 1990).</summary>
    private static bool CanReach(TestResult mask, double pValue)
    {
        // Without draws, a p-value of 1 is that of a statistic that never varies.
        if (mask.Finding.Tails is { Joinable: null, Overall.LogP: 0 })
            return false;
        PreparedSet set = mask.Finding.Set;
        if (
            !set.HasSubjects
            || !set.Fit.Distribution.IsBinary
            || mask.Components.Min(component => component.PValue) <= pValue
        )
            return true;

        HashSet<int> carriers = [];
        foreach (PreparedSet.Variable variable in set.Variables)
        {
            if (set.Summary.Column(variable.Column) is not SparseColumn { Rows.Length: <= MostCarriers } column)
                return true;
            carriers.UnionWith(column.Rows);
        }
        double rarest = carriers.Sum(i => Math.Log(Math.Min(set.Fit.Mean[i], 1 - set.Fit.Mean[i])));
        return rarest + Math.Log(LeastShareOfTies) <= Math.Log(pValue);
    }

    /// <summary>The masks' own runs have found which component is furthest out, so the shared run need not.</summary>
    private static (int Place, Tail Tail) LeaderOf(TailEstimate[] masks) =>
        masks
            .SelectMany(tails => tails.Joinable!.Statistic.Components == 1 ? [tails.Overall] : tails.Components)
            .Index()
            .MinBy(component => component.Item.LogP);

    /// <summary>
    /// The leading tail is known from its mask's own run. Shared draws need only say how many independent tries the
    /// components amount to at about that depth: the m in 1 − p = (1 − leading)^m.
    /// </summary>
    private static TailEstimate Anchored(TailProblem joined, Tail leader, double? precision, Workers workers)
    {
        double loose = Loosening * TailSolver.Target(precision, leader.LogP);
        TailEstimate shared = TailSolver.Estimate(joined, loose, workers);
        double logLeast = shared.Components.Min(tail => tail.LogP);
        if (shared.Overall.IsBound || Math.Max(shared.Overall.LogP, leader.LogP) >= 0)
            return shared;

        double tries = Hazard(shared.Overall.LogP) / Hazard(logLeast);
        double hazard = tries * Hazard(leader.LogP);
        double p = -SpecialFunctions.Expm1(-hazard);
        double errorOfHazard = double.Hypot(leader.RelativeError, shared.Overall.RelativeError / Math.Sqrt(tries));
        return shared with { Overall = new(Math.Log(p), errorOfHazard * hazard * (1 - p) / p) };
    }

    /// <summary>−ln(1 − p).</summary>
    private static double Hazard(double logP) => -SpecialFunctions.Log1p(-Math.Exp(logP));

    private static TailEstimate Bonferroni(TailEstimate best, int masks) =>
        best with
        {
            Overall = best.Overall with { LogP = Math.Min(0, best.Overall.LogP + Math.Log(masks)) },
        };
}
