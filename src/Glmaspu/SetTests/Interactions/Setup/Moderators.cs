using System.Numerics.Tensors;
using Glmaspu.Data;
using Glmaspu.Models;
using Glmaspu.Numerics;
using Microsoft.Data.Analysis;

namespace Glmaspu.SetTests;

/// <summary>What sets are multiplied by, an environment or a second set, and the plain model that goes with it. A scan makes it once.</summary>
/// <param name="Plain">The covariates and the environment, on the subjects that have them.</param>
/// <param name="Columns">Centred.</param>
/// <param name="Label">Their name in a sentence.</param>
/// <param name="Notes">What was done to the user's model.</param>
internal sealed record Moderators(NullModel Plain, CenteredColumns Columns, string Label, IReadOnlyList<string> Notes)
{
    /// <summary>The table's columns that make up an environment.</summary>
    public IReadOnlyList<string> TableColumns { get; private init; } = [];

    public static Moderators Of(NullModel plain, TestOptions options, Workers workers)
    {
        Moderators moderators = options.Environment is string environment
            ? OfEnvironment(plain, environment)
            : OfSet(plain, options.InteractWith!, workers);
        return PenalizedFit.HasIntercept(moderators.Plain.Glm)
            ? moderators
            : throw new GlmaspuException(
                $"An interaction test needs an intercept. Remove the '- 1' or '+ 0' from '{plain.Formula}'."
            );
    }

    private static Moderators OfSet(NullModel plain, VariableSet second, Workers workers)
    {
        NullModel covered = plain.On(second.Cover(plain.Subjects));
        IColumnSource source = second.Open(covered.Subjects);
        if (plain.OutcomeColumns.FirstOrDefault(source.Names.Contains) is string outcome)
            throw new GlmaspuException(
                $"The second set includes the outcome '{outcome}'. Leave it out of the selection."
            );
        var columns = CenteredColumns.Of(source, covered.N, workers);
        return columns.Columns.Count > 0
            ? new(covered, columns, $"a second set of {Summary.Count(columns.Columns.Count, "variable")}", [])
            : throw new GlmaspuException(
                "No variable of the second set varies among the analyzed rows. Check its selection."
            );
    }

    private static Moderators OfEnvironment(NullModel plain, string environment)
    {
        Expression[] variables = Variables(plain, environment);
        string[] names = [.. variables.SelectMany(variable => variable.ColumnNames)];
        if (plain.OutcomeColumns.FirstOrDefault(names.Contains) is string outcome)
            throw new GlmaspuException(
                $"The outcome '{outcome}' cannot also be the environment. Choose another column."
            );
        List<string> warnings = [];
        var frame = new ModelFrame(plain.Subjects, variables, warnings);
        NullModel model = plain.On(frame.Subjects);
        if (model.N < frame.Subjects.Count)
            return OfEnvironment(model, environment);
        ILookup<Expression, CenteredColumn> coded = variables
            .SelectMany(variable => Code(frame, variable).Select(column => (variable, column)))
            .ToLookup(pair => pair.variable, pair => pair.column);
        string[] added =
        [
            .. variables
                .Where(variable => !coded[variable].All(column => PenalizedFit.IsInSpan(model.Glm, column.Values)))
                .Select(variable => variable.Label),
        ];
        if (added.Length > 0)
            model = NullModel
                .Fit(plain.Subjects.Data, $"{plain.Formula} + {string.Join(" + ", added)}", plain.Family)
                .On(frame.Subjects);
        if (model.N < frame.Subjects.Count)
            return OfEnvironment(model, environment);

        CenteredColumn[] columns = [.. coded.SelectMany(same => same)];
        // Several columns share one sum of scores, so their units must not decide which of them counts.
        foreach (double[] values in columns.Length > 1 ? columns.Select(column => column.Values) : [])
            TensorPrimitives.Divide(values, TensorPrimitives.Norm<double>(values) / Math.Sqrt(values.Length), values);
        string[] notes =
            added.Length == 0 ? [] : [$"The main effect of {Spelling.Few(added)} was added to the formula."];
        return new(model, new(columns, [], warnings), Spelling.Few(variables.Select(variable => variable.Label)), notes)
        {
            TableColumns = names,
        };
    }

    /// <summary>A selection of columns, or a list with calls such as factor(site) or log(dose).</summary>
    private static Expression[] Variables(NullModel plain, string environment)
    {
        DataFrame data = plain.Subjects.Data;
        return
            environment.Contains('(') && !environment.Contains('`') && ColumnSelection.TryIndexOf(data, environment) < 0
            ? [.. FormulaParser.Parse($"1 ~ {string.Join('+', FormulaCursor.Split(environment, ','))}", data).Variables]
            : [.. ColumnSelection.Select(data, environment).Select(column => new Expression.Column(column.Name))];
    }

    private static IEnumerable<CenteredColumn> Code(ModelFrame frame, Expression variable)
    {
        DesignColumn[] columns = frame.FactorOf(variable) is { } factor
            ? Contrasts(variable.Label, factor)
            : frame.ColumnsOf(variable);
        if (columns.Length == 0 || columns[0].Values.Distinct().Count() == 1)
            throw new GlmaspuException(
                $"The environment '{variable.Label}' is the same in every analyzed row, so nothing can interact with it. Check the column."
            );
        return columns
            .Select(column => (column, Mean: column.Values.Average()))
            .Select(pair => new CenteredColumn(
                pair.column.Name,
                0,
                pair.Mean,
                Array.ConvertAll(pair.column.Values, value => value - pair.Mean)
            ));
    }

    /// <summary>With three levels or more the reference matters to the odd powers, so it is the commonest level, whatever its label.</summary>
    private static DesignColumn[] Contrasts(string name, Factor factor)
    {
        if (factor.Levels.Length * 2 > factor.Codes.Length)
            throw new GlmaspuException(
                $"The environment '{name}' has {factor.Levels.Length} levels in {factor.Codes.Length} rows, which is too many. Merge levels, or choose another column."
            );
        int reference =
            factor.Levels.Length <= 2 ? 0 : factor.Codes.CountBy(code => code).MaxBy(level => level.Value).Key;
        return
        [
            .. Enumerable
                .Range(0, factor.Levels.Length)
                .Where(level => level != reference)
                .Select(level => new DesignColumn(name + factor.Levels[level], factor.Indicator(level))),
        ];
    }
}
