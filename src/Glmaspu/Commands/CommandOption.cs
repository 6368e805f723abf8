using System.Globalization;
using Glmaspu.Data;

namespace Glmaspu.Commands;

/// <summary>An option, declared once for the CLI and the magics. Its text is converted here, so the machine's culture plays no part.</summary>
/// <param name="Name">With its dashes.</param>
/// <param name="ValueName">What help calls the value; null for a flag. Completion offers files for FILE, and columns for COLUMNS.</param>
/// <param name="Description">One sentence.</param>
internal abstract record CommandOption(string Name, string? ValueName, string Description)
{
    /// <summary>Its heading in help. <see cref="HelpTopics.Of"/> sets it for a list of options.</summary>
    public HelpTopic Topic { get; init; }

    /// <summary>The values that completion offers.</summary>
    public IReadOnlyList<string> Choices { get; init; } = ValueName?.Contains('|') == true ? ValueName.Split('|') : [];

    /// <summary>The types of the kernel variables that can stand for its value.</summary>
    public IReadOnlyList<Type> Takes { get; init; } = [];

    public bool Repeats { get; init; }

    public static CommandOption<bool> Flag(string name, string description) => new(name, null, description, _ => true);

    public static CommandOption<string> Text(string name, string valueName, string description) =>
        new(name, valueName, description, text => text);

    public static CommandOption<double?> Number(string name, string valueName, string description) =>
        new(name, valueName, description, text => ParseNumber(text));

    public static CommandOption<int?> Whole(string name, string valueName, string description) =>
        new(name, valueName, description, text => ParseWhole(text));

    /// <summary>Comma-separated numbers.</summary>
    public static CommandOption<double[]> Numbers(string name, string valueName, string description) =>
        new(name, valueName, description, text => [.. text.Split(',').Select(ParseNumber)]);

    /// <summary>Comma-separated names.</summary>
    public static CommandOption<string[]> Names(string name, string valueName, string description) =>
        new(name, valueName, description, text =>
            text.Split(',', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries)
        );

    public static CommandOption<bool?> Truth(string name, string description) =>
        new(name, "true|false", description, text =>
            bool.TryParse(text, out bool truth) ? truth : throw new FormatException("true or false.")
        );

    public static CommandOption<T?> Choice<T>(string name, string description)
        where T : struct, Enum
    {
        Dictionary<string, T> choices = Enum.GetValues<T>()
            .ToDictionary(OptionNames.Of, StringComparer.OrdinalIgnoreCase);
        return new(name, string.Join('|', choices.Keys), description, text =>
            choices.TryGetValue(text, out T choice)
                ? choice
                : throw new FormatException(
                    $"one of {string.Join(", ", choices.Keys)}.{Spelling.Suggest(text, choices.Keys)}"
                )
        );
    }

    public static double ParseNumber(string text) =>
        text.Trim().ToUpperInvariant() is "INF" or "INFINITY" or "∞" ? double.PositiveInfinity
        : double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
        && !double.IsNaN(value)
            ? value
        : throw new FormatException("a number, written like 0.05 or 1e-6.");

    public static int ParseWhole(string text) =>
        ColumnValues.Parse(text) is double value and >= int.MinValue and <= int.MaxValue && double.IsInteger(value)
            ? (int)value
            : throw new FormatException("a whole number below 2³¹, written like 1000 or 1e6.");
}

/// <summary>An option with a typed value. Its conversion throws a FormatException whose message completes "it must be".</summary>
internal sealed record CommandOption<T>(string Name, string? ValueName, string Description, Func<string, T> Convert)
    : CommandOption(Name, ValueName, Description)
{
    public T Parse(string text)
    {
        try
        {
            return Convert(text);
        }
        catch (FormatException wrong)
        {
            throw new GlmaspuException($"{Name} cannot be '{text}': it must be {wrong.Message}");
        }
    }
}
