using Microsoft.Data.Analysis;

namespace Glmaspu.Data;

/// <summary>Evaluates a formula's variables on every row of a table. Ranks are taken among the given subjects alone.</summary>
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
        ["!"] = x => x == 0 ? 1 : 0,
    };

    public static IReadOnlyList<string> Functions { get; } =
    [
        .. Numeric.Keys.Where(name => name.Any(char.IsLetter)),
        RankNormal.Name,
        "scale",
        "poly",
        "ns",
        "factor",
        "as.factor",
        "relevel",
        "offset",
        "weights",
        "Surv",
        "strata",
        "ordered",
    ];

    public static bool IsRanked(Expression variable) =>
        variable switch
        {
            Expression.Call call => call.Function == RankNormal.Name || IsRanked(call.Argument),
            Expression.Arithmetic both => IsRanked(both.Left) || IsRanked(both.Right),
            Expression.Condition both => IsRanked(both.Left) || IsRanked(both.Right),
            _ => false,
        };

    /// <summary>The variable as text if it is a factor, else null.</summary>
    public static string?[]? Categories(Expression variable, Subjects subjects) =>
        variable switch
        {
            Expression.Column named when ColumnValues.IsCategorical(subjects.Data[named.Name]) => ColumnValues.Texts(
                subjects.Data[named.Name]
            ),
            Expression.Call { Function: "factor" or "as.factor" or "relevel" } call => AsCategories(
                call.Argument,
                subjects
            ),
            _ when Comparisons.IsLogical(variable) => Array.ConvertAll(Numbers(variable, subjects), x =>
                double.IsNaN(x) ? null : new Expression.Truth(x != 0).Label
            ),
            _ => null,
        };

    /// <summary>Any variable as text, null where it is missing.</summary>
    public static string?[] AsCategories(Expression variable, Subjects subjects) =>
        variable is Expression.Column named
            ? ColumnValues.Texts(subjects.Data[named.Name])
            : Categories(variable, subjects)
                ?? ColumnValues.Texts(new DoubleDataFrameColumn(variable.Label, Numbers(variable, subjects)));

    /// <summary>The variable as numbers, NaN where a column is missing. Where R would make a NaN and drop the row, this is an error.</summary>
    public static double[] Numbers(Expression variable, Subjects subjects) =>
        variable switch
        {
            Expression.Column named => ColumnValues.Numbers(subjects.Data[named.Name]),
            Expression.Number number => [.. Enumerable.Repeat(number.Value, (int)subjects.Data.Rows.Count)],
            Expression.Truth truth => Numbers(new Expression.Number(truth.Value ? 1 : 0), subjects),
            Expression.Condition condition => Comparisons.Of(condition, subjects),
            Expression.Call { Function: "scale" } call => Curves.Of(call, subjects)[0],
            Expression.Call { Function: RankNormal.Name } call => RankNormal.Of(
                Numbers(call.Argument, subjects),
                subjects.Rows
            ),
            Expression.Call call when Numeric.TryGetValue(call.Function, out Func<double, double>? function) =>
            [
                .. Numbers(call.Argument, subjects)
                    .Select((x, row) => double.IsNaN(x) ? x : Finite(function(x), call, row)),
            ],
            Expression.Arithmetic both =>
            [
                .. Numbers(both.Left, subjects)
                    .Zip(Numbers(both.Right, subjects))
                    .Select(
                        (x, row) =>
                            double.IsNaN(x.First + x.Second)
                                ? double.NaN
                                : Finite(Apply(both.Operator, x.First, x.Second), both, row)
                    ),
            ],
            Expression.Call { Function: "Surv" or "ordered" } => throw new GlmaspuException(
                $"{variable.Label} can only be the whole outcome. For a covariate, use its columns or factor()."
            ),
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
