using MathNet.Numerics.LinearAlgebra;
using Microsoft.Data.Analysis;

namespace Glmaspu.Data;

/// <summary>Columns of the model's own table.</summary>
internal sealed class SelectedSet(string selection) : VariableSet
{
    internal override string Label => selection;

    internal override IColumnSource Open(Subjects subjects) =>
        new FrameColumns(ColumnSelection.Select(subjects.Data, selection), subjects);
}

/// <summary>Every column of another table, whose rows are the model's table's rows.</summary>
internal sealed class FrameSet(DataFrame frame) : VariableSet
{
    internal override Subjects Everyone => Subjects.All(frame);

    internal override IColumnSource Open(Subjects subjects)
    {
        subjects.RequireSameRows(frame.Rows.Count, "DataFrame");
        return new FrameColumns([.. frame.Columns], subjects);
    }
}

/// <summary>A matrix whose rows are the model's table's rows. Its columns are named V1, V2 and so on.</summary>
internal sealed class MatrixSet(Matrix<double> matrix) : VariableSet
{
    internal override Subjects Everyone => Subjects.All(new(new Int32DataFrameColumn("row", matrix.RowCount)));

    internal override IColumnSource Open(Subjects subjects)
    {
        subjects.RequireSameRows(matrix.RowCount, "matrix");
        return new Columns(matrix, subjects.Rows);
    }

    private sealed class Columns(Matrix<double> matrix, int[] rows) : IColumnSource
    {
        public IReadOnlyList<string> Names { get; } = [.. Enumerable.Range(1, matrix.ColumnCount).Select(j => $"V{j}")];

        public void Read(int column, Span<double> values)
        {
            double[] all = matrix.Column(column).AsArray() ?? matrix.Column(column).ToArray();
            for (int i = 0; i < rows.Length; i++)
                values[i] = double.IsInfinity(all[rows[i]])
                    ? throw new GlmaspuException(
                        $"The matrix is infinite in row {rows[i] + 1}, column {column + 1}. Correct the value or make it NaN."
                    )
                    : all[rows[i]];
        }
    }
}

internal sealed class FrameColumns(IReadOnlyList<DataFrameColumn> columns, Subjects subjects) : IColumnSource
{
    public IReadOnlyList<string> Names { get; } = [.. columns.Select(column => column.Name)];

    public IReadOnlyList<DroppedVariable> Dropped { get; init; } = [];

    public void Read(int column, Span<double> values)
    {
        double[] all = ColumnValues.Numbers(columns[column]);
        int[] rows = subjects.Rows;
        for (int i = 0; i < rows.Length; i++)
            values[i] = all[rows[i]];
    }
}
