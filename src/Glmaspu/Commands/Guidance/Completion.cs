using Glmaspu.Data;
using Glmaspu.Plots;
using Microsoft.Data.Analysis;

namespace Glmaspu.Commands;

/// <summary>Something that can be typed next.</summary>
internal sealed record Suggestion(string Text, string Description = "");

/// <summary>Says what can come next in a notebook's command: a verb, then that verb's options, then an option's values.</summary>
/// <param name="words">The whole words before the one that is being typed.</param>
/// <param name="variables">The kernel's.</param>
internal sealed class Completion(IReadOnlyList<string> words, IReadOnlyDictionary<string, object> variables)
{
    /// <summary>A larger table or list of genes would take too long to read between two keys.</summary>
    private const long MostBytesRead = 4 << 20;

    private const int MostSuggestions = 500;
    private const int MostOptionsAtOnce = 20;

    /// <summary>The suggestions, and the length of the text at the end of <paramref name="typed"/> that each replaces.</summary>
    /// <param name="typed">The word so far, without its opening quote.</param>
    public (Suggestion[] Suggestions, int Replaced) For(string typed)
    {
        Verb[] verbs = [.. CommandLine.VerbsFor(notebook: true)];
        IEnumerable<Suggestion> names = verbs.Select(each => new Suggestion(each.Name, each.Description));
        if (words is [] or ["help"])
            return Starting(typed, words is [] ? names.Append(new("help", "List the commands.")) : names);
        if (Array.Find(verbs, each => each.Name == words[0]) is not { } verb)
            return ([], 0);

        CommandOption[] options = [.. CommandLine.OptionsOf(verb, notebook: true).OrderBy(option => option.Topic)];
        if (Array.Find(options, option => option.Name == words[^1] && option.ValueName is not null) is { } open)
            return ValuesOf(open, typed);
        if (verb.Operands is not null && words.Count == 1 && !typed.StartsWith('-'))
            return Starting(typed, [.. Variables(verb.TakesAsOperand), .. Files(typed)]);
        return Starting(
            typed,
            options
                // Until a letter narrows them, the others would bury the common ones.
                .Where(option =>
                    typed.TrimStart('-').Length > 0
                    || option.Topic == HelpTopic.Common
                    || options.Length <= MostOptionsAtOnce
                )
                .Where(option => option.Repeats || !words.Contains(option.Name))
                .Select(option => new Suggestion(option.Name, option.Description))
        );
    }

    private static (Suggestion[], int) Starting(string typed, IEnumerable<Suggestion> candidates) =>
        (
            [
                .. candidates
                    .Where(candidate => candidate.Text.StartsWith(typed, StringComparison.OrdinalIgnoreCase))
                    .DistinctBy(candidate => candidate.Text)
                    .Take(MostSuggestions),
            ],
            typed.Length
        );

    private static IEnumerable<Suggestion> All(IEnumerable<string> texts, string kind) =>
        texts.Select(text => new Suggestion(text, kind));

    private static IEnumerable<Suggestion> Files(string typed)
    {
        string folder = typed[..(typed.LastIndexOfAny(['/', '\\']) + 1)];
        var place = new DirectoryInfo(folder.Length == 0 ? "." : folder);
        if (!place.Exists)
            return [];
        return place
            .EnumerateFileSystemInfos("*", new EnumerationOptions())
            .OrderBy(entry => entry.Name, StringComparer.Ordinal)
            .Select(entry => new Suggestion(folder + entry.Name + (entry is DirectoryInfo ? "/" : ""), "file"));
    }

    private (Suggestion[], int) ValuesOf(CommandOption option, string typed)
    {
        if (option.ValueName == "FILE")
            return Starting(typed, [.. Variables(option.Takes), .. Files(typed)]);
        if (option.ValueName is "FORMULA" or "CONDITION")
        {
            string name = string.Concat(typed.Reverse().TakeWhile(FormulaCursor.IsNamePart).Reverse());
            return Starting(name, All(Columns().Select(column => new Expression.Column(column).Label), "column"));
        }
        IEnumerable<Suggestion> values = (option.Name, Operand()) switch
        {
            ("--kind", { } shown) => All(ChartKind.For(shown).Select(kind => kind.Name), "chart"),
            ("--set", ScanResult scan) => All(scan.Tested.Select(row => row.Set), "set"),
            ("--outcome", ScanResult scan) => All(
                scan.WholeSets.Select(row => row.Outcome).OfType<string>(),
                "outcome"
            ),
            ("--set" or "--interact-with", _) when NamedSets() is { } sets => All(sets.Select(set => set.Name), "set"),
            _ when option.ValueName is "COLUMN" or "COLUMNS" => All(Columns(), "column"),
            _ => All(option.Choices, ""),
        };
        return Starting(typed[(typed.LastIndexOf(',') + 1)..], [.. Variables(option.Takes), .. values]);
    }

    private IEnumerable<Suggestion> Variables(IReadOnlyList<Type> types) =>
        variables
            .Where(variable => types.Any(type => type.IsInstanceOfType(variable.Value)))
            .Select(variable => new Suggestion(variable.Key, variable.Value.GetType().Name));

    private object? Operand() => words.Count > 1 ? variables.GetValueOrDefault(words[1]) : null;

    private IEnumerable<string> Given(string option) =>
        words.Zip(words.Skip(1)).Where(pair => pair.First == option).Select(pair => pair.Second);

    private IEnumerable<string> Columns() =>
        Given("--data")
            .Select(name => Load(name, path => Table.Read(path)))
            .Concat(
                Given("--model")
                    .Select(name =>
                        variables.GetValueOrDefault(name) is NullModel { HasSubjects: true } model
                            ? model.Subjects.Data
                            : null
                    )
            )
            .OfType<DataFrame>()
            .SelectMany(table => table.Columns.Select(column => column.Name));

    private SetCollection? NamedSets() =>
        Given("--pathways")
            .Concat(Given("--sets"))
            .Select(name => Load(name, Sets.Read))
            .Concat(Given("--genes").Select(name => Load(name, path => Sets.Genes(path))))
            .FirstOrDefault();

    /// <summary>A variable or a small file. What is wrong with a file is said when the command runs, not while it is typed.</summary>
    private T? Load<T>(string name, Func<string, T> read)
        where T : class
    {
        if (variables.TryGetValue(name, out object? value))
            return value as T;
        try
        {
            return File.Exists(name) && new FileInfo(name).Length is > 0 and <= MostBytesRead ? read(name) : null;
        }
        catch (GlmaspuException)
        {
            return null;
        }
    }
}
