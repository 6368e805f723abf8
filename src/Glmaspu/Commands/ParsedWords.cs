using Glmaspu.Data;

namespace Glmaspu.Commands;

/// <summary>
/// A command's words, sorted into options and operands. System.CommandLine cannot do this job: the notebook kernel has already
/// loaded its own, incompatible version.
/// </summary>
internal sealed record ParsedWords(ILookup<string, string> Options, IReadOnlyList<string> Operands)
{
    public static ParsedWords Of(string[] words, Verb verb, IReadOnlyList<CommandOption> known, string program)
    {
        List<(string Name, string Value)> options = [];
        List<string> operands = [];
        for (int at = 0; at < words.Length; at++)
        {
            if (!IsOption(words[at]))
            {
                operands.Add(
                    verb.Operands is not null
                        ? words[at]
                        : throw new GlmaspuException(
                            $"'{words[at]}' belongs to no option. Put quotes around a value that has spaces or a wildcard, as in --formula \"y ~ age\" or --set \"x*\"."
                        )
                );
                continue;
            }
            string[] parts = words[at].Split('=', 2);
            CommandOption option = known.FirstOrDefault(candidate => candidate.Name == parts[0])
                ?? throw new GlmaspuException(
                    $"{verb.Name} has no option '{parts[0]}'.{Spelling.Suggest(parts[0], known.Select(candidate => candidate.Name))} See '{program} {verb.Name} --help'."
                );
            if (!option.Repeats && options.Exists(given => given.Name == option.Name))
                throw new GlmaspuException($"{option.Name} is given twice. Give it once.");
            options.Add(
                (
                    option.Name,
                    (option.ValueName, parts) switch
                    {
                        (null, [_]) => "",
                        (null, _) => throw new GlmaspuException(
                            $"{option.Name} takes no value. Give it alone, or leave it out."
                        ),
                        (_, [_, string value]) => value,
                        _ when at + 1 < words.Length && !words[at + 1].StartsWith("--", StringComparison.Ordinal) =>
                            words[++at],
                        _ => throw new GlmaspuException(
                            $"{option.Name} needs a value: {option.Name} {option.ValueName}."
                        ),
                    }
                )
            );
        }
        return verb.Operands is not null && operands.Count == 0
            ? throw new GlmaspuException($"{verb.Name} needs a {verb.Operands}. See '{program} {verb.Name} --help'.")
            : new(options.ToLookup(option => option.Name, option => option.Value), operands);
    }

    private static bool IsOption(string word) => word is ['-', _, ..];
}
