using System.Numerics.Tensors;
using Glmaspu.Data;
using Glmaspu.Models;
using MathNet.Numerics.Distributions;

namespace Glmaspu.SetTests;

/// <summary>Adds the burden of some variants to a null model, and reports its coefficient.</summary>
internal static class BurdenEffects
{
    /// <summary>Up to this many subjects × coefficients², the whole likelihood takes about a millisecond.</summary>
    private const int MostWorkForWhole = 150_000;

    /// <summary>With less of its sum of squares left, the covariates explain the burden.</summary>
    private const double LeastShareLeft = 1e-10;

    /// <summary>Whether a burden's main effect says anything about the hypothesis that is tested.</summary>
    public static bool Apply(NullModel model, TestOptions options) =>
        model.IsPlain && options is { IsInteraction: false, Beta0: null };

    /// <param name="fit">The null fit.</param>
    /// <param name="source">Variants, on the fit's subjects.</param>
    /// <param name="columns">Those to add up.</param>
    /// <param name="shortcuts">Whether a large study may spare the non-carriers.</param>
    public static BurdenEffect Of(GlmFit fit, IColumnSource source, int[] columns, bool shortcuts = true)
    {
        using var scratch = new Scratch();
        var burden = new Burden(source, columns, fit.N, scratch);
        bool isRatio = !fit.Distribution.IsLinear;
        Slope? slope = isRatio ? Firth(fit, burden, shortcuts, scratch) : LeastSquares(fit, burden, scratch);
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
            CaseCarriers = fit.Distribution.IsBinary ? (int)cases : null,
            AlleleCount = columns.Sum(column => source.LocusOf(column)?.Count ?? 0),
        };
    }

    private static Slope? LeastSquares(GlmFit fit, Burden burden, Scratch scratch)
    {
        ArraySegment<double> x = scratch.Rows(burden.Values, burden.Rows);
        double Dot(double[] column) => TensorPrimitives.Dot<double>(x, scratch.Rows(column, burden.Rows));
        double squares = TensorPrimitives.SumOfSquares<double>(x);
        double information = squares - fit.Basis.Columns.Sum(column => Math.Pow(Dot(column), 2));
        if (information <= LeastShareLeft * squares)
            return null;

        double score = Dot(fit.Residuals);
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
        bool isLarge = shortcuts && fit.N * Math.Pow(fit.Design.Count + 1, 2) > MostWorkForWhole;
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
