using System.Numerics.Tensors;
using Glmaspu.Data;
using Glmaspu.Numerics;

namespace Glmaspu.SetTests;

/// <summary>Some columns of a prepared set as they are, then one that is the signed sum of others.</summary>
internal sealed class PooledColumns : IColumnSource
{
    private readonly PreparedSet _set;
    private readonly int[] _singles;

    public PooledColumns(PreparedSet set, int[] singles, IEnumerable<(int Variable, double Sign)> pooled)
    {
        (_set, _singles, Pool) = (set, singles, new double[set.Fit.N]);
        double[] x = new double[set.Fit.N];
        double parts = 0;
        foreach ((int j, double sign) in pooled)
        {
            set.Read(j, x, adjusted: false);
            TensorPrimitives.MultiplyAdd<double>(x, sign, Pool, Pool);
            parts += TensorPrimitives.SumOfSquares<double>(x);
        }
        Pool.CopyTo(x, 0);
        set.Fit.Basis.Project(x);
        HasPool = TensorPrimitives.SumOfSquares<double>(x) > 1e-13 * parts;
        Names = [.. singles.Select(j => set.Variables[j].Name), .. HasPool ? ["(sum)"] : Array.Empty<string>()];
    }

    public double[] Pool { get; }

    /// <summary>False if there is nothing to pool, or if the columns cancel once the covariates are taken out.</summary>
    public bool HasPool { get; }

    public IReadOnlyList<string> Names { get; }

    /// <summary>These columns as a set, with no further scaling or weighting.</summary>
    public PreparedSet Prepare(TestContext context, PValueMethod method, Workers workers) =>
        new(
            this,
            _set.Fit,
            new(),
            method == PValueMethod.Calibrated ? context.Draws(method).Variances : _set.Fit.Variance,
            workers
        );

    public void Read(int column, Span<double> values)
    {
        if (column < _singles.Length)
            _set.Read(_singles[column], values, adjusted: false);
        else
            Pool.CopyTo(values);
    }
}
