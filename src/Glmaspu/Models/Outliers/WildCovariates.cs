using System.Numerics.Tensors;
using Glmaspu.Data;
using Glmaspu.Numerics;
using MathNet.Numerics;

namespace Glmaspu.Models;

/// <summary>Sets aside the covariates of a subject whose outcome contradicts them.</summary>
/// <remarks>A wild covariate bends the fit towards its subject, whose residual then looks ordinary and whose score does not.</remarks>
internal static class WildCovariates
{
    /// <summary>A subject with more leverage than this, and than this multiple of the mean, hides from a robust fit.</summary>
    private const double HighLeverage = 0.2;
    private const double LeastMultiple = 3;

    /// <summary>The fit in which up to a few such subjects have the mean of every covariate, and who they are.</summary>
    public static (GlmFit Fit, int[] Subjects) SetAside(GlmFit fit)
    {
        List<int> subjects = [];
        while (subjects.Count < TamedFit.MostOutliers)
        {
            int? bending = MostBending(fit);
            if ((bending ?? MostImpossible(fit)) is not int wild || subjects.Contains(wild))
                break;
            GlmFit? next = fit.Refit(design: AtMeans(fit.Design, fit.Variance, wild));
            if ((bending is null ? WithRareOutcome(next, wild) : next) is not { } refitted)
                break;
            fit = refitted;
            subjects.Add(wild);
        }
        return (fit, [.. subjects]);
    }

    /// <summary>The subject of high leverage whom the others predict worst, if that is far beyond chance.</summary>
    private static int? MostBending(GlmFit fit)
    {
        double[] leverage = fit.Basis.Leverage();
        double high = Math.Max(HighLeverage, LeastMultiple * fit.Design.Count / fit.N);

        double Studentized(int i) =>
            Math.Abs(fit.Residuals[i]) / Math.Sqrt(fit.Dispersion * fit.Variance[i] * (1 - leverage[i]));
        return Enumerable
            .Range(0, fit.N)
            .Where(i => leverage[i] > high && leverage[i] < 1 - 1e-10)
            .Where(i => LogProbability.TwoSidedNormalTail(Studentized(i)) < Math.Log(TamedFit.Surprise / fit.N))
            .OrderByDescending(Studentized)
            .Cast<int?>()
            .FirstOrDefault();
    }

    /// <summary>The case of least risk or control of most, if such subjects should have next to none between them.</summary>
    private static int? MostImpossible(GlmFit fit)
    {
        if (!fit.Distribution.IsBinary)
            return null;
        int worst = Enumerable.Range(0, fit.N).MaxBy(i => Math.Abs(fit.Residuals[i]));
        double ChanceOf(double mean) => fit.Y[worst] == 1 ? mean : 1 - mean;
        double own = ChanceOf(fit.Mean[worst]);
        double expected = fit.Mean.Select(ChanceOf).Where(chance => chance <= own).Sum();
        return own < 0.5 / fit.N && expected < TamedFit.Surprise ? worst : null;
    }

    /// <summary>The means are weighted as the fit weighs the others, since a subject there pulls on no slope.</summary>
    public static DesignColumn[] AtMeans(IReadOnlyList<DesignColumn> design, double[] variances, int subject)
    {
        double[] weights = [.. variances];
        weights[subject] = 0;
        TensorPrimitives.Divide(weights, weights.Sum(), weights);
        DesignColumn Moved(DesignColumn column)
        {
            double[] values = [.. column.Values];
            values[subject] = column.Name == DesignColumn.Intercept ? 1 : TensorPrimitives.Dot<double>(values, weights);
            return column with { Values = values };
        }
        return [.. design.Select(Moved)];
    }

    /// <summary>The outcome is still evidence, as much as any one subject can give: it keeps a chance of 1 / n.</summary>
    private static GlmFit? WithRareOutcome(GlmFit? fit, int subject)
    {
        if (fit is null)
            return null;
        double[] offset = [.. fit.Offset];
        offset[subject] += ((2 * fit.Y[subject]) - 1) * SpecialFunctions.Logit(1.0 / fit.N) - fit.Eta[subject];
        return fit.Refit(offset: offset);
    }
}
