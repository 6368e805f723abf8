using System.Numerics.Tensors;
using Glmaspu.Data;
using Glmaspu.Models;
using Glmaspu.Numerics;

namespace Glmaspu.SetTests;

/// <summary>Some subjects of a linear model, with the covariates taken out of the outcome and of every column.</summary>
internal sealed class SamplePart
{
    private readonly int[] _rows;
    private readonly WeightedBasis _covariates;

    public SamplePart(GlmFit plain, int[] rows)
    {
        _rows = rows;
        _covariates = WeightedBasis.Of(plain.Design.Select(column => Take(column.Values)), [.. rows.Select(_ => 1.0)]);
        Y = Take(plain.Residuals);
        _covariates.Project(Y);
    }

    public double[] Y { get; }

    /// <summary>The subjects less the covariates.</summary>
    public int Freedom => _rows.Length - _covariates.Columns.Count;

    /// <summary>The column at unit variance, and what it was divided by; null if nothing is left of it here.</summary>
    public (double[] Values, double Scale)? Standardize(double[] column)
    {
        double[] values = Take(column);
        double before = TensorPrimitives.Norm<double>(values);
        _covariates.Project(values);
        double after = TensorPrimitives.Norm<double>(values),
            scale = after / Math.Sqrt(values.Length);
        TensorPrimitives.Divide(values, scale, values);
        return after > 1e-7 * before ? (values, scale) : null;
    }

    /// <summary>The places of the columns that a cross-validated lasso selects, then of the others by their correlation with its residuals.</summary>
    public IEnumerable<int> Rank(IReadOnlyList<double[]> columns, long seed, Workers workers)
    {
        CenteredColumn[] usable =
        [
            .. columns
                .Select(
                    (column, j) =>
                        Standardize(column) is { } standard ? new CenteredColumn("", j, 0, standard.Values) : null
                )
                .OfType<CenteredColumn>(),
        ];
        GlmFit plain = GlmFit.Of(
            Family.Gaussian,
            Y,
            [.. _covariates.Columns.Select(column => new DesignColumn("covariates", column))],
            new double[Y.Length],
            "the outcome"
        );
        var lasso = new PenalizedFit(
            plain,
            usable,
            new()
            {
                Penalty = Penalty.Lasso,
                Seed = seed,
                Folds = Math.Min(10, Y.Length / 3),
            },
            workers
        );
        double[] residuals = lasso.Effects();
        TensorPrimitives.Subtract<double>(Y, residuals, residuals);
        return lasso
            .Selected.Concat(
                usable.OrderByDescending(column => Math.Abs(TensorPrimitives.Dot<double>(column.Values, residuals)))
            )
            .Select(column => column.Index)
            .Union(Enumerable.Range(0, columns.Count));
    }

    private double[] Take(double[] column) => Array.ConvertAll(_rows, i => column[i]);
}
