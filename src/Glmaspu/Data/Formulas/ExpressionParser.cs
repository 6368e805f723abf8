using Microsoft.Data.Analysis;

namespace Glmaspu.Data;

/// <summary>Parses one variable of a formula, with R's precedence: columns, arithmetic, comparisons and calls.</summary>
internal sealed class ExpressionParser(FormulaCursor cursor, DataFrame data)
{
    private const int LongestExpression = 500;

    private int _operands;

    /// <summary>The left side of a formula.</summary>
    public Expression ParseOutcome() => ParseOr();

    /// <summary>A column, a number or a call. The operators around it are the formula's.</summary>
    public Expression ParseVariable()
    {
        _operands = 0;
        return ParseOperand();
    }

    private Expression ParseOr() =>
        cursor.Nested(() =>
        {
            Expression either = ParseAnd();
            while (cursor.AcceptAny("||", "|") is not null)
                either = new Expression.Condition("|", either, ParseAnd());
            return either;
        });

    private Expression ParseAnd()
    {
        Expression both = ParseComparison();
        while (cursor.AcceptAny("&&", "&") is not null)
            both = new Expression.Condition("&", both, ParseComparison());
        return both;
    }

    private Expression ParseComparison()
    {
        if (cursor.Accept('!'))
            return new Expression.Call("!", cursor.Nested(ParseComparison));
        Expression left = ParseSum();
        return cursor.AcceptAny("==", "!=", "<=", ">=", "<", ">", "%in%") is string comparison
            ? new Expression.Condition(comparison, left, ParseSum())
            : left;
    }

    private Expression ParseSum()
    {
        Expression sum = ParseProduct();
        while (cursor.AcceptAny("+", "-") is [char symbol])
            sum = new Expression.Arithmetic(symbol, sum, ParseProduct());
        return sum;
    }

    private Expression ParseProduct()
    {
        Expression product = ParsePower();
        while (cursor.AcceptAny("*", "/") is [char symbol])
            product = new Expression.Arithmetic(symbol, product, ParsePower());
        return product;
    }

    private Expression ParsePower()
    {
        if (++_operands > LongestExpression)
            throw new GlmaspuException(
                $"A term of the formula has more than {LongestExpression} parts. Compute it as a column instead."
            );
        if (cursor.Accept('-'))
            return new Expression.Call("-", ParsePower());
        Expression operand = cursor.Accept('(') ? ParseCall("") : ParseOperand();
        return cursor.Accept('^') ? new Expression.Arithmetic('^', operand, ParsePower()) : operand;
    }

    private Expression ParseOperand()
    {
        if (cursor.AcceptQuoted('`') is string quoted)
            return Column(quoted);
        if ((cursor.AcceptQuoted('"') ?? cursor.AcceptQuoted('\'')) is string text)
            return new Expression.Text(text.Trim());
        cursor.AcceptAny("splines::", "survival::");
        string word = cursor.AcceptWord();
        if (word.Length == 0)
            throw cursor.Unexpected("a column name");
        if (word == ".")
            throw new GlmaspuException(
                "'.' in a formula would make every column a covariate, the set included. List the covariates."
            );
        if (!char.IsLetter(word[0]) && ColumnValues.Parse(word) is double number)
            return new Expression.Number(number);
        if (word is "TRUE" or "FALSE" && ColumnSelection.TryIndexOf(data, word) < 0)
            return new Expression.Truth(word == "TRUE");
        return cursor.Accept('(') ? ParseCall(word) : Column(word);
    }

    /// <summary>With the table's spelling, so that two spellings are one variable.</summary>
    private Expression.Column Column(string name) => new(ColumnSelection.Find(data, name).Name);

    private Expression.Call ParseCall(string function)
    {
        if (!ExpressionValues.Functions.Contains(function) && function is not ("" or "c"))
            throw new GlmaspuException(
                $"The formula uses '{function}()', which is not supported. The functions are {string.Join(", ", ExpressionValues.Functions)}."
            );
        Expression first = ParseOr();
        List<(string? Name, Expression Value)> more = [];
        while (cursor.Accept(','))
            more.Add((AcceptArgumentName(), AcceptShortTruth() ?? ParseOr()));
        cursor.Expect(')');
        return new(function, first) { More = Arguments.Of(function, more) };
    }

    private string? AcceptArgumentName()
    {
        int start = cursor.At;
        if (cursor.AcceptWord() is { Length: > 0 } name && cursor.AcceptAny("==", "=") == "=")
            return name;
        cursor.At = start;
        return null;
    }

    /// <summary>R's T and F, as in <c>raw = T</c>.</summary>
    private Expression.Truth? AcceptShortTruth()
    {
        int start = cursor.At;
        if (cursor.AcceptWord() is ("T" or "F") and var word && !data.Columns.Any(column => column.Name == word))
            return new(word == "T");
        cursor.At = start;
        return null;
    }
}
