namespace Glmaspu.Data;

/// <summary>Evaluates a formula's conditions as 1 and 0. As in R, a comparison with a missing value is itself missing (NaN).</summary>
internal static class Comparisons
{
    /// <summary>Whether R would call the variable logical, and so make it a factor.</summary>
    public static bool IsLogical(Expression variable) =>
        variable is Expression.Condition or Expression.Call { Function: "!" }
        || (variable is Expression.Call { Function: "I" or "" } call && IsLogical(call.Argument));

    public static double[] Of(Expression.Condition condition, Subjects subjects)
    {
        (string symbol, Expression left, Expression right) = condition;
        IEnumerable<bool?> truths = symbol switch
        {
            "&" => Truths(left, subjects).Zip(Truths(right, subjects), (a, b) => a & b),
            "|" => Truths(left, subjects).Zip(Truths(right, subjects), (a, b) => a | b),
            "%in%" => right
                .Items.Select(item => Orders(left, item, isEquality: true, subjects).Select(o => Holds("==", o)))
                .Aggregate((sofar, next) => sofar.Zip(next, (a, b) => a | b)),
            _ => Orders(left, right, symbol is "==" or "!=", subjects).Select(order => Holds(symbol, order)),
        };
        return [.. truths.Select(truth => truth is bool known ? Convert.ToDouble(known) : double.NaN)];
    }

    private static IEnumerable<bool?> Truths(Expression variable, Subjects subjects) =>
        ExpressionValues.Numbers(variable, subjects).Select(x => double.IsNaN(x) ? (bool?)null : x != 0);

    private static bool? Holds(string symbol, int? order) =>
        order is null
            ? null
            : symbol switch
            {
                "<" => order < 0,
                ">" => order > 0,
                "<=" => order <= 0,
                ">=" => order >= 0,
                _ => (order == 0) == (symbol == "=="),
            };

    /// <summary>The sign of left − right in each row; null where one is missing.</summary>
    private static IEnumerable<int?> Orders(Expression left, Expression right, bool isEquality, Subjects subjects)
    {
        bool IsWords(Expression side, Expression other) =>
            side is Expression.Text
            || (other is not Expression.Number && ExpressionValues.Categories(side, subjects) is not null);

        if (!IsWords(left, right) && !IsWords(right, left))
            return ExpressionValues
                .Numbers(left, subjects)
                .Zip(ExpressionValues.Numbers(right, subjects), (a, b) =>
                    double.IsNaN(a + b) ? (int?)null : a.CompareTo(b)
                );
        if (!isEquality)
            throw new GlmaspuException(
                $"The formula puts {left.Label} and {right.Label} in order, which needs numbers. Compare text with == or !=."
            );
        return Words(left, right, subjects)
            .Zip(Words(right, left, subjects), (a, b) =>
                a is null || b is null ? (int?)null : StringComparer.OrdinalIgnoreCase.Compare(a, b)
            );
    }

    private static string?[] Words(Expression side, Expression other, Subjects subjects)
    {
        if (side is Expression.Text or Expression.Truth)
            return
            [
                .. Enumerable.Repeat((side as Expression.Text)?.Value ?? side.Label, (int)subjects.Data.Rows.Count),
            ];
        string?[] words = Array.ConvertAll(ExpressionValues.AsCategories(side, subjects), word => word?.Trim());
        // A misspelt value would quietly be false for everyone.
        if (other is Expression.Text text && !words.Contains(text.Value, StringComparer.OrdinalIgnoreCase))
            throw new GlmaspuException(
                $"The formula names the value '{text.Value}', but {side.Label} has only {Spelling.Few(words.OfType<string>().Distinct())}."
            );
        return words;
    }
}
