using Glmaspu.Data;

namespace Glmaspu.Commands;

/// <summary>Parses and runs the words after <c>glmaspu</c> or <c>#!glmaspu</c>.</summary>
internal static class CommandLine
{
    private static readonly CommandOption<OutputFormat?> Format = CommandOption.Choice<OutputFormat>(
        "--format",
        "How to print the result: as text (the default), as JSON, as a table, or as a methods paragraph."
    );
    private static readonly CommandOption<string> Name = CommandOption.Text(
        "--name",
        "VARIABLE",
        "Keep the result in a C# variable."
    );

    public static IEnumerable<Verb> VerbsFor(bool notebook) =>
        Registered
            .Instances<Verb>()
            .Where(verb => notebook ? !verb.NeedsTerminal : !verb.NeedsNotebook)
            .OrderBy(verb => verb.Step);

    public static IEnumerable<CommandOption> OptionsOf(Verb verb, bool notebook) =>
        [
            .. verb.Options(notebook),
            .. notebook ? new[] { Name } : [],
            .. verb.TakesFigure
                ? HelpTopic.Figure.Of([FigureInput.Figure, FigureInput.Kind, .. FigureInput.Options])
                : [],
            .. HelpTopic.Running.Of(Format, RunOptions.Seed, RunOptions.Threads),
        ];

    /// <summary>Refuses a notebook command's unknown options, with the name that may have been meant.</summary>
    public static void CheckSpelling(IReadOnlyList<string> words)
    {
        if (
            VerbsFor(notebook: true).FirstOrDefault(verb => words is [string name, ..] && verb.Name == name) is { } verb
            && !words.Contains("--help")
        )
            ParsedWords.Of([.. words.Skip(1)], verb, [.. OptionsOf(verb, notebook: true)], "#!glmaspu");
    }

    /// <exception cref="GlmaspuException">Bad usage or bad input.</exception>
    public static CommandOutput Run(IReadOnlyList<string> words, ICommandHost host)
    {
        string program = host.IsNotebook ? "#!glmaspu" : "glmaspu";
        Dictionary<string, Verb> verbs = VerbsFor(host.IsNotebook).ToDictionary(verb => verb.Name);
        if (words is ["--version"])
            return new(PackageVersion.Text);
        if (words is [] or ["help" or "--help" or "-h"])
            return new(Help.Overview(program, verbs.Values));
        if (words is ["help", string topic, ..])
            words = [topic, "--help"];
        if (!verbs.TryGetValue(words[0], out Verb? verb))
            throw new GlmaspuException(
                $"There is no command '{words[0]}'.{Spelling.Suggest(words[0], verbs.Keys)} The commands are {string.Join(", ", verbs.Keys)} and help."
            );

        CommandOption[] options = [.. OptionsOf(verb, host.IsNotebook)];
        if (words.Contains("--help") || words.Contains("-h"))
            return new(Help.Of(program, verb, options, host.IsNotebook));
        using var invocation = new Invocation(
            verb.Name,
            ParsedWords.Of([.. words.Skip(1)], verb, options, program),
            host
        );
        (OutputFormat format, string? name) = (invocation.Get(Format) ?? OutputFormat.Text, invocation.Get(Name));
        if (
            name is not null
            && (name.Length == 0 || char.IsDigit(name[0]) || !name.All(c => char.IsLetterOrDigit(c) || c == '_'))
        )
            throw new GlmaspuException(
                $"--name cannot be '{name}': it must be a C# variable name, made of letters, digits and underscores."
            );
        // Every command takes these two, whether or not it has anything random or parallel to do.
        RunOptions.Read(invocation);
        return new(FigureInput.Beside(verb, invocation), format, name);
    }
}
