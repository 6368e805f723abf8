using System.Numerics.Tensors;
using Glmaspu.Data;
using Glmaspu.Models;
using Glmaspu.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace Glmaspu.SetTests;

/// <summary>The model with the set in it, and the χ² statistics of the set's coefficients.</summary>
internal sealed class WaldFit
{
    private const double MostCorrelation = 0.99;
    private const int MostVariables = 500;

    private readonly ZeroInflatedFit _fit;
    private readonly Matrix<double> _covariance;
    private readonly int _variables;

    /// <param name="fit">Its spans end with the set's columns, so their last coordinates are a one-to-one map of the set's coefficients.</param>
    /// <param name="variables">The number of those columns.</param>
    /// <param name="sandwich">Whether the covariance is the sandwich, and not the inverse of the observed information.</param>
    public WaldFit(ZeroInflatedFit fit, int variables, bool sandwich)
    {
        if (fit.Status == FitStatus.NotConverged || fit.Information is null)
            throw new GlmaspuException(
                $"The Wald test fits the model with the set's {variables} variables in it, and that fit did not converge. Use a score test (zip-vc or aspu), which needs only the null fit."
            );
        (_fit, _variables, _covariance) = (fit, variables, fit.Covariance(sandwich));
    }

    public bool IsSeparated => _fit.Status == FitStatus.Separated;

    /// <summary>Without each variable that is correlated above 0.99 with an earlier one, or that the earlier ones and the covariates determine.</summary>
    public static PreparedSet Prune(PreparedSet set, Workers workers)
    {
        int n = set.Fit.N,
            most = Math.Min(MostVariables, (int)(set.Fit.Y.Count(y => y > 0) / 2.0) - set.Fit.Design.Count);
        var span = WeightedBasis.Of(set.Fit.Span.Columns, [.. set.Fit.Y.Select(_ => 1.0)]);
        List<(int Column, double[] Unit)> kept = [];
        List<DroppedVariable> dropped = [.. set.Dropped];
        foreach ((int j, PreparedSet.Variable variable) in set.Variables.Index())
        {
            workers.Cancellation.ThrowIfCancellationRequested();
            var x = new double[n];
            set.Read(j, x, adjusted: false);
            TensorPrimitives.Divide(x, TensorPrimitives.Norm<double>(x), x);
            if (kept.Any(other => Math.Abs(TensorPrimitives.Dot<double>(x, other.Unit)) > MostCorrelation))
                dropped.Add(new(variable.Name, "correlated above 0.99 with another"));
            else if (!span.TryAdd(x))
                dropped.Add(new(variable.Name, "a linear combination of others"));
            else
                kept.Add((variable.Column, x));
            OptionRules.Require(
                kept.Count <= most,
                $"The Wald test fits a coefficient for every variable, and these data allow at most {Math.Max(most, 0)}. Use a score test (zip-vc or aspu), or a smaller set."
            );
        }
        return new(
            new Kept(set.Source, [.. kept.Select(variable => variable.Column)], dropped),
            set.Fit,
            new(),
            workers
        );
    }

    /// <summary>
    /// The Huber-White test: a plain Poisson fit with the HC0 covariance. Where carriers have only zeros an estimate runs off while its
    /// sandwich stays small, which would make any set significant; then there is no test, and the p-value is 1.
    /// </summary>
    public static (double Statistic, double LogP, string[] Warnings) HuberWhite(
        ZeroInflatedFit poisson,
        double[][] columns
    )
    {
        ZeroInflatedFit fit = poisson.Refit(poisson.Design.With(columns).WithoutInflation(), double.PositiveInfinity);
        if (fit.Status == FitStatus.Separated)
            return (
                0,
                0,
                [
                    "The Poisson fit with the set in it has an infinite coefficient, as when no carrier of a variant has a count. The Huber-White test is undefined, and is given as 1.",
                ]
            );
        (double statistic, double logP) = new WaldFit(fit, columns.Length, sandwich: true).Test(Parts.Rate);
        return (statistic, logP, []);
    }

    /// <summary>γ̂ᵀV⁻¹γ̂ for the set's coefficients in these parts.</summary>
    public (double Statistic, double LogP) Test(params int[] parts)
    {
        int[] places =
        [
            .. parts.SelectMany(part => Enumerable.Range(_fit.Design.Place(part).End.Value - _variables, _variables)),
        ];
        double[] estimates = [.. places.Select(place => _fit.Point[place])];
        var factor = new CholeskyFactor(places.Length);
        double[,] covariance = Matrix<double>
            .Build.Dense(places.Length, places.Length, (j, k) => _covariance[places[j], places[k]])
            .ToArray();
        if (!factor.TryFactor(covariance) && !factor.TryFactor(covariance, ridge: 1e-12))
            throw new GlmaspuException(
                "The covariance of the set's coefficients is singular, as with variants that have one or two carriers. Filter them by frequency, or use a score test (zip-vc or aspu)."
            );
        factor.Whiten(estimates);
        double statistic = TensorPrimitives.SumOfSquares<double>(estimates);
        return (statistic, WeightedChiSquare.LogTail([.. places.Select(_ => 1.0)], statistic));
    }

    private sealed class Kept(IColumnSource source, int[] columns, IReadOnlyList<DroppedVariable> dropped)
        : IColumnSource
    {
        public IReadOnlyList<string> Names { get; } = [.. columns.Select(column => source.Names[column])];

        public IReadOnlyList<DroppedVariable> Dropped => dropped;

        public IReadOnlyList<string> Notes => source.Notes;

        public IReadOnlyList<string> Warnings => source.Warnings;

        public Locus? LocusOf(int column) => source.LocusOf(columns[column]);

        public void Read(int column, Span<double> values) => source.Read(columns[column], values);
    }
}
