namespace Glmaspu.Data;

/// <summary>The groups of rows that agree in some variables, as in <c>(1 | site:ward)</c> or <c>strata(site, sex)</c>.</summary>
internal sealed record Grouping(IReadOnlyList<Expression> Variables)
{
    public string Label => string.Join(':', Variables.Select(variable => variable.Label));

    /// <summary>Parses what follows the bracket of <c>(1 | a)</c>, <c>(1 | a:b)</c> or <c>(1 | a/b)</c>; null for any other bracket.</summary>
    public static List<Grouping>? Accept(FormulaCursor cursor, ExpressionParser expressions)
    {
        int start = cursor.At;
        if (cursor.AcceptDigit() != '1' || !cursor.Accept('|'))
        {
            cursor.At = start;
            return null;
        }
        List<Grouping> groupings = [];
        List<Expression> variables = [expressions.ParseVariable()];
        while (cursor.AcceptAny(":", "/") is string symbol)
        {
            if (symbol == "/")
                groupings.Add(new([.. variables]));
            variables.Add(expressions.ParseVariable());
        }
        cursor.Expect(')');
        return [.. groupings, new(variables)];
    }

    /// <summary>A group's number for each row of the table; −1 where a variable is missing. Values are IDs, and so match exactly.</summary>
    public int[] Codes(Subjects subjects)
    {
        var codes = new int[subjects.Data.Rows.Count];
        foreach (Expression variable in Variables)
        {
            string?[] texts = ExpressionValues.AsCategories(variable, subjects);
            Dictionary<(int, string), int> known = [];
            for (int row = 0; row < codes.Length; row++)
            {
                (int, string)? key = codes[row] >= 0 && texts[row] is { } text ? (codes[row], text.Trim()) : null;
                if (key is not null)
                    known.TryAdd(key.Value, known.Count);
                codes[row] = key is null ? -1 : known[key.Value];
            }
        }
        return codes;
    }
}
