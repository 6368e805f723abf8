namespace Glmaspu.Data;

/// <summary>A place in a formula's text, which its two parsers share.</summary>
internal sealed class FormulaCursor(string text)
{
    private const int DeepestNesting = 50;

    private int _depth;

    public string Text { get; } = text;

    /// <summary>Set it back to read a part again in another way.</summary>
    public int At { get; set; }

    public static bool IsNamePart(char c) => char.IsLetterOrDigit(c) || c is '_' or '.';

    /// <summary>Splits a formula's text at a symbol, but not inside brackets, quotes or backticks.</summary>
    public static IEnumerable<string> Split(string text, char symbol)
    {
        (int start, int depth, char? quote) = (0, 0, null);
        for (int i = 0; i < text.Length; i++)
        {
            if (quote is not null)
                quote = text[i] == quote ? null : quote;
            else if (text[i] is '`' or '"' or '\'')
                quote = text[i];
            else if (text[i] is '(' or ')')
                depth += text[i] == '(' ? 1 : -1;
            if (quote is null && depth == 0 && text[i] == symbol)
            {
                yield return text[start..i];
                start = i + 1;
            }
        }
        yield return text[start..];
    }

    /// <summary>The next character that is not a space; '\0' at the end.</summary>
    public char Peek()
    {
        while (At < Text.Length && char.IsWhiteSpace(Text[At]))
            At++;
        return At < Text.Length ? Text[At] : '\0';
    }

    public bool Accept(char symbol) => Accept(symbol.ToString());

    public bool Accept(string symbol) => AcceptAny(symbol) is not null;

    /// <summary>The first of the symbols that comes next; null if none does.</summary>
    public string? AcceptAny(params string[] symbols)
    {
        Peek();
        string? found = Array.Find(symbols, symbol => Text.AsSpan(At).StartsWith(symbol, StringComparison.Ordinal));
        At += found?.Length ?? 0;
        return found;
    }

    /// <summary>A 0 or a 1 that stands alone.</summary>
    public char? AcceptDigit() =>
        Peek() is '0' or '1' && (At + 1 == Text.Length || !IsNamePart(Text[At + 1])) ? Text[At++] : null;

    /// <summary>What stands between a pair of these quotes; null if none opens here.</summary>
    public string? AcceptQuoted(char quote)
    {
        if (!Accept(quote))
            return null;
        int close = Text.IndexOf(quote, At);
        string quoted =
            close >= 0 ? Text[At..close] : throw Unexpected(quote == '`' ? "a closing backtick" : "a closing quote");
        At = close + 1;
        return quoted;
    }

    /// <summary>A name or a number; empty if neither comes next.</summary>
    public string AcceptWord()
    {
        Peek();
        int start = At;
        while (At < Text.Length && (IsNamePart(Text[At]) || IsExponentSign(start)))
            At++;
        return Text[start..At];
    }

    public void Expect(char symbol)
    {
        if (!Accept(symbol))
            throw Unexpected($"'{symbol}'");
    }

    /// <summary>Parses what may hold more of its own kind.</summary>
    public T Nested<T>(Func<T> parse)
    {
        if (++_depth > DeepestNesting)
            throw new GlmaspuException($"The formula nests brackets more than {DeepestNesting} deep. Simplify it.");
        T parsed = parse();
        _depth--;
        return parsed;
    }

    public GlmaspuException Unexpected(string wanted)
    {
        string place = Peek() == '\0' ? "at its end" : $"at '{Text[At..]}'";
        string remedy = Peek() is '<' or '>' or '=' or '!' or '%'
            ? "Put a comparison in I(), as in I(age > 65) or I(sex == 'F')."
            : "Put backticks around a name with spaces or symbols.";
        return new($"The formula '{Text}' needs {wanted} {place}. {remedy}");
    }

    private bool IsExponentSign(int start) =>
        Text[At] is '-' or '+'
        && At > start + 1
        && Text[At - 1] is 'e' or 'E'
        && char.IsAsciiDigit(Text[start])
        && ColumnValues.Parse(Text[start..(At - 1)]) is not null;
}
