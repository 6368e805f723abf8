using System.Numerics.Tensors;
using Glmaspu.Data;
using Glmaspu.Models;
using Glmaspu.Numerics;

namespace Glmaspu.SetTests;

/// <summary>What <see cref="OrthogonalProducts"/> are, within strata. A rare variant's product stays 0 for those who do not carry it.</summary>
internal sealed class StratifiedColumns : IColumnSource
{
    private const string NoContrast = "no contrast in the outcome among the carriers";
    private const double Negligible = 1e-7;

    private readonly ProductColumns _products;
    private readonly CarrierStrata _strata;
    private readonly GivenTotals _given;
    private readonly WeightedBasis _covariates;

    /// <summary>The products that can vary.</summary>
    private readonly int[] _kept;

    public StratifiedColumns(ProductColumns products, CarrierStrata strata, StratifiedFit fit)
    {
        (_products, _strata, _given, _covariates) = (products, strata, fit.Given, fit.Covariates);
        ILookup<bool, int> byContrast = Enumerable
            .Range(0, products.Names.Count)
            .ToLookup(product =>
                CarriersOf(product) is not { } carriers || carriers.Count(i => _given.Weights[i] > 0) > 1
            );
        _kept = [.. byContrast[true]];
        Names = Array.ConvertAll(_kept, product => products.Names[product]);
        Dropped =
        [
            .. products.Dropped,
            .. byContrast[false].Select(product => new DroppedVariable(products.Names[product], NoContrast)),
        ];
    }

    public IReadOnlyList<string> Names { get; }

    public IReadOnlyList<DroppedVariable> Dropped { get; }

    public IReadOnlyList<string> Notes => _products.Notes;

    public IReadOnlyList<string> Warnings => _products.Warnings;

    public Locus? LocusOf(int column) => _products.LocusOf(_kept[column]);

    /// <summary>Whether one of its factors has a stratum.</summary>
    public bool IsRare(int column) => CarriersOf(_kept[column]) is not null;

    public void Read(int column, Span<double> values)
    {
        (CenteredColumn main, CenteredColumn moderator) = _products.Pairs[_kept[column]];
        (double[] Values, bool IsRare)[] factors = [FromBackground(main), FromBackground(moderator)];
        TensorPrimitives.Multiply(factors[0].Values, factors[1].Values, values);
        double length = TensorPrimitives.Norm<double>(values);
        _given.Center(values);

        // The covariates are taken out of nothing rare, since they would fill its zeros in.
        if (!IsRare(column))
            _covariates.Project(values);
        var unfitted = new WeightedBasis(_given.Weights);
        foreach ((double[] factor, bool isRare) in factors)
        {
            _given.Center(factor);
            double before = Length(factor);
            if (!isRare)
                _covariates.Project(factor);
            if (Length(factor) > Negligible * before)
                unfitted.TryAdd(factor);
        }
        unfitted.Project(values);
        if (TensorPrimitives.Norm<double>(values) <= Negligible * length)
            values.Clear();
    }

    /// <summary>Under the fit's weights, since only the subjects whose outcome can vary count.</summary>
    private double Length(double[] values)
    {
        var weighted = new double[values.Length];
        TensorPrimitives.Multiply(values, _given.Weights, weighted);
        return Math.Sqrt(TensorPrimitives.Dot<double>(weighted, values));
    }

    private int[]? CarriersOf(int product) =>
        _strata.Carriers.GetValueOrDefault(_products.Pairs[product].Main)
        ?? _strata.Carriers.GetValueOrDefault(_products.Pairs[product].Moderator);

    /// <summary>A rare variant less the genotype of those who do not carry it; any other factor as it is.</summary>
    private (double[] Values, bool IsRare) FromBackground(CenteredColumn factor)
    {
        double[] values = [.. factor.Values];
        if (!_strata.Carriers.TryGetValue(factor, out int[]? carriers))
            return (values, false);
        double background = values[carriers[0]] > 0 ? values.Min() : values.Max();
        TensorPrimitives.Subtract(values, background, values);
        return (values, true);
    }
}
