using Glmaspu.Data;

namespace Glmaspu.Models;

/// <summary>When each subject was at risk, from just after <paramref name="Starts"/> up to <paramref name="Stops"/>, and whether that ended in the event.</summary>
/// <param name="Starts">−∞ without late entry.</param>
/// <param name="Stops">The time of the event or of censoring.</param>
/// <param name="Events">1 for an event, and 0 for censoring.</param>
internal sealed record SurvivalTimes(double[] Starts, double[] Stops, double[] Events)
{
    public const string Function = "Surv";

    /// <summary>The arguments of <c>Surv()</c>: any start, then the stop and the status.</summary>
    public static Expression[] VariablesOf(Expression outcome)
    {
        var call = (Expression.Call)outcome;
        Expression[] variables =
        [
            call.Argument,
            .. new[] { call.More.Named("time2"), call.More.Named("event") }.OfType<Expression>(),
        ];
        return variables.Length > 1
            ? variables
            : throw new GlmaspuException(
                $"{outcome.Label} needs a status too: Surv(time, status), or Surv(start, stop, status) for late entry."
            );
    }

    public static SurvivalTimes Of(ModelFrame frame, Expression outcome)
    {
        Expression[] variables = VariablesOf(outcome);
        int[] rows = frame.Subjects.Rows;
        // A column of few whole numbers that was read as text is a time all the same.
        double[] Times(Expression time) =>
            frame.FactorOf(time) is null
                ? frame.NumbersOf(time)
                : Pick(ExpressionValues.Numbers(time, frame.Subjects), rows);
        double[] stops = Times(variables[^2]);
        double[] starts = variables.Length == 3 ? Times(variables[0]) : [.. rows.Select(_ => double.NegativeInfinity)];
        for (int i = 0; i < rows.Length; i++)
        {
            if (variables.Length == 2 && stops[i] < 0)
                throw new GlmaspuException(
                    $"The time '{variables[0].Label}' is {Summary.Number(stops[i])} in row {rows[i] + 1}. If the event came before entry, leave the row out; if that is a code for missing, make it NA."
                );
            if (starts[i] >= stops[i])
                throw new GlmaspuException(
                    $"In row {rows[i] + 1}, '{variables[1].Label}' is not after '{variables[0].Label}', so the subject was never at risk. Correct it, or leave such rows out with --subset \"{variables[1].Label} > {variables[0].Label}\"."
                );
        }
        return new(starts, stops, EventsOf(frame, variables[^1]));
    }

    private static double[] Pick(double[] values, int[] rows) => Array.ConvertAll(rows, row => values[row]);

    /// <summary>As in R: 0 and 1, or 1 and 2, or a condition. Words are refused, since either could be the event.</summary>
    private static double[] EventsOf(ModelFrame frame, Expression status)
    {
        double CodeOf(string level) =>
            level.ToUpperInvariant() switch
            {
                "TRUE" or "T" => 1,
                "FALSE" or "F" => 0,
                _ => ColumnValues.Parse(level)
                    ?? throw new GlmaspuException(
                        $"The status '{status.Label}' has words ({Spelling.Few(frame.FactorOf(status)!.Levels)}). Say which is the event, as in Surv(time, {status.Label} == '{level}')."
                    ),
            };
        double[] codes = frame.FactorOf(status) is { } factor
            ? Pick(Array.ConvertAll(factor.Levels, CodeOf), factor.Codes)
            : frame.NumbersOf(status);
        double[] distinct = [.. codes.Distinct().Take(6).Order()];
        return distinct switch
        {
            [0, 1] or [1] => codes,
            [1, 2] or [2] => Array.ConvertAll(codes, code => code - 1),
            [0] => throw new GlmaspuException(
                $"'{status.Label}' shows no event in the analysed rows, so there is nothing to test."
            ),
            _ => throw new GlmaspuException(
                $"A status is 0 or 1, or else 1 or 2, with the larger for the event, but '{status.Label}' has {Spelling.Few(distinct.Select(Summary.Number))}. Say which is the event, as in Surv(time, {status.Label} == 1)."
            ),
        };
    }
}
