namespace Glmaspu.Data;

/// <summary>Parses R's formula language by recursive descent.</summary>
internal sealed class FormulaParser
{
    private const int MostTerms = 2000;
    private const int DeepestNesting = 50;
    private const int LongestExpression = 500;

    private readonly string _text;
    private readonly Func<string, string> _columnName;
    private readonly List<Expression> _variables = [],
        _offsets = [];
    private int _at,
        _depth,
        _operands;
    private bool _intercept;
    private Expression? _weights;

    private FormulaParser(string text, Func<string, string> columnName) => (_text, _columnName) = (text, columnName);

    /// <param name="text">The formula.</param>
    /// <param name="columnName">Gives the table's spelling of a name, so that two spellings are one variable.</param>
    public static Formula Parse(string text, Func<string, string> columnName) =>
        new FormulaParser(text, columnName).ParseFormula();

    public static bool IsNamePart(char c) => char.IsLetterOrDigit(c) || c is '_' or '.';

    private Formula ParseFormula()
    {
        if (!_text.Contains('~'))
            throw new GlmaspuException(
                $"The formula '{_text}' has no '~'. Write it as 'outcome ~ age + sex', or 'outcome ~ 1' for no covariates."
            );
        Expression outcome = ParseSum();
        Expect('~');
        Formula first = ParsePart(outcome);
        Formula? second = Accept('|') ? ParsePart(outcome) : null;
        if (Peek() != '\0')
            throw Unexpected("'+', '-', ':' or '*'");
        return first with { SecondPart = second, Weights = _weights };
    }

    private Formula ParsePart(Expression outcome)
    {
        _variables.Clear();
        _offsets.Clear();
        _intercept = true;
        List<int[]> terms = ParseTerms();
        return new(
            _text,
            outcome,
            _intercept,
            [.. terms.OrderBy(term => term.Length).Select(term => term.Select(i => _variables[i]).ToArray())],
            [.. _offsets]
        );
    }

    // A term is the ascending indices of its variables.
    private List<int[]> ParseTerms()
    {
        Descend();
        List<int[]> terms = [];
        bool adding = !Accept('-');
        do
        {
            if (AcceptDigit() is char digit)
                _intercept = adding == (digit == '1');
            else
                terms = adding ? Union(terms, ParseCrossing()) : Without(terms, ParseCrossing());
            adding = Peek() == '+';
        } while (Accept('+') || Accept('-'));
        _depth--;
        return terms;
    }

    private List<int[]> Without(List<int[]> terms, List<int[]> removed) =>
        removed.Count == 0
            ? throw Unexpected("a term to remove (an offset cannot be subtracted)")
            : [.. terms.Where(term => !removed.Any(other => other.SequenceEqual(term)))];

    private List<int[]> ParseCrossing()
    {
        List<int[]> terms = ParseInteraction();
        while (Accept('*'))
        {
            List<int[]> right = ParseInteraction();
            terms = Union(Union(terms, right), Interact(terms, right));
        }
        return terms;
    }

    private List<int[]> ParseInteraction()
    {
        List<int[]> terms = ParseGroup();
        while (Accept(':'))
            terms = Interact(terms, ParseGroup());
        return terms;
    }

    private List<int[]> ParseGroup()
    {
        if (Accept('('))
        {
            List<int[]> inner = ParseTerms(),
                terms = inner;
            Expect(')');
            if (!Accept('^'))
                return terms;
            int order = ParseOperand() is Expression.Number { Value: >= 1 and var power }
                ? (int)Math.Min(power, inner.Count)
                : throw Unexpected("a whole number after '^'");
            for (int k = 1; k < order; k++)
                terms = Union(terms, Interact(terms, inner));
            return terms;
        }
        _operands = 0;
        Expression variable = ParseOperand();
        if (Peek() == '^')
            throw new GlmaspuException(
                $"In a formula '^' does not raise to a power. Write I({variable.Label}^2) for a square."
            );
        if (variable is Expression.Number)
            throw new GlmaspuException(
                $"The formula has the number {variable.Label} as a term. Put backticks around a column name that is a number."
            );
        if (variable is Expression.Call { Function: "offset" } offset)
        {
            if (!_offsets.Contains(offset.Argument))
                _offsets.Add(offset.Argument);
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
        if (!_variables.Contains(variable))
            _variables.Add(variable);
        return
        [
            [_variables.IndexOf(variable)],
        ];
    }

    private static List<int[]> Interact(List<int[]> left, List<int[]> right) =>
        left.Count == 0 || right.Count == 0
            ? throw new GlmaspuException("An offset or an intercept cannot be part of an interaction. Add it with '+'.")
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

    private Expression ParseSum()
    {
        Descend();
        Expression sum = ParseProduct();
        while (Peek() is '+' or '-')
            sum = new Expression.Arithmetic(_text[_at++], sum, ParseProduct());
        _depth--;
        return sum;
    }

    private Expression ParseProduct()
    {
        Expression product = ParsePower();
        while (Peek() is '*' or '/')
            product = new Expression.Arithmetic(_text[_at++], product, ParsePower());
        return product;
    }

    private Expression ParsePower()
    {
        if (++_operands > LongestExpression)
            throw new GlmaspuException(
                $"A term of the formula has more than {LongestExpression} parts. Compute it as a column instead."
            );
        if (Accept('-'))
            return new Expression.Call("-", ParsePower());
        Expression operand = Accept('(') ? ParseArgument("") : ParseOperand();
        return Accept('^') ? new Expression.Arithmetic('^', operand, ParsePower()) : operand;
    }

    private Expression ParseOperand()
    {
        if (Accept('`'))
        {
            int close = _text.IndexOf('`', _at);
            string quoted = close >= 0 ? _text[_at..close] : throw Unexpected("a closing backtick");
            _at = close + 1;
            return new Expression.Column(_columnName(quoted));
        }
        int start = _at;
        while (_at < _text.Length && (IsNamePart(_text[_at]) || IsExponentSign(start)))
            _at++;
        string word = _at > start ? _text[start.._at] : throw Unexpected("a column name");
        if (word == ".")
            throw new GlmaspuException(
                "'.' in a formula would make every column a covariate, the set included. List the covariates."
            );
        if (!char.IsLetter(word[0]) && ColumnValues.Parse(word) is double number)
            return new Expression.Number(number);
        return Accept('(') ? ParseArgument(word) : new Expression.Column(_columnName(word));
    }

    private bool IsExponentSign(int start) =>
        _text[_at] is '-' or '+'
        && _at > start + 1
        && _text[_at - 1] is 'e' or 'E'
        && char.IsAsciiDigit(_text[start])
        && ColumnValues.Parse(_text[start..(_at - 1)]) is not null;

    private Expression.Call ParseArgument(string function)
    {
        if (!ExpressionValues.Functions.Contains(function))
            throw new GlmaspuException(
                $"The formula uses '{function}()', which is not supported. The functions are {string.Join(", ", ExpressionValues.Functions.Where(name => name.Length > 0 && name != "-"))}."
            );
        Expression argument = ParseSum();
        Expect(')');
        return new(function, argument);
    }

    private char? AcceptDigit() =>
        Peek() is '0' or '1' && (_at + 1 == _text.Length || !IsNamePart(_text[_at + 1])) ? _text[_at++] : null;

    private void Descend()
    {
        if (++_depth > DeepestNesting)
            throw new GlmaspuException($"The formula nests brackets more than {DeepestNesting} deep. Simplify it.");
    }

    private char Peek()
    {
        while (_at < _text.Length && char.IsWhiteSpace(_text[_at]))
            _at++;
        return _at < _text.Length ? _text[_at] : '\0';
    }

    private bool Accept(char symbol)
    {
        bool found = Peek() == symbol;
        _at += found ? 1 : 0;
        return found;
    }

    private void Expect(char symbol)
    {
        if (!Accept(symbol))
            throw Unexpected($"'{symbol}'");
    }

    private GlmaspuException Unexpected(string wanted) =>
        new(
            $"The formula '{_text}' needs {wanted} {(Peek() == '\0' ? "at its end" : $"at '{_text[_at..]}'")}. Put backticks around a name with spaces or symbols."
        );
}
