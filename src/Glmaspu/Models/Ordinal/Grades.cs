using System.Globalization;
using Glmaspu.Data;

namespace Glmaspu.Models;

/// <summary>An ordinal outcome: numbers in their own order, or words in the order that <c>ordered()</c> states.</summary>
/// <param name="Names">The grades that occur, from the lowest.</param>
/// <param name="Values">Each subject's place among them.</param>
internal sealed record Grades(string[] Names, double[] Values)
{
    public const string Function = "ordered";

    private const int MostGrades = 30;

    /// <summary>The column or expression inside any <c>ordered()</c>.</summary>
    public static Expression VariableOf(Expression outcome) =>
        outcome is Expression.Call { Function: Function } call ? call.Argument : outcome;

    public static Grades Of(ModelFrame frame, Expression outcome)
    {
        Expression variable = VariableOf(outcome);
        (string[] found, int[] codes) = frame.FactorOf(variable) ?? AsFactor(frame.NumbersOf(variable), variable.Label);
        string[] order = StatedOrder(outcome) ?? NumericOrder(found, variable.Label);
        int PlaceOf(string level) =>
            Array.FindIndex(order, stated =>
                stated.Equals(level, StringComparison.OrdinalIgnoreCase)
                || (ColumnValues.Parse(stated) is double number && number == ColumnValues.Parse(level))
            );
        if (Array.FindAll(found, level => PlaceOf(level) < 0) is [_, ..] unlisted)
            throw new GlmaspuException(
                $"'{variable.Label}' has grades that its levels do not list: {Spelling.Few(unlisted)}. Add them, or make them NA."
            );
        if (found.Length < 2)
            throw new GlmaspuException(
                $"The outcome '{variable.Label}' is {found[0]} in every analysed row, so there is nothing to test."
            );
        if (found.Length > MostGrades)
            throw TooMany(variable.Label);
        string[] names = [.. found.OrderBy(PlaceOf)];
        int[] ranks = Array.ConvertAll(found, level => Array.IndexOf(names, level));
        return new(names, Array.ConvertAll(codes, code => (double)ranks[code]));
    }

    private static Factor AsFactor(double[] values, string name)
    {
        double[] distinct = [.. values.Distinct().Take(MostGrades + 1).Order()];
        if (distinct.Length > MostGrades)
            throw TooMany(name);
        if (distinct is [-9, >= 0, ..])
            throw new GlmaspuException(
                $"The outcome '{name}' has the grade -9. If that means missing, replace it with NA; if not, recode it."
            );
        return new(
            Array.ConvertAll(distinct, value => value.ToString(CultureInfo.InvariantCulture)),
            Array.ConvertAll(values, value => Array.IndexOf(distinct, value))
        );
    }

    private static string[]? StatedOrder(Expression outcome)
    {
        if (outcome is not Expression.Call { Function: Function } call || call.More.Named("levels") is not { } levels)
            return null;
        string[] stated = [.. levels.Items.Select(level => (level as Expression.Text)?.Value ?? level.Label)];
        return stated.Distinct(StringComparer.OrdinalIgnoreCase).Count() == stated.Length
            ? stated
            : throw new GlmaspuException($"{outcome.Label} lists a level twice. Give each once, from the lowest.");
    }

    private static string[] NumericOrder(string[] levels, string name) =>
        levels.All(level => ColumnValues.Parse(level) is not null) || levels is ["FALSE", "TRUE"]
            ? levels
            : throw new GlmaspuException(
                $"The grades of '{name}' are words ({Spelling.Few(levels)}), whose order cannot be guessed. State it from the lowest, as in ordered({name}, levels = c('mild', 'moderate', 'severe')) ~ age."
            );

    private static GlmaspuException TooMany(string name) =>
        new(
            $"The outcome '{name}' has more than {MostGrades} grades. Merge some, or fit rank_normal({name}) as gaussian."
        );
}
