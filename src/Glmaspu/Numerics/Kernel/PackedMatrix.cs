namespace Glmaspu.Numerics;

/// <summary>A subjects × columns matrix in the order that the kernel reads it: panels of six columns, each stored subject by subject.</summary>
internal sealed class PackedMatrix
{
    public const int PanelWidth = 6;

    public PackedMatrix(int subjects, int columns)
    {
        (Subjects, Columns) = (subjects, columns);
        Values = new float[Panels * PanelWidth * subjects];
    }

    public int Subjects { get; }

    public int Columns { get; }

    public int Panels => (Columns + PanelWidth - 1) / PanelWidth;

    public float[] Values { get; }

    public ref float this[int subject, int column] =>
        ref Values[(((column / PanelWidth * Subjects) + subject) * PanelWidth) + (column % PanelWidth)];

    public static PackedMatrix Of(int subjects, IReadOnlyList<double[]> columns, double factor = 1)
    {
        var matrix = new PackedMatrix(subjects, columns.Count);
        for (int column = 0; column < columns.Count; column++)
            matrix.SetColumn(column, columns[column], factor);
        return matrix;
    }

    public void SetColumn(int column, ReadOnlySpan<double> values, double factor)
    {
        Span<float> panel = Values.AsSpan((column / PanelWidth * Subjects * PanelWidth) + (column % PanelWidth));
        for (int i = 0; i < values.Length; i++)
            panel[i * PanelWidth] = (float)(values[i] * factor);
    }
}
