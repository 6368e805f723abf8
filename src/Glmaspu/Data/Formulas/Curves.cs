using System.Numerics.Tensors;

namespace Glmaspu.Data;

/// <summary>The functions that make several columns of one variable, <c>poly</c> and <c>ns</c>, and <c>scale</c>.</summary>
/// <remarks>As in R, they are set up on every row of the table that has the variable, whether or not it is analysed.</remarks>
internal static class Curves
{
    private const int MostColumns = 25;

    public static bool IsCurve(Expression variable) => variable is Expression.Call { Function: "poly" or "ns" };

    /// <summary>The columns, NaN where the variable is missing.</summary>
    public static double[][] Of(Expression.Call call, Subjects subjects)
    {
        double[] all = ExpressionValues.Numbers(call.Argument, subjects);
        double[] x = [.. all.Where(double.IsFinite)];
        double[][] columns = call.Function switch
        {
            "poly" => Polynomials(call, x),
            "ns" => Splines(call, x, subjects),
            _ => [Scaled(call, x)],
        };
        return Array.ConvertAll(columns, column =>
        {
            int next = 0;
            return Array.ConvertAll(all, value => double.IsFinite(value) ? column[next++] : double.NaN);
        });
    }

    private static double[] Scaled(Expression.Call call, double[] x)
    {
        RequireValues(call, x, columns: 1);
        if (call.More.Truth("center", otherwise: true))
            TensorPrimitives.Subtract(x, x.Average(), x);
        if (call.More.Truth("scale", otherwise: true))
            TensorPrimitives.Divide(x, TensorPrimitives.Norm<double>(x) / Math.Sqrt(x.Length - 1), x);
        return x;
    }

    private static double[][] Polynomials(Expression.Call call, double[] x)
    {
        int degree = call.More.Whole("degree", MostColumns) ?? 1;
        RequireValues(call, x, degree);
        if (call.More.Truth("raw", otherwise: false))
            return [.. Enumerable.Range(1, degree).Select(k => Array.ConvertAll(x, value => Math.Pow(value, k)))];

        // Each is x times the one before, made orthogonal to all before it and of length 1.
        TensorPrimitives.Subtract(x, x.Average(), x);
        List<double[]> basis = [Array.ConvertAll(x, _ => 1 / Math.Sqrt(x.Length))];
        while (basis.Count <= degree)
        {
            double[] next = [.. x.Zip(basis[^1], (a, b) => a * b)];
            foreach (double[] lower in basis)
                TensorPrimitives.MultiplyAdd(lower, -TensorPrimitives.Dot<double>(lower, next), next, next);
            TensorPrimitives.Divide(next, TensorPrimitives.Norm<double>(next), next);
            basis.Add(next);
        }
        return [.. basis.Skip(1)];
    }

    private static double[][] Splines(Expression.Call call, double[] x, Subjects subjects)
    {
        int? df = call.More.Whole("df", MostColumns);
        double[]? given = call
            .More.Named("knots")
            ?.Items.Select(knot =>
                knot.ColumnNames.Any()
                    ? throw new GlmaspuException($"The knots of {call.Label} must be numbers, as in knots = c(40, 60).")
                    : ExpressionValues.Numbers(knot, subjects).FirstOrDefault()
            )
            .Order()
            .ToArray();
        int columns = given?.Length + 1 ?? df ?? 1;
        if (df is not null && df != columns)
            throw new GlmaspuException($"{call.Label} has df and knots that disagree. Give only one of them.");
        RequireValues(call, x, columns);

        double[] sorted = [.. x.Order()];
        double[] inner = given
            ?? [.. Enumerable.Range(1, columns - 1).Select(k => Quantile(sorted, (double)k / columns))];
        double[] knots = [sorted[0], .. inner, sorted[^1]];
        if (knots.Zip(knots.Skip(1)).Any(pair => pair.First >= pair.Second))
            throw new GlmaspuException(
                $"The knots of {call.Label} ({string.Join(", ", inner.Select(Summary.Number))}) must differ, and lie between its least and greatest values, {Summary.Number(sorted[0])} and {Summary.Number(sorted[^1])}. Lower df, or give knots = c(...)."
            );
        var spline = new NaturalSpline(knots);
        double[][] rows = Array.ConvertAll(x, spline.At);
        return [.. Enumerable.Range(0, columns).Select(k => Array.ConvertAll(rows, row => row[k]))];
    }

    /// <summary>R's default, which interpolates between the order statistics.</summary>
    private static double Quantile(double[] sorted, double share)
    {
        double place = (sorted.Length - 1) * share;
        int below = (int)place;
        return sorted[below] + ((place - below) * (sorted[below + 1] - sorted[below]));
    }

    private static void RequireValues(Expression.Call call, double[] x, int columns)
    {
        int distinct = x.Distinct().Take(columns + 1).Count();
        if (distinct <= columns)
            throw new GlmaspuException(
                $"{call.Label} needs at least {columns + 1} different values of {call.Argument.Label}, which has {distinct}."
            );
    }
}
