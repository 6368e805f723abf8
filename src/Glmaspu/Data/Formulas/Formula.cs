namespace Glmaspu.Data;

/// <summary>An R model formula, expanded: <c>y ~ a * b</c> has the terms a, b and a:b.</summary>
/// <param name="Text">The formula as it was typed.</param>
/// <param name="Outcome">The left side.</param>
/// <param name="Intercept">False after <c>- 1</c> or <c>+ 0</c>.</param>
/// <param name="Terms">Each term's variables; main effects first, then pairs, and so on.</param>
/// <param name="Offsets">The arguments of <c>offset()</c>.</param>
internal sealed record Formula(
    string Text,
    Expression Outcome,
    bool Intercept,
    IReadOnlyList<Expression[]> Terms,
    IReadOnlyList<Expression> Offsets
)
{
    public IEnumerable<Expression> Variables => Terms.SelectMany(term => term).Distinct();

    /// <summary>What follows a '|': the covariates of a zero-inflated model's susceptible part.</summary>
    public Formula? SecondPart { get; init; }

    /// <summary>The argument of <c>weights()</c>.</summary>
    public Expression? Weights { get; init; }

    /// <summary>The groups that have random intercepts, as in <c>(1 | family)</c>.</summary>
    public IReadOnlyList<Grouping> Groupings { get; init; } = [];

    /// <summary>The arguments of <c>strata()</c>.</summary>
    public IReadOnlyList<Expression> Strata { get; init; } = [];
}

/// <summary>A variable of a formula: a column, or arithmetic on columns. <see cref="Label"/> is its name in R's coefficients.</summary>
internal abstract record Expression
{
    public abstract string Label { get; }

    public virtual IEnumerable<string> ColumnNames => [];

    /// <summary>The members of a list, <c>c(a, b)</c>. Anything else is a list of one.</summary>
    public IEnumerable<Expression> Items =>
        this is Call { Function: "c" } list ? [list.Argument, .. list.More.Values] : [this];

    public sealed record Column(string Name) : Expression
    {
        public override string Label =>
            Name is [not (>= '0' and <= '9') and not '_', ..] && Name.All(FormulaCursor.IsNamePart)
                ? Name
                : $"`{Name}`";

        public override IEnumerable<string> ColumnNames => [Name];
    }

    public sealed record Number(double Value) : Expression
    {
        public override string Label => Value.ToString(System.Globalization.CultureInfo.InvariantCulture);
    }

    public sealed record Text(string Value) : Expression
    {
        public override string Label => Value.Contains('"') ? $"'{Value}'" : $"\"{Value}\"";
    }

    public sealed record Truth(bool Value) : Expression
    {
        public override string Label => Value ? "TRUE" : "FALSE";
    }

    /// <summary>Brackets are the function "", and the two negations are "-" and "!".</summary>
    public sealed record Call(string Function, Expression Argument) : Expression
    {
        public Arguments More { get; init; } = Arguments.None;

        public override string Label =>
            Function is "-" or "!" ? Function + Argument.Label : $"{Function}({Argument.Label}{More.Label})";

        public override IEnumerable<string> ColumnNames =>
            More.Values.Prepend(Argument).SelectMany(value => value.ColumnNames);
    }

    /// <summary>A comparison, or two conditions joined by "&amp;" or "|".</summary>
    public sealed record Condition(string Operator, Expression Left, Expression Right) : Expression
    {
        public override string Label => $"{Left.Label} {Operator} {Right.Label}";

        public override IEnumerable<string> ColumnNames => [.. Left.ColumnNames, .. Right.ColumnNames];
    }

    public sealed record Arithmetic(char Operator, Expression Left, Expression Right) : Expression
    {
        public override string Label =>
            Operator is '^' or '/' ? $"{Left.Label}{Operator}{Right.Label}" : $"{Left.Label} {Operator} {Right.Label}";

        public override IEnumerable<string> ColumnNames => Left.ColumnNames.Concat(Right.ColumnNames);
    }
}
