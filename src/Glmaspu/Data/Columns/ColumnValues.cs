using System.Globalization;
using System.Numerics;
using Microsoft.Data.Analysis;

namespace Glmaspu.Data;

/// <summary>Reads a DataFrame column of any type as numbers or as text.</summary>
internal static class ColumnValues
{
    private const int MostCodes = 20;

    /// <summary>Every row as a double, NaN where missing. A word or an infinity is an error.</summary>
    public static double[] Numbers(DataFrameColumn column)
    {
        double[] values = column switch
        {
            PrimitiveDataFrameColumn<double> typed => Widen(typed),
            PrimitiveDataFrameColumn<float> typed => Widen(typed),
            PrimitiveDataFrameColumn<int> typed => Widen(typed),
            PrimitiveDataFrameColumn<byte> typed => Widen(typed),
            _ when column.DataType == typeof(string) =>
            [
                .. Texts(column)
                    .Select((text, row) => text is null ? double.NaN : Parse(text) ?? throw Stray(column, row, text)),
            ],
            _ when Type.GetTypeCode(column.DataType)
                    is TypeCode.Boolean
                        or (>= TypeCode.SByte and <= TypeCode.Decimal) =>
            [
                .. Cells(column)
                    .Select(cell => cell is null ? double.NaN : Convert.ToDouble(cell, CultureInfo.InvariantCulture)),
            ],
            _ => throw new GlmaspuException(
                $"Column '{column.Name}' holds {column.DataType.Name} values, not numbers. Convert it to numbers first."
            ),
        };
        int infinite = values.AsSpan().IndexOfAny(double.PositiveInfinity, double.NegativeInfinity);
        return infinite < 0
            ? values
            : throw new GlmaspuException(
                $"Column '{column.Name}' is infinite in row {infinite + 1}. Correct the value or make it missing."
            );
    }

    /// <summary>Every row as text, null where missing.</summary>
    public static string?[] Texts(DataFrameColumn column) =>
        [
            .. Cells(column)
                .Select(cell =>
                    cell switch
                    {
                        bool truth => truth ? "TRUE" : "FALSE",
                        _ => Convert.ToString(cell, CultureInfo.InvariantCulture) is string text
                        && !Cell.IsMissing(text.AsSpan().Trim())
                            ? text
                            : null,
                    }
                ),
        ];

    /// <summary>
    /// Whether a formula reads the column as a factor. Text that is mostly numbers is not one: <see cref="Numbers"/> then names
    /// the stray word. Text that is all numbers is one only if it looks like a few codes (<c>01</c>, <c>02</c>).
    /// </summary>
    public static bool IsCategorical(DataFrameColumn column)
    {
        if (column.DataType != typeof(string))
            return column.DataType == typeof(bool) || column.DataType == typeof(char);
        ILookup<bool, string> byKind = Texts(column).OfType<string>().ToLookup(text => Parse(text) is not null);
        string[] numbers = [.. byKind[true].Distinct()],
            words = [.. byKind[false].Distinct()];
        if (words.Length == 0)
            return numbers.Length <= MostCodes && numbers.All(text => text.Trim().All(char.IsAsciiDigit));
        return byKind[true].Count() <= byKind[false].Count() && numbers.Length <= Math.Max(2, words.Length);
    }

    public static double? Parse(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) ? value : null;

    private static GlmaspuException Stray(DataFrameColumn column, int row, string text) =>
        new(
            $"Column '{column.Name}' must hold numbers, but row {row + 1} has '{text}'. Correct it or make it NA; "
                + $"for a covariate that holds categories, write factor({column.Name})."
        );

    private static IEnumerable<object?> Cells(DataFrameColumn column)
    {
        for (long row = 0; row < column.Length; row++)
            yield return column[row];
    }

    private static double[] Widen<T>(PrimitiveDataFrameColumn<T> column)
        where T : unmanaged, INumber<T>
    {
        var values = new double[column.Length];
        int row = 0;
        foreach (ReadOnlyMemory<T> buffer in column.GetReadOnlyDataBuffers())
        {
            foreach (T value in buffer.Span)
                values[row++] = double.CreateTruncating(value);
        }
        // The raw buffers hold an arbitrary value, usually 0, where a cell is null.
        for (row = 0; column.NullCount > 0 && row < values.Length; row++)
        {
            if (!column.IsValid(row))
                values[row] = double.NaN;
        }
        return values;
    }
}
