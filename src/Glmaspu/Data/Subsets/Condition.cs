using System.Text.RegularExpressions;
using Microsoft.Data.Analysis;

namespace Glmaspu.Data;

/// <summary>Evaluates a condition such as <c>sex == 'F' &amp; age &gt; 50</c> on every row. It is data, and never runs as code.</summary>
/// <remarks>As in R, a comparison with a missing value is itself missing (null).</remarks>
internal sealed partial class Condition
{
    private const int DeepestNesting = 50;

    private static readonly string[] Comparisons = ["==", "=", "!=", "<", "<=", ">", ">="];

    private readonly DataFrame _data;
    private readonly string _text;
    private readonly ICollection<string> _warnings;
    private readonly Queue<Match> _tokens;

    private Condition(DataFrame data, string text, ICollection<string> warnings)
    {
        (_data, _text, _warnings) = (data, text, warnings);
        _tokens = new(Token().Matches(text));
    }

    private int Rows => (int)_data.Rows.Count;

    public static bool?[] Evaluate(DataFrame data, string text, ICollection<string> warnings)
    {
        var condition = new Condition(data, text, warnings);
        bool?[] truths = condition.ParseOr(depth: 0);
        return condition._tokens.Count == 0 ? truths : throw condition.Unexpected("'&' or '|'");
    }

    private static bool?[] Combine(bool?[] left, bool?[] right, Func<bool?, bool?, bool?> join) =>
        [.. left.Zip(right, join)];

    private static bool Holds(string comparison, int order) =>
        comparison switch
        {
            "==" or "=" => order == 0,
            "!=" => order != 0,
            "<" => order < 0,
            "<=" => order <= 0,
            ">" => order > 0,
            _ => order >= 0,
        };

    private bool?[] ParseOr(int depth)
    {
        bool?[] truths = ParseAnd(depth);
        while (Accept("|", "||", "or"))
            truths = Combine(truths, ParseAnd(depth), (a, b) => a | b);
        return truths;
    }

    private bool?[] ParseAnd(int depth)
    {
        bool?[] truths = ParseNot(depth);
        while (Accept("&", "&&", "and"))
            truths = Combine(truths, ParseNot(depth), (a, b) => a & b);
        return truths;
    }

    private bool?[] ParseNot(int depth)
    {
        if (depth > DeepestNesting)
            throw new GlmaspuException($"The subset nests more than {DeepestNesting} deep. Simplify it.");
        if (Accept("!", "not"))
            return Array.ConvertAll(ParseNot(depth + 1), truth => !truth);
        if (Accept("is.na"))
            return ParseIsMissing();
        if (!Accept("("))
            return ParseComparison();
        bool?[] inner = ParseOr(depth + 1);
        Expect(")");
        return inner;
    }

    private bool?[] ParseIsMissing()
    {
        Expect("(");
        string?[] texts = TextsOf(ParseOperand());
        Expect(")");
        return Array.ConvertAll<string?, bool?>(texts, text => text is null);
    }

    private bool?[] ParseComparison()
    {
        Operand left = ParseOperand();
        if (Accept("%in%", "in"))
            return ParseList(left);
        if (_tokens.TryPeek(out Match? next) && Comparisons.Contains(next.Value))
            return Compare(left, _tokens.Dequeue().Value, ParseOperand());

        // A column of truths can stand alone.
        bool? TruthOf(string? text) =>
            text?.ToUpperInvariant() switch
            {
                null => null,
                "TRUE" or "1" => true,
                "FALSE" or "0" => false,
                _ => throw Unexpected("a comparison such as '==' or '>'"),
            };
        return Array.ConvertAll(TextsOf(left), TruthOf);
    }

    private bool?[] ParseList(Operand left)
    {
        Accept("c");
        Expect("(");
        bool?[] truths = Compare(left, "==", ParseOperand());
        while (Accept(","))
            truths = Combine(truths, Compare(left, "==", ParseOperand()), (a, b) => a | b);
        Expect(")");
        return truths;
    }

    private Operand ParseOperand()
    {
        if (!_tokens.TryPeek(out Match? token) || token.Groups["symbol"].Success)
            throw Unexpected("a column, a number or quoted text");
        _tokens.Dequeue();
        if (token.Groups["number"].Success)
            return new Operand(Literal: token.Value, IsNumber: true);
        if (token.Groups["text"].Success)
            return new Operand(Literal: token.Groups["text"].Value.Trim());
        if (token.Value is "TRUE" or "FALSE" or "true" or "false")
            return new Operand(Literal: token.Value);
        if (_tokens.TryPeek(out Match? next) && next.Value == "(")
            throw new GlmaspuException($"The subset uses '{token.Value}()', but its only function is is.na().");
        string name = token.Groups["name"].Value;
        try
        {
            return new Operand(ColumnSelection.Find(_data, name));
        }
        catch (GlmaspuException unknown)
        {
            string remedy = name == "NA" ? "For a missing value, write is.na(column)." : "Put quotes around a value.";
            throw new GlmaspuException($"In the subset: {unknown.Message} {remedy}", unknown);
        }
    }

    private bool?[] Compare(Operand left, string comparison, Operand right)
    {
        if (left.Column is null && right.Column is null)
            throw new GlmaspuException(
                $"The subset compares '{left.Literal}' with '{right.Literal}', and neither is a column. Put backticks, not quotes, around a column's name."
            );
        (left, right) = (left.Beside(right), right.Beside(left));
        bool isOrder = comparison[0] is '<' or '>';
        bool asNumbers = left.IsNumber || right.IsNumber || (left.HoldsNumbers && right.HoldsNumbers);
        if (asNumbers)
            return
            [
                .. NumbersOf(left)
                    .Zip(NumbersOf(right), (a, b) =>
                        double.IsNaN(a) || double.IsNaN(b) ? (bool?)null : Holds(comparison, a.CompareTo(b))
                    ),
            ];

        (string?[] first, string?[] second) = (TextsOf(left), TextsOf(right));
        if (
            isOrder
            && first.Concat(second).FirstOrDefault(text => text is not null && !IsoDate().IsMatch(text)) is { } word
        )
            throw new GlmaspuException(
                $"The subset's '{comparison}' needs numbers, or dates as in '2020-01-31', but one value is '{word}'."
            );
        if (!isOrder)
            WarnOfUnknownValue(left.Column ?? right.Column!, left.Literal ?? right.Literal);
        return
        [
            .. first.Zip(second, (a, b) =>
                a is null || b is null ? (bool?)null : Holds(comparison, StringComparer.OrdinalIgnoreCase.Compare(a, b))
            ),
        ];
    }

    /// <summary>A misspelt value would quietly keep everyone, or no one.</summary>
    private void WarnOfUnknownValue(DataFrameColumn column, string? value)
    {
        string[] values = [.. TextsOf(new Operand(column)).OfType<string>().Distinct()];
        if (value is not null && !values.Contains(value, StringComparer.OrdinalIgnoreCase))
            _warnings.Add(
                $"The subset names the value '{value}', but '{column.Name}' has only {Spelling.Few(values)}."
            );
    }

    private string?[] TextsOf(Operand operand) =>
        operand.Column is null
            ? [.. Enumerable.Repeat(operand.Literal, Rows)]
            : Array.ConvertAll(ColumnValues.Texts(operand.Column), text => text?.Trim());

    private double[] NumbersOf(Operand operand)
    {
        if (operand.Column is not null)
            return ColumnValues.Numbers(operand.Column);
        // A value comes here only if it is a number, or stands beside a column and reads as one.
        return [.. Enumerable.Repeat(ColumnValues.Parse(operand.Literal!)!.Value, Rows)];
    }

    private bool Accept(params string[] spellings)
    {
        bool found = _tokens.TryPeek(out Match? next) && spellings.Contains(next.Value);
        if (found)
            _tokens.Dequeue();
        return found;
    }

    private void Expect(string symbol)
    {
        if (!Accept(symbol))
            throw Unexpected($"'{symbol}'");
    }

    private GlmaspuException Unexpected(string wanted) =>
        new(
            $"The subset \"{_text}\" needs {wanted} {(_tokens.TryPeek(out Match? next) ? $"at '{_text[next.Index..]}'" : "at its end")}. Write it as in \"sex == 'F' & age > 50\"."
        );

    /// <summary>The last choice takes any character, so that none is passed over.</summary>
    [GeneratedRegex(
        @"(?<number>[-+]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][-+]?[0-9]+)?)(?![\w.])|'(?<text>[^']*)'|""(?<text>[^""]*)""|`(?<name>[^`]*)`|(?<name>[\w.]+)|(?<symbol>%in%|[=!<>]=|&&|\|\||\S)"
    )]
    private static partial Regex Token();

    [GeneratedRegex("^[0-9]{4}-[0-9]{2}-[0-9]{2}$")]
    private static partial Regex IsoDate();

    /// <summary>A column, or else a value as it was written.</summary>
    private sealed record Operand(DataFrameColumn? Column = null, string? Literal = null, bool IsNumber = false)
    {
        public bool HoldsNumbers =>
            Column is null ? ColumnValues.Parse(Literal!) is not null : Column.IsNumericColumn();

        /// <summary>Beside a column of numbers, TRUE and FALSE are 1 and 0, as in R.</summary>
        public Operand Beside(Operand other) =>
            other.Column?.IsNumericColumn() == true && bool.TryParse(Literal, out bool truth)
                ? new(Literal: truth ? "1" : "0", IsNumber: true)
                : this;
    }
}
