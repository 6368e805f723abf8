using Glmaspu.Numerics;
using Glmaspu.Scores;

namespace Glmaspu.Tails;

/// <summary>The covariance of [Y D]ᵀe over the subjects who are not drawn one by one: everyone's, less that of the exact rows.</summary>
/// <remarks>Only smooth scores have entries there, so the matrix has a row for each of those, and then for each dense column.</remarks>
internal sealed class RestCovariance
{
    private readonly ScoreSpace _space;

    /// <summary>Each row's place among the sums of <see cref="SubjectRows"/>.</summary>
    private readonly int[] _places;

    public RestCovariance(ScoreSpace space, int[] smoothColumns, SubjectRows exact, Workers workers)
    {
        _space = space;
        Scores =
        [
            .. Enumerable
                .Range(0, space.Parts)
                .SelectMany(part => smoothColumns.Select(column => (part * space.Columns.Length) + column)),
        ];
        _places = [.. Scores, .. Enumerable.Range(space.Size, space.Model.Probes.Dense.Length)];
        Matrix = OfEveryone(
            space.Summary.Products.Of([.. smoothColumns.Select(column => space.Columns[column])], workers)
        );
        Anchored =
        [
            .. Scores.Select(score =>
                Array.ConvertAll(space.Moments[score].Anchored, sum => sum / space.Deviations[score])
            ),
            .. space.Model.Probes.DenseAnchored.Select(sums => sums.ToArray()),
        ];
        if (exact.Rows.Length == 0)
            return;
        workers.For((Size + Lanes.Width - 1) / Lanes.Width, block => TakeOut(exact, block * Lanes.Width));
        TakeOutOfAnchors(exact);
    }

    /// <summary>The smooth scores.</summary>
    public int[] Scores { get; }

    public int Size => _places.Length;

    public double[][] Matrix { get; }

    /// <summary>[row][anchor]: the sum over the same subjects of its column times the law's anchor.</summary>
    public double[][] Anchored { get; }

    private double[][] OfEveryone(double[] products)
    {
        int smooth = Scores.Length;
        double[][] dense = _space.Model.Probes.DenseCovariance;
        double[][] matrix = [.. _places.Select(_ => new double[Size])];
        for (int j = 0; j < smooth; j++)
        {
            double deviation = _space.Deviations[Scores[j]];
            for (int k = 0; k < smooth; k++)
                matrix[j][k] = products[(j * smooth) + k] / (deviation * _space.Deviations[Scores[k]]);
            for (int k = 0; k < dense.Length; k++)
                matrix[j][smooth + k] = matrix[smooth + k][j] = _space.Moments[Scores[j]].WithDense[k] / deviation;
        }
        for (int k = 0; k < dense.Length; k++)
            dense[k].CopyTo(matrix[smooth + k], smooth);
        return matrix;
    }

    /// <summary>Takes the exact rows' share from a lane's worth of the matrix's rows.</summary>
    private void TakeOut(SubjectRows exact, int first)
    {
        int count = Math.Min(Lanes.Width, Size - first);
        float[] units = Lanes.New(exact.Sums);
        float[] sums = Lanes.New(exact.Sums);
        for (int lane = 0; lane < count; lane++)
            units[(_places[first + lane] * Lanes.Width) + lane] = 1;

        using var values = new SlabBuffer();
        using var weighed = new SlabBuffer();
        ScoreModel model = _space.Model;
        foreach (SubjectRows.Slab slab in exact.Slabs)
        {
            exact.Spread(slab, units, values.For(slab));
            var omega = new SparseLaneMatrix(slab.Count, slab.Count);
            for (int row = 0; row < slab.Count; row++)
            {
                for (int part = 0; part < model.Parts; part++)
                    omega.Add(
                        row,
                        row - (row % model.Parts) + part,
                        (float)model.Covariances[part][exact.Rows[slab.First + row]]
                    );
            }
            weighed.For(slab).Clear();
            omega.AddProduct(values.For(slab), weighed.For(slab));
            exact.Collect(slab, weighed.For(slab), sums);
        }
        for (int lane = 0; lane < count; lane++)
        {
            for (int k = 0; k < Size; k++)
                Matrix[first + lane][k] -= sums[(_places[k] * Lanes.Width) + lane];
        }
    }

    /// <summary>In double precision, since under a permutation these sums shift every draw, and ties must stay ties.</summary>
    private void TakeOutOfAnchors(SubjectRows exact)
    {
        foreach ((int anchor, double[] values) in _space.Shape.Anchors.Index())
        {
            var sums = new double[exact.Sums];
            foreach (SubjectRows.Slab slab in exact.Slabs)
            {
                ReadOnlySpan<int> rows = exact.Rows.AsSpan(slab.First, slab.Count);
                foreach (SparseLaneMatrix.Entry entry in slab.Sparse.Entries)
                    sums[entry.Column] += entry.Value * values[rows[entry.Row]];
                for (int row = 0; row < rows.Length; row++)
                {
                    Span<float> dense = slab.Dense[row];
                    for (int k = 0; k < dense.Length; k++)
                        sums[_space.Size + k] += dense[k] * values[rows[row]];
                }
            }
            for (int k = 0; k < Size; k++)
                Anchored[k][anchor] -= sums[_places[k]];
        }
    }
}
