using System.Numerics.Tensors;
using Glmaspu.Data;
using Glmaspu.Models;
using Glmaspu.Numerics;
using MathNet.Numerics.Distributions;

namespace Glmaspu.SetTests;

/// <summary>Adds the burden of some variants to a null model, and reports its coefficient.</summary>
internal static class BurdenEffects
{
    /// <summary>Up to this many subjects × coefficients², the whole likelihood takes about a millisecond.</summary>
    private const int MostWorkForWhole = 150_000;

    /// <summary>With less of its sum of squares left, the covariates explain the burden.</summary>
    private const double LeastShareLeft = 1e-10;

    private const double MostShrinkage = 0.005;

    /// <summary>Whether a burden's main effect says anything about the hypothesis that is tested.</summary>
    public static bool Apply(NullModel model, TestOptions options) =>
        model.HasScores && options is { IsInteraction: false, Beta0: null };

    /// <param name="model">The null model.</param>
    /// <param name="source">Variants, on the model's subjects.</param>
    /// <param name="columns">Those to add up.</param>
    /// <param name="shortcuts">Whether a large study may spare the non-carriers.</param>
    public static BurdenEffect Of(NullModel model, IColumnSource source, int[] columns, bool shortcuts = true)
    {
        using var scratch = new Scratch();
        GlmFit fit = model.Glm;
        var burden = new Burden(source, columns, fit.N, scratch);
        bool isRatio = !fit.Distribution.IsLinear;
        Slope? slope = model switch
        {
            MixedModel mixed when isRatio => AmongRelatives(mixed.Fitted, burden, shortcuts, scratch),
            IExtensible whole => Refitted(whole, fit, burden, shortcuts, scratch),
            _ => isRatio ? Firth(fit, burden, shortcuts, scratch) : LeastSquares(fit, burden, scratch),
        };
        double? Reported(double? coefficient) => isRatio && coefficient is double log ? Math.Exp(log) : coefficient;
        (int carriers, double cases) = burden.CountCarriers(fit.Y);
        return new()
        {
            Measure = fit.Distribution.EffectMeasure,
            Estimate = Reported(slope?.Estimate),
            Lower = Reported(slope?.Lower),
            Upper = Reported(slope?.Upper),
            StandardError = slope?.StandardError,
            Carriers = carriers,
            CaseCarriers = fit.Distribution.IsBinary || fit.Family == Family.Cox ? (int)cases : null,
            AlleleCount = columns.Sum(column => source.LocusOf(column)?.Count ?? 0),
        };
    }

    /// <summary>The burden's score, and the information about it that the covariates leave; null if they leave none.</summary>
    private static (double Score, double Information)? ScoreOf(GlmFit fit, Burden burden, Scratch scratch)
    {
        (ArraySegment<double> all, int[]? rows) = (burden.Values, burden.Rows);
        if (fit.Map is { } map && rows is null)
            all = map.Of(burden.Values);
        else if (fit.Map is not null)
        {
            CompactColumn mapped = fit.Map.Of(new SparseColumn(fit.N, 0, rows!, [.. scratch.Rows(all, rows)]));
            (all, rows) = (scratch.Vector(fit.N), (mapped as SparseColumn)?.Rows);
            mapped.Read(all);
        }
        ArraySegment<double> x = scratch.Rows(all, rows);
        if (x.Count == 0)
            return null;
        double Dot(double[] column) => TensorPrimitives.Dot<double>(x, scratch.Rows(column, rows));
        ArraySegment<double> weighted = scratch.Vector(x.Count);
        TensorPrimitives.Multiply<double>(x, scratch.Rows(fit.Variance, rows), weighted);
        double squares = TensorPrimitives.Dot<double>(x, weighted);
        double information = squares - fit.Basis.WeightedColumns.Sum(column => Math.Pow(Dot(column), 2));
        return information > LeastShareLeft * squares ? (Dot(fit.Residuals), information) : null;
    }

    /// <summary>
    /// Firth's fit with the random effects held fixed. They have taken up part of the effect, and of its information: the
    /// share that is left of both is the mixed model's information over that fit's.
    /// </summary>
    private static Slope? AmongRelatives(MixedFit mixed, Burden burden, bool shortcuts, Scratch scratch)
    {
        if (
            ScoreOf(mixed.Rows, burden, scratch) is not var (_, left)
            || ScoreOf(mixed.Conditional, burden, scratch) is not var (_, whole)
            || Firth(mixed.Conditional, burden, shortcuts, scratch) is not { } held
        )
            return null;
        (double estimate, double widening) = (
            held.Estimate * whole / left,
            Math.Sqrt(mixed.Overdispersion * whole / left)
        );
        double Moved(double limit) => estimate + (widening * (limit - held.Estimate));
        return new(estimate, widening * held.StandardError, Moved(held.Lower), Moved(held.Upper));
    }

    /// <summary>Holding a baseline or thresholds fixed shrinks an effect by about z² / n, so a large study may do so for a small one.</summary>
    private static Slope? Refitted(IExtensible model, GlmFit fit, Burden burden, bool shortcuts, Scratch scratch)
    {
        if (ScoreOf(fit, burden, scratch) is not var (score, information))
            return null;
        bool mayHold =
            shortcuts
            && IsLarge(fit)
            && score * score / information <= MostShrinkage * fit.N
            && model is not CoxModel { HasManyStrata: true };
        return mayHold
            ? Firth(fit, burden, shortcuts, scratch)
            : FirthFit.Of(new RefittedProfile(model, burden.Values));
    }

    private static bool IsLarge(GlmFit fit) => fit.N * Math.Pow(fit.Design.Count + 1, 2) > MostWorkForWhole;

    private static Slope? LeastSquares(GlmFit fit, Burden burden, Scratch scratch)
    {
        if (ScoreOf(fit, burden, scratch) is not var (score, information))
            return null;
        int freedom = fit.N - fit.Design.Count - 1;
        double residualSquares = (fit.Dispersion * (freedom + 1)) - (score * score / information);
        double error = Math.Sqrt(Math.Max(residualSquares, 0) / freedom / information);
        double estimate = score / information;
        double margin = error * StudentQuantile(freedom);
        return new(estimate, error, estimate - margin, estimate + margin);
    }

    /// <summary>The 97.5% point. Past 100 degrees of freedom, Fisher's expansion has seven digits and needs no search.</summary>
    private static double StudentQuantile(int freedom)
    {
        if (freedom <= 100)
            return StudentT.InvCDF(0, 1, freedom, 0.975);
        const double Z = FirthFit.NormalQuantile;
        double first = (Math.Pow(Z, 3) + Z) / 4;
        double second = ((5 * Math.Pow(Z, 5)) + (16 * Math.Pow(Z, 3)) + (3 * Z)) / 96;
        double third = ((3 * Math.Pow(Z, 7)) + (19 * Math.Pow(Z, 5)) + (17 * Math.Pow(Z, 3)) - (15 * Z)) / 384;
        return Z + (first / freedom) + (second / Math.Pow(freedom, 2)) + (third / Math.Pow(freedom, 3));
    }

    /// <summary>By a shortcut if the study is large and the shortcut proves accurate, and else on every subject.</summary>
    private static Slope? Firth(GlmFit fit, Burden burden, bool shortcuts, Scratch scratch)
    {
        bool isLarge = shortcuts && IsLarge(fit);
        if (
            isLarge
            && burden.Rows is { } rows
            && Trusted(new SubjectProfile(fit, burden.Values, rows, scratch)) is { } quick
        )
            return quick;

        ArraySegment<double> adjusted = scratch.Vector(fit.N);
        burden.Values.CopyTo(adjusted);
        var series = new SeriesProfile(fit, adjusted, scratch);
        double squares = TensorPrimitives.SumOfSquares<double>(burden.Values);
        if (TensorPrimitives.SumOfSquares<double>(adjusted) <= LeastShareLeft * squares)
            return null;
        if (isLarge && Trusted(series) is { } smooth)
            return smooth;
        return FirthFit.Of(new SubjectProfile(fit, adjusted, null, scratch));
    }

    private static Slope? Trusted(IProfile profile) =>
        FirthFit.Of(profile) is { } slope && profile.IsAccurate(slope) ? slope : null;
}
