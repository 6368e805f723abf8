namespace Glmaspu.Data;

/// <summary>A call's arguments after the first, matched as R does: by name, and the others in order.</summary>
internal sealed record Arguments
{
    private static readonly Dictionary<string, string[]> Parameters = new()
    {
        ["poly"] = ["degree", "raw"],
        ["ns"] = ["df", "knots"],
        ["scale"] = ["center", "scale"],
        ["relevel"] = ["ref"],
        ["ordered"] = ["levels"],
        ["Surv"] = ["time2", "event"],
    };

    private readonly Dictionary<string, Expression> _byName = [];

    public static Arguments None { get; } = new();

    /// <summary>As R prints them, each after a comma.</summary>
    public string Label { get; private init; } = "";

    /// <summary>In the order in which they were written.</summary>
    public IReadOnlyList<Expression> Values { get; private init; } = [];

    public static Arguments Of(string function, List<(string? Name, Expression Value)> given)
    {
        var arguments = new Arguments
        {
            Label = string.Concat(given.Select(a => $", {(a.Name is null ? "" : a.Name + " = ")}{a.Value.Label}")),
            Values = [.. given.Select(a => a.Value)],
        };
        // These have any number.
        if (function is "c" or "strata")
            return arguments;
        string[] known = Parameters.GetValueOrDefault(function, []);
        var unnamed = new Queue<string>(known.Except(given.Select(a => a.Name).OfType<string>()));
        foreach ((string? written, Expression value) in given)
        {
            string? name = written ?? (unnamed.Count > 0 ? unnamed.Dequeue() : null);
            if (name is null || !known.Contains(name) || !arguments._byName.TryAdd(name, value))
                throw new GlmaspuException(
                    $"In a formula, {function}() takes {(known.Length == 0 ? "one argument" : "a variable, then " + string.Join(" and ", known))}. It cannot take '{written ?? value.Label}' too."
                );
        }
        return arguments;
    }

    /// <summary>Null if it was not given.</summary>
    public Expression? Named(string name) => _byName.GetValueOrDefault(name);

    public bool Truth(string name, bool otherwise) =>
        Named(name) switch
        {
            null => otherwise,
            Expression.Truth truth => truth.Value,
            var other => throw new GlmaspuException($"In the formula, {name} is TRUE or FALSE, not {other.Label}."),
        };

    public int? Whole(string name, int most) =>
        Named(name) switch
        {
            null => null,
            Expression.Number { Value: >= 1 and var n } when double.IsInteger(n) && n <= most => (int)n,
            var other => throw new GlmaspuException(
                $"In the formula, {name} is a whole number from 1 to {most}, not {other.Label}."
            ),
        };

    public bool Equals(Arguments? other) => other?.Label == Label;

    public override int GetHashCode() => Label.GetHashCode(StringComparison.Ordinal);
}
