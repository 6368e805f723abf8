using System.Numerics.Tensors;
using Glmaspu.Numerics;
using Glmaspu.Scores;

namespace Glmaspu.SetTests;

/// <summary>The correlations of some z-scores, from their variants' dosages in the panel.</summary>
internal sealed class PanelLd
{
    /// <summary>Up to this many variants all pairs are made at once, which is several times as quick for each.</summary>
    private const int MostInMatrix = 2048;

    private readonly CompactColumn[] _columns;
    private readonly double[] _sizes;
    private readonly double[] _inverseNorms;
    private readonly double[]? _products;

    /// <param name="panel">Holds the dosages.</param>
    /// <param name="centring">A model of the panel's samples with an intercept alone.</param>
    /// <param name="variants">Their places in the panel.</param>
    /// <param name="sizes">Their sample sizes in the GWAS, up to one factor.</param>
    /// <param name="workers">The threads.</param>
    public PanelLd(Data.IColumnSource panel, ScoreModel centring, int[] variants, double[] sizes, Workers workers)
    {
        VariantBlock block = VariantBlock.Of(new SelectedColumns(panel, variants), centring.Subjects);
        int[] all = [.. Enumerable.Range(0, variants.Length)];
        (_columns, _sizes) = (Array.ConvertAll(all, block.Compact), sizes);
        _inverseNorms = Array.ConvertAll(_columns, column => 1 / Math.Sqrt(column.SquaredDeviations));
        if (Count <= MostInMatrix)
            _products = block.SummaryUnder(centring, workers).Covariance(all, workers);
    }

    public int Count => _columns.Length;

    /// <summary>One variant's correlations with those from <paramref name="first"/> up to <paramref name="end"/>.</summary>
    public double[] Of(int variant, int first, int end)
    {
        double[] row = _products?[((variant * Count) + first)..((variant * Count) + end)]
            ?? Products(variant, first, end);
        for (int k = first; k < end; k++)
        {
            // Where the smaller sample lies within the larger, two z-scores share only its subjects.
            double overlap =
                _sizes[k] == _sizes[variant]
                    ? 1
                    : Math.Sqrt(Math.Min(_sizes[k] / _sizes[variant], _sizes[variant] / _sizes[k]));
            row[k - first] *= _inverseNorms[variant] * _inverseNorms[k] * overlap;
        }
        return row;
    }

    private double[] Products(int variant, int first, int end)
    {
        var centred = new double[_columns[variant].Length];
        var other = new double[centred.Length];
        _columns[variant].Read(0, centred, _columns[variant].Mean, _columns[variant].Mean);
        var products = new double[end - first];
        for (int k = first; k < end; k++)
        {
            if (_columns[k] is SparseColumn rare)
            {
                for (int entry = 0; entry < rare.Rows.Length; entry++)
                    products[k - first] += rare.Excess(entry) * centred[rare.Rows[entry]];
                continue;
            }
            _columns[k].Read(0, other, _columns[k].Mean, shift: 0);
            products[k - first] = TensorPrimitives.Dot<double>(centred, other);
        }
        return products;
    }
}
