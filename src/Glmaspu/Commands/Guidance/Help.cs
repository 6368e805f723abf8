using System.Text;

namespace Glmaspu.Commands;

internal static class Help
{
    private const int Indent = 28;
    private const int Width = 100;

    public static string Overview(string program, IEnumerable<Verb> verbs) =>
        $"Tests whether a set of variables is associated with an outcome, given covariates.\n\nUsage: {program} COMMAND [options]\n\n"
        + string.Concat(verbs.Select(verb => $"  {verb.Name, -16}{verb.Description}\n"))
        + $"\n'{program} help COMMAND' lists a command's options, with an example.";

    public static string Of(string program, Verb verb, IEnumerable<CommandOption> options, bool notebook)
    {
        string operands = verb.Operands is null ? "" : verb.Operands + " ";
        IEnumerable<string> sections = options
            .GroupBy(option => option.Topic)
            .OrderBy(section => section.Key)
            .Select(section => $"{section.Key.Heading()}:\n{string.Join('\n', section.Select(Entry))}");
        return string.Join(
            "\n\n",
            [
                verb.Description,
                $"Usage: {program} {verb.Name} {operands}[options]\nExample: {program} {verb.Example(notebook)}",
                .. sections,
            ]
        );
    }

    /// <summary>Choices that are too many to stand beside the option's name follow its description.</summary>
    private static string Entry(CommandOption option)
    {
        string name = $"  {option.Name} {option.ValueName}".TrimEnd();
        string description = option.Description;
        // Two choices stay in line. The workflow reads "true|false" there.
        if (name.Length >= Indent && option.ValueName?.Split('|').Length > 2)
            (name, description) = (
                $"  {option.Name} CHOICE",
                $"{description} One of {string.Join(", ", option.Choices)}."
            );
        string start = name.Length < Indent ? name.PadRight(Indent) : $"{name}\n{"", Indent}";
        return start + Wrapped(description);
    }

    private static string Wrapped(string text)
    {
        var lines = new StringBuilder();
        int column = Indent;
        foreach (string word in text.Split(' '))
        {
            bool fits = column + word.Length < Width;
            lines
                .Append(
                    column == Indent ? ""
                    : fits ? " "
                    : $"\n{"", Indent}"
                )
                .Append(word);
            column = (fits ? column : Indent) + word.Length + 1;
        }
        return lines.ToString();
    }
}
