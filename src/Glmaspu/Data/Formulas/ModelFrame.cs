using Microsoft.Data.Analysis;

namespace Glmaspu.Data;

/// <summary>A column of a design matrix, named as R names it.</summary>
internal sealed record DesignColumn(string Name, double[] Values)
{
    public const string Intercept = "(Intercept)";
}

/// <summary>A formula's variables on the rows that have them all.</summary>
internal sealed class ModelFrame
{
    private const int MostColumns = 2000;

    /// <summary>One column for each, or a curve's several.</summary>
    private readonly Dictionary<Expression, double[][]> _numbers = [];
    private readonly Dictionary<Expression, Factor> _factors = [];

    /// <param name="candidates">The rows to choose from. If all are complete, this same object becomes <see cref="Subjects"/>.</param>
    /// <param name="variables">The outcome, the covariates and the offsets.</param>
    /// <param name="warnings">Receives what the user should know.</param>
    public ModelFrame(Subjects candidates, IEnumerable<Expression> variables, ICollection<string> warnings)
    {
        DataFrame data = candidates.Data;
        var texts = new Dictionary<Expression, string?[]>();
        var numbers = new Dictionary<Expression, double[][]>();
        void Evaluate(Expression variable, Subjects subjects)
        {
            if (ExpressionValues.Categories(variable, subjects) is { } categories)
                texts[variable] = categories;
            else if (Curves.IsCurve(variable))
                numbers[variable] = Curves.Of((Expression.Call)variable, subjects);
            else
                numbers[variable] = [ExpressionValues.Numbers(variable, subjects)];
        }

        Expression[] distinct = [.. variables.Distinct()];
        foreach (Expression variable in distinct)
            Evaluate(variable, candidates);
        int[] rows =
        [
            .. candidates.Rows.Where(row =>
                texts.Values.All(column => column[row] is not null)
                && numbers.Values.All(columns => !double.IsNaN(columns[0][row]))
            ),
        ];
        if (rows.Length == 0)
        {
            IEnumerable<string> incomplete = texts
                .Where(pair => pair.Value.Contains(null))
                .Select(pair => pair.Key.Label)
                .Concat(numbers.Where(pair => pair.Value[0].Any(double.IsNaN)).Select(pair => pair.Key.Label));
            throw new GlmaspuException(
                candidates.Count == 0
                    ? "The table has no rows."
                    : $"No row has the outcome and every covariate: values are missing in {Spelling.Few(incomplete)}."
            );
        }
        Subjects = rows.Length == candidates.Count ? candidates : new(data, rows);
        // A row that lacks a covariate must not count in the ranks.
        foreach (Expression ranked in distinct.Where(ExpressionValues.IsRanked))
            Evaluate(ranked, Subjects);
        foreach ((Expression variable, string?[] column) in texts)
            _factors[variable] = Relevel(
                variable,
                Factor.Of(variable.Label, [.. rows.Select(row => column[row]!)], warnings)
            );
        foreach (
            (Expression variable, Factor factor) in _factors.Where(pair =>
                pair is { Key: Expression.Column, Value.Levels.Length: > 2 }
                && pair.Value.Levels.All(level => ColumnValues.Parse(level) is not null)
            )
        )
            warnings.Add(
                $"Column '{variable.Label}' is text ({Spelling.Few(factor.Levels, 3)}), so as a covariate it is a factor. Write I({variable.Label}) for its numbers, or factor({variable.Label}) to confirm."
            );
        foreach ((Expression variable, double[][] columns) in numbers)
            _numbers[variable] = Array.ConvertAll(columns, column => Array.ConvertAll(rows, row => column[row]));
    }

    public Subjects Subjects { get; }

    public Factor? FactorOf(Expression variable) => _factors.GetValueOrDefault(variable);

    public double[] NumbersOf(Expression variable) =>
        _numbers.GetValueOrDefault(variable) is [double[] only]
            ? only
            : throw new GlmaspuException(
                $"'{variable.Label}' holds {(_factors.ContainsKey(variable) ? "categories" : "several columns")}, and numbers are needed here."
            );

    /// <summary>The column of a variable that is no factor, or a curve's numbered columns.</summary>
    public DesignColumn[] ColumnsOf(Expression variable) =>
        _numbers[variable] is [double[] only]
            ? [new(variable.Label, only)]
            : [.. _numbers[variable].Select((column, k) => new DesignColumn($"{variable.Label}{k + 1}", column))];

    /// <summary>The sum of the formula's offsets, and of any further one.</summary>
    public double[] Offset(Formula formula, double[]? further = null) =>
        [
            .. Enumerable
                .Range(0, Subjects.Count)
                .Select(i => formula.Offsets.Sum(offset => NumbersOf(offset)[i]) + (further?[i] ?? 0)),
        ];

    /// <summary>
    /// R's coding with treatment contrasts: a factor loses its first level where the term without it is in the model too.
    /// Without an intercept, the first factor keeps every level.
    /// </summary>
    public List<DesignColumn> Design(Formula formula)
    {
        double[] ones = [.. Enumerable.Repeat(1.0, Subjects.Count)];
        List<DesignColumn> design = formula.Intercept ? [new(DesignColumn.Intercept, ones)] : [];
        bool spansConstant = formula.Intercept;
        foreach ((int position, Expression[] term) in formula.Terms.Index())
        {
            List<DesignColumn> columns = [new("", ones)];
            foreach (Expression variable in term)
            {
                Expression[] rest = [.. term.Where(other => other != variable)];
                bool contrasts =
                    rest.Length == 0
                        ? spansConstant
                        : formula.Terms.Take(position).Any(earlier => rest.All(earlier.Contains));
                spansConstant |= rest.Length == 0 && _factors.ContainsKey(variable);
                DesignColumn[] parts = Code(variable, contrasts, design.Count, columns.Count);
                columns =
                [
                    .. parts.SelectMany(part =>
                        columns.Select(column => new DesignColumn(
                            column.Name.Length == 0 ? part.Name : $"{column.Name}:{part.Name}",
                            [.. column.Values.Zip(part.Values, (a, b) => a * b)]
                        ))
                    ),
                ];
            }
            design.AddRange(columns);
        }
        return design;
    }

    /// <summary>As in R, the reference is a level's name in quotes, or its place in the order.</summary>
    private static Factor Relevel(Expression variable, Factor factor)
    {
        if (variable is not Expression.Call { Function: "relevel" } call)
            return factor;
        int reference = call.More.Named("ref") switch
        {
            Expression.Text text => Array.FindIndex(factor.Levels, level =>
                level.Equals(text.Value, StringComparison.OrdinalIgnoreCase)
            ),
            Expression.Number => call.More.Whole("ref", factor.Levels.Length)!.Value - 1,
            _ => -1,
        };
        return reference >= 0
            ? factor.WithReference(reference)
            : throw new GlmaspuException(
                $"{variable.Label} needs one of the analysed rows' levels, in quotes: {Spelling.Few(factor.Levels)}."
            );
    }

    private DesignColumn[] Code(Expression variable, bool contrasts, int columnsSoFar, int crossedWith)
    {
        if (!_factors.TryGetValue(variable, out Factor? factor))
            return ColumnsOf(variable);
        int levels = factor.Levels.Length;
        if (levels == 1)
            throw new GlmaspuException(
                $"The covariate '{variable.Label}' is '{factor.Levels[0]}' in every analysed row. Remove it from the formula."
            );
        if (levels == Subjects.Count || columnsSoFar + ((long)levels * crossedWith) > MostColumns)
            throw new GlmaspuException(
                $"The covariate '{variable.Label}' has {levels} levels in {Subjects.Count} rows, which is too many to fit (the limit is {MostColumns} columns). If it is an ID, remove it from the formula."
            );
        return
        [
            .. Enumerable
                .Range(0, levels)
                .Skip(contrasts ? 1 : 0)
                .Select(level => new DesignColumn(variable.Label + factor.Levels[level], factor.Indicator(level))),
        ];
    }
}
