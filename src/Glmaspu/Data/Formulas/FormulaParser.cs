using Microsoft.Data.Analysis;

namespace Glmaspu.Data;

/// <summary>Parses R's formula language by recursive descent.</summary>
internal sealed class FormulaParser
{
    private const int MostTerms = 2000;

    private readonly DataFrame _data;
    private readonly FormulaCursor _cursor;
    private readonly ExpressionParser _expressions;
    private readonly List<Expression> _variables = [],
        _offsets = [];
    private readonly List<Expression> _strata = [];
    private readonly List<Grouping> _groupings = [];
    private bool _intercept;
    private Expression? _weights;

    private FormulaParser(string text, DataFrame data)
    {
        (_data, _cursor) = (data, new(text));
        _expressions = new(_cursor, data);
    }

    /// <summary>Parses a formula of this table's columns.</summary>
    public static Formula Parse(string text, DataFrame data) => new FormulaParser(text, data).ParseFormula();

    private Formula ParseFormula()
    {
        if (!_cursor.Text.Contains('~'))
            throw new GlmaspuException(
                $"The formula '{_cursor.Text}' has no '~'. Write it as 'outcome ~ age + sex', or 'outcome ~ 1' for no covariates."
            );
        Expression outcome = _expressions.ParseOutcome();
        _cursor.Expect('~');
        Formula first = ParsePart(outcome);
        Formula? second = _cursor.Accept('|') ? ParsePart(outcome) : null;
        if (_cursor.Peek() != '\0')
            throw _cursor.Unexpected("'+', '-', ':' or '*'");
        return first with { SecondPart = second, Weights = _weights };
    }

    private Formula ParsePart(Expression outcome)
    {
        _variables.Clear();
        _offsets.Clear();
        _strata.Clear();
        _groupings.Clear();
        _intercept = true;
        List<int[]> terms = ParseTerms();
        return new(
            _cursor.Text,
            outcome,
            _intercept,
            [.. terms.OrderBy(term => term.Length).Select(term => term.Select(i => _variables[i]).ToArray())],
            [.. _offsets]
        )
        {
            Groupings = [.. _groupings.DistinctBy(grouping => grouping.Label)],
            Strata = [.. _strata.Distinct()],
        };
    }

    // A term is the ascending indices of its variables.
    private List<int[]> ParseTerms()
    {
        List<int[]> terms = [];
        bool adding = !_cursor.Accept('-');
        do
        {
            if (_cursor.AcceptDigit() is char digit)
                _intercept = adding == (digit == '1');
            else
                terms = adding ? Union(terms, ParseCrossing()) : Without(terms, ParseCrossing());
            adding = _cursor.Peek() == '+';
        } while (_cursor.Accept('+') || _cursor.Accept('-'));

        return terms;
    }

    private List<int[]> Without(List<int[]> terms, List<int[]> removed) =>
        removed.Count == 0
            ? throw _cursor.Unexpected("a term to remove (an offset cannot be subtracted)")
            : [.. terms.Where(term => !removed.Any(other => other.SequenceEqual(term)))];

    private List<int[]> ParseCrossing()
    {
        List<int[]> terms = ParseInteraction();
        while (_cursor.Accept('*'))
        {
            List<int[]> right = ParseInteraction();
            terms = Union(Union(terms, right), Interact(terms, right));
        }
        return terms;
    }

    private List<int[]> ParseInteraction()
    {
        List<int[]> terms = ParseGroup();
        while (_cursor.Accept(':'))
            terms = Interact(terms, ParseGroup());
        return terms;
    }

    private List<int[]> ParseGroup()
    {
        if (_cursor.Accept('('))
        {
            if (Grouping.Accept(_cursor, _expressions) is { } groupings)
            {
                _groupings.AddRange(groupings);
                return [];
            }
            List<int[]> inner = _cursor.Nested(ParseTerms),
                terms = inner;
            if (_cursor.Peek() == '|')
                throw new GlmaspuException(
                    "Only random intercepts can be fitted, written as (1 | family). Make any slope a covariate."
                );
            _cursor.Expect(')');
            if (!_cursor.Accept('^'))
                return terms;
            int order = _expressions.ParseVariable() is Expression.Number { Value: >= 1 and var power }
                ? (int)Math.Min(power, inner.Count)
                : throw _cursor.Unexpected("a whole number after '^'");
            for (int k = 1; k < order; k++)
                terms = Union(terms, Interact(terms, inner));
            return terms;
        }
        if (ColumnRange.Accept(_cursor, _data) is string[] range)
            return Union([], range.Select(name => TermOf(new Expression.Column(name))));
        Expression variable = _expressions.ParseVariable();
        if (_cursor.Peek() == '^')
            throw new GlmaspuException(
                $"In a formula '^' does not raise to a power. Write I({variable.Label}^2) for a square."
            );
        if (variable is Expression.Number)
            throw new GlmaspuException(
                $"The formula has the number {variable.Label} as a term. Put backticks around a column name that is a number."
            );
        if (variable is Expression.Text)
            throw new GlmaspuException(
                $"The formula has the text {variable.Label} as a term. Put backticks, not quotes, around a column's name."
            );
        if (variable is Expression.Call { Function: "offset" } offset)
        {
            if (!_offsets.Contains(offset.Argument))
                _offsets.Add(offset.Argument);
            return [];
        }
        if (variable is Expression.Call { Function: "strata" } strata)
        {
            _strata.AddRange(strata.More.Values.Prepend(strata.Argument));
            return [];
        }
        if (variable is Expression.Call { Function: "weights" } weights)
        {
            _weights = _weights is null
                ? weights.Argument
                : throw new GlmaspuException(
                    "The formula has weights() twice. Give it once; it applies to the whole model."
                );
            return [];
        }
        return [TermOf(variable)];
    }

    private int[] TermOf(Expression variable)
    {
        if (!_variables.Contains(variable))
            _variables.Add(variable);
        return [_variables.IndexOf(variable)];
    }

    private static List<int[]> Interact(List<int[]> left, List<int[]> right) =>
        left.Count == 0 || right.Count == 0
            ? throw new GlmaspuException(
                "An offset, strata or an intercept cannot be part of an interaction. Add it with '+'."
            )
            : Union([], left.SelectMany(a => right.Select(b => a.Union(b).Order().ToArray())));

    private static List<int[]> Union(List<int[]> terms, IEnumerable<int[]> more)
    {
        List<int[]> all = [.. terms];
        foreach (int[] term in more.Where(term => !all.Any(other => other.SequenceEqual(term))))
            all.Add(
                all.Count < MostTerms
                    ? term
                    : throw new GlmaspuException(
                        $"The formula expands to more than {MostTerms} terms. Covariates should be few; the variables to test go in the set."
                    )
            );
        return all;
    }
}
