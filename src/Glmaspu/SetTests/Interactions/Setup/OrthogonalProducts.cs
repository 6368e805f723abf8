using System.Numerics.Tensors;
using Glmaspu.Data;
using Glmaspu.Models;
using Glmaspu.Numerics;

namespace Glmaspu.SetTests;

/// <summary>
/// Each product less its regression on its own two factors, given the fit's columns. A main effect that the penalty left out
/// then cannot pass for an interaction, as it otherwise does when a variant is rare or goes with the environment.
/// </summary>
internal sealed class OrthogonalProducts(ProductColumns products, GlmFit fit) : IColumnSource
{
    private const double Negligible = 1e-7;

    public IReadOnlyList<string> Names => products.Names;

    public IReadOnlyList<DroppedVariable> Dropped => products.Dropped;

    public IReadOnlyList<string> Notes => products.Notes;

    public IReadOnlyList<string> Warnings => products.Warnings;

    public Locus? LocusOf(int column) => products.LocusOf(column);

    public void Read(int column, Span<double> values)
    {
        products.Read(column, values);
        double length = TensorPrimitives.Norm<double>(values);
        (CenteredColumn main, CenteredColumn moderator) = products.Pairs[column];
        var unfitted = new WeightedBasis(fit.Variance);
        foreach (double[] factor in (ReadOnlySpan<double[]>)[main.Values, moderator.Values])
        {
            double[] rest = [.. factor];
            fit.Basis.Project(rest);
            if (TensorPrimitives.Norm<double>(rest) > Negligible * TensorPrimitives.Norm<double>(factor))
                unfitted.TryAdd(rest);
        }
        unfitted.Project(values);
        if (TensorPrimitives.Norm<double>(values) <= Negligible * length)
            values.Clear();
    }
}
