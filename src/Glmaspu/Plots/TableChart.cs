using Glmaspu.Data;
using Microsoft.Data.Analysis;

namespace Glmaspu.Plots;

/// <summary>Columns of any table against another, in the package's theme.</summary>
internal static class TableChart
{
    public static Figure Of(DataFrame table, string x, string y, string? by, string? title)
    {
        DataFrameColumn across = ColumnSelection.Find(table, x),
            up = ColumnSelection.Find(table, y);
        bool numeric = across.DataType != typeof(string);
        object[] places = numeric
            ? [.. ColumnValues.Numbers(across).Cast<object>()]
            : [.. ColumnValues.Texts(across).Select(text => Figure.Label(text ?? "NA"))];
        double[] values = ColumnValues.Numbers(up);
        string?[] groups = by is null
            ? new string?[values.Length]
            : [.. ColumnValues.Texts(ColumnSelection.Find(table, by))];
        var figure = new Figure(title ?? $"{up.Name} against {across.Name}", across.Name, up.Name);
        foreach (
            (int k, IGrouping<string?, int> rows) in Enumerable
                .Range(0, values.Length)
                .Where(i => !double.IsNaN(values[i]) && places[i] is not double.NaN)
                .GroupBy(i => groups[i])
                .Index()
        )
        {
            // Rows in rising order are a curve; any others are points.
            bool rising =
                numeric && rows.Zip(rows.Skip(1)).All(pair => (double)places[pair.First] < (double)places[pair.Second]);
            figure.Series(
                k,
                rows.Key ?? up.Name,
                [.. rows.Select(i => places[i])],
                [.. rows.Select(i => values[i])],
                rising
            );
        }
        return figure.Layout(
            new { showlegend = by is not null, xaxis = new { type = numeric ? "linear" : "category" } }
        );
    }
}
