using Glmaspu.Numerics;

namespace Glmaspu.Tails;

/// <summary>A score matrix that is already in memory.</summary>
internal sealed class WholeMatrix(PackedMatrix matrix) : IScoreMatrix
{
    public int Columns => matrix.Columns;

    public int ColumnsAtOnce => Columns;

    public PackedMatrix Pack(int firstColumn, int count, Workers workers) => matrix;
}
