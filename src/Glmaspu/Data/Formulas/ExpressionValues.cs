using Microsoft.Data.Analysis;

namespace Glmaspu.Data;

/// <summary>Evaluates a formula's variables on every row of a table.</summary>
internal static class ExpressionValues
{
    private static readonly Dictionary<string, Func<double, double>> Numeric = new()
    {
        ["log"] = Math.Log,
        ["log2"] = Math.Log2,
        ["log10"] = Math.Log10,
        ["log1p"] = double.LogP1,
        ["sqrt"] = Math.Sqrt,
        ["exp"] = Math.Exp,
        ["abs"] = Math.Abs,
        ["I"] = x => x,
        [""] = x => x,
        ["-"] = x => -x,
    };

    public static IReadOnlyList<string> Functions { get; } =
    [.. Numeric.Keys, "factor", "as.factor", "offset", "weights"];

    /// <summary>The variable as text if it is a factor, else null.</summary>
    public static string?[]? Categories(Expression variable, DataFrame data) =>
        variable switch
        {
            Expression.Column named when ColumnValues.IsCategorical(data[named.Name]) => ColumnValues.Texts(
                data[named.Name]
            ),
            Expression.Call { Function: "factor" or "as.factor", Argument: Expression.Column named } =>
                ColumnValues.Texts(data[named.Name]),
            Expression.Call { Function: "factor" or "as.factor" } call => ColumnValues.Texts(
                new DoubleDataFrameColumn(call.Label, Numbers(call.Argument, data))
            ),
            _ => null,
        };

    /// <summary>The variable as numbers, NaN where a column is missing. Where R would make a NaN and drop the row, this is an error.</summary>
    public static double[] Numbers(Expression variable, DataFrame data) =>
        variable switch
        {
            Expression.Column named => ColumnValues.Numbers(data[named.Name]),
            Expression.Number number => [.. Enumerable.Repeat(number.Value, (int)data.Rows.Count)],
            Expression.Call call when Numeric.TryGetValue(call.Function, out Func<double, double>? function) =>
            [
                .. Numbers(call.Argument, data)
                    .Select((x, row) => double.IsNaN(x) ? x : Finite(function(x), call, row)),
            ],
            Expression.Arithmetic both =>
            [
                .. Numbers(both.Left, data)
                    .Zip(Numbers(both.Right, data))
                    .Select(
                        (x, row) =>
                            double.IsNaN(x.First + x.Second)
                                ? double.NaN
                                : Finite(Apply(both.Operator, x.First, x.Second), both, row)
                    ),
            ],
            _ => throw new GlmaspuException($"{variable.Label} cannot be used as a number. Make it a term of its own."),
        };

    private static double Apply(char symbol, double a, double b) =>
        symbol switch
        {
            '+' => a + b,
            '-' => a - b,
            '*' => a * b,
            '/' => a / b,
            _ => Math.Pow(a, b),
        };

    private static double Finite(double value, Expression variable, int row) =>
        double.IsFinite(value)
            ? value
            : throw new GlmaspuException(
                $"{variable.Label} is not a finite number in row {row + 1}. Correct the value, make it missing, or shift it, as in log(x + 1)."
            );
}
