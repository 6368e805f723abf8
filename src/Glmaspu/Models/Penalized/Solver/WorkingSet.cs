using System.Numerics.Tensors;
using System.Runtime.InteropServices;
using Glmaspu.Numerics;

namespace Glmaspu.Models;

/// <summary>The columns in play, and their inner products under weights that are renewed only on request.</summary>
internal sealed class WorkingSet(double[][] columns, int subjects)
{
    private readonly bool[] _isMember = new bool[columns.Length];
    private readonly double[] _weights = new double[subjects],
        _weighted = new double[subjects];
    private readonly List<double[]> _storage = [];
    private int _width = 16;

    public List<int> Members { get; } = [];

    /// <summary>Σ wᵢxᵢⱼxᵢₖ, in the order of <see cref="Members"/>. A row may be longer than the matrix.</summary>
    public List<double[]> Hessian { get; } = [];

    public double TotalWeight { get; private set; }

    public bool Contains(int column) => _isMember[column];

    public void Add(int column)
    {
        Append(column);
        Fill(Members.Count - 1);
    }

    public void Reweigh(double[] weights)
    {
        weights.CopyTo(_weights, 0);
        TotalWeight = TensorPrimitives.Sum<double>(weights);
        for (int a = 0; a < Members.Count; a++)
            Fill(a);
    }

    public void CopyFrom(WorkingSet other)
    {
        Array.Clear(_isMember);
        Members.Clear();
        Hessian.Clear();
        foreach (int column in other.Members)
            Append(column);
        for (int a = 0; a < Members.Count; a++)
            other.Hessian[a].AsSpan(0, Members.Count).CopyTo(Hessian[a]);
        other._weights.CopyTo(_weights, 0);
        TotalWeight = other.TotalWeight;
    }

    private void Append(int column)
    {
        if (Members.Count == _width)
        {
            _width = Math.Min(2 * _width, columns.Length);
            for (int a = 0; a < Members.Count; a++)
            {
                double[] wider = new double[_width];
                _storage[a].CopyTo(wider, 0);
                Hessian[a] = _storage[a] = wider;
            }
        }
        if (_storage.Count == Members.Count)
            _storage.Add(new double[_width]);
        Hessian.Add(_storage[Members.Count]);
        Members.Add(column);
        _isMember[column] = true;
    }

    private void Fill(int a)
    {
        TensorPrimitives.Multiply<double>(columns[Members[a]], _weights, _weighted);
        double[] row = Hessian[a];
        ColumnProducts.Dots(columns, CollectionsMarshal.AsSpan(Members)[..(a + 1)], _weighted, row);
        for (int b = 0; b < a; b++)
            Hessian[b][a] = row[b];
    }
}
