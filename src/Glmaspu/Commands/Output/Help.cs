namespace Glmaspu.Commands;

internal static class Help
{
    public static string Overview(string program, IEnumerable<Verb> verbs) =>
        $"Tests whether a set of variables is associated with an outcome, given covariates.\n\nUsage: {program} COMMAND [options]\n\n"
        + string.Concat(verbs.Select(verb => $"  {verb.Name, -9}{verb.Description}\n"))
        + $"\n'{program} help COMMAND' lists a command's options, with an example.";

    public static string Of(string program, Verb verb, IEnumerable<CommandOption> options, bool notebook) =>
        $"{verb.Description}\n\nUsage: {program} {verb.Name} {(verb.Operands is null ? "" : verb.Operands + " ")}[options]\nExample: {program} {verb.Example(notebook)}\n\n"
        + string.Join(
            '\n',
            options.Select(option =>
                $"  {option.Name} {option.ValueName}".TrimEnd() is { Length: < 26 } left
                    ? $"{left, -26}{option.Description}"
                    : $"  {option.Name} {option.ValueName}\n{"", 26}{option.Description}"
            )
        );
}
