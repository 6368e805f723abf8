using Glmaspu.Data;
using Glmaspu.SetTests;
using MathNet.Numerics;
using Microsoft.Data.Analysis;

namespace Glmaspu;

/// <summary>The effect of a set's unweighted burden in each cohort of a meta-analysis, and how much they differ.</summary>
public sealed class CohortEffects
{
    private readonly IReadOnlyList<Cohort> _cohorts;
    private readonly CohortBurden?[] _burdens;
    private readonly CohortBurden[] _informative;

    internal CohortEffects(IReadOnlyList<Cohort> cohorts, CohortBurden?[] burdens)
    {
        (_cohorts, _burdens) = (cohorts, burdens);
        _informative = [.. burdens.OfType<CohortBurden>().Where(burden => burden.IsInformative)];
    }

    /// <summary>The cohorts' names, which are those of their files.</summary>
    public IReadOnlyList<string> Names => [.. _cohorts.Select(cohort => cohort.Name)];

    /// <summary>In the same order. A cohort without any of the variants has no estimate.</summary>
    public IReadOnlyList<BurdenEffect> Effects =>
        field ??= [.. _burdens.Select(burden => EffectOf(burden is null ? [] : [burden]))];

    /// <summary>Cochran's Q, which for a ratio is the likelihood-ratio statistic; null if fewer than two cohorts have an estimate.</summary>
    public double? Q =>
        field ??= _informative.Length < 2 ? null : Math.Max(0, Header.IsLinear ? CochransQ() : LikelihoodRatio());

    /// <summary>The p-value of equal effects, from Q's χ² law. It is rough where few cases carry the variants.</summary>
    public double? PValue =>
        Q is double q ? Math.Max(1e-300, SpecialFunctions.GammaUpperRegularized(Freedom / 2.0, q / 2)) : null;

    /// <summary>I², the share from 0 to 1 of the effects' variation that is not chance.</summary>
    public double? ISquared => Q is double q ? (q > Freedom ? 1 - (Freedom / q) : 0) : null;

    /// <summary>The effect if it is the same in all.</summary>
    internal BurdenEffect Overall => field ??= EffectOf([.. _burdens.OfType<CohortBurden>()]);

    /// <summary>A sign for each cohort's score, and ? where it has none.</summary>
    internal string Directions =>
        string.Concat(
            _burdens.Select(burden =>
                burden?.IsInformative != true ? '?'
                : burden.Score > 0 ? '+'
                : '-'
            )
        );

    private CohortHeader Header => _cohorts[0].Header;

    private int Freedom => _informative.Length - 1;

    /// <summary>A row for each cohort: cohort, n, alleleCount, measure, effect, lower, upper, standardError.</summary>
    public DataFrame ToDataFrame() =>
        new(
            new StringDataFrameColumn("cohort", Names),
            new Int32DataFrameColumn("n", _cohorts.Select(cohort => cohort.Header.Subjects)),
            new DoubleDataFrameColumn("alleleCount", Effects.Select(effect => effect.AlleleCount)),
            new StringDataFrameColumn("measure", Effects.Select(effect => effect.Measure)),
            new DoubleDataFrameColumn("effect", Effects.Select(effect => effect.Estimate)),
            new DoubleDataFrameColumn("lower", Effects.Select(effect => effect.Lower)),
            new DoubleDataFrameColumn("upper", Effects.Select(effect => effect.Upper)),
            new DoubleDataFrameColumn("standardError", Effects.Select(effect => effect.StandardError))
        );

    /// <summary>Each cohort's effect, and their heterogeneity.</summary>
    public override string ToString()
    {
        IEnumerable<string> each = Names.Zip(Effects, (name, effect) =>
            $"{name} {(effect.Estimate is null ? "none" : BurdenEffect.Interval(effect.Estimate, effect.Lower, effect.Upper))}"
        );
        return $"By cohort, the burden's {Header.Measure} is: {string.Join("; ", each)}. {Describe(PValue, ISquared)}".TrimEnd();
    }

    /// <summary>Empty if there is nothing to compare.</summary>
    internal static string Describe(double? pValue, double? iSquared) =>
        pValue is double p
            ? FormattableString.Invariant(
                $"Heterogeneity: I² = {100 * iSquared:0}%, p = {Summary.PValue(Math.Log10(p))}."
            )
            : "";

    private static Slope LeastSquares(CohortBurden[] burdens)
    {
        double information = burdens.Sum(burden => burden.Information);
        double estimate = burdens.Sum(burden => burden.Score) / information;
        double error = Math.Sqrt(burdens.Sum(burden => burden.Variance)) / information;
        return new(
            estimate,
            error,
            estimate - (FirthFit.NormalQuantile * error),
            estimate + (FirthFit.NormalQuantile * error)
        );
    }

    private BurdenEffect EffectOf(CohortBurden[] burdens)
    {
        CohortBurden[] used = Array.FindAll(burdens, burden => burden.IsInformative);
        Slope? slope =
            used.Length == 0 ? null
            : Header.IsLinear ? LeastSquares(used)
            : FirthFit.Of(new SharedEffect(used));
        double? Reported(double? coefficient) =>
            !Header.IsLinear && coefficient is double log ? Math.Exp(log) : coefficient;
        return new()
        {
            Measure = Header.Measure,
            Estimate = Reported(slope?.Estimate),
            Lower = Reported(slope?.Lower),
            Upper = Reported(slope?.Upper),
            StandardError = slope?.StandardError,
            Carriers = burdens.Sum(burden => burden.Carriers),
            AlleleCount = burdens.Sum(burden => burden.AlleleCount),
        };
    }

    private double CochransQ()
    {
        (double Estimate, double Weight)[] each =
        [
            .. _informative
                .Select(burden => LeastSquares([burden]))
                .Select(slope => (slope.Estimate, Math.Pow(slope.StandardError, -2))),
        ];
        double mean = each.Sum(one => one.Weight * one.Estimate) / each.Sum(one => one.Weight);
        return each.Sum(one => one.Weight * Math.Pow(one.Estimate - mean, 2));
    }

    private double LikelihoodRatio() =>
        2 * (_informative.Sum(burden => new SharedEffect([burden]).Peak()) - new SharedEffect(_informative).Peak());
}

public sealed partial class TestResult
{
    /// <summary>Each cohort's effect, and their heterogeneity; null unless this is a meta-analysis.</summary>
    public CohortEffects? ByCohort =>
        field ??= (Context.StandIn?.Origin as PooledSet)?.EffectsOf(Scores.Select(score => score.Name));
}
