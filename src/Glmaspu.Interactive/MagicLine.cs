using System.Text;

namespace Glmaspu.Interactive;

internal static class MagicLine
{
    /// <summary>The words after the magic's name.</summary>
    public static List<string> WordsOf(string line)
    {
        (List<string> words, string? last, char? closing) = Split(line);
        return closing is null
            ? [.. words, .. last is null ? [] : new[] { last }]
            : throw new GlmaspuException($"The command has an opening quote without its closing {closing}.");
    }

    /// <summary>Of a line that is being typed: its whole words, and the one that has been begun.</summary>
    public static (List<string> Words, string Last, bool IsQuoted) SoFar(string line)
    {
        (List<string> words, string? last, char? closing) = Split(line);
        return (words, last ?? "", closing is not null);
    }

    /// <summary>Splits at spaces outside quotes. A backslash is an ordinary character, so Windows paths need no escaping.</summary>
    private static (List<string> Words, string? Last, char? Closing) Split(string line)
    {
        List<string> words = [];
        StringBuilder? word = null;
        char? closing = null;
        foreach (
            char c in line[
                (line.IndexOf(GlmaspuExtension.Magic, StringComparison.Ordinal) + GlmaspuExtension.Magic.Length)..
            ]
        )
        {
            if (c == closing)
            {
                closing = null;
            }
            else if (closing is null && char.IsWhiteSpace(c))
            {
                if (word is not null)
                    words.Add(word.ToString());
                word = null;
            }
            else if (
                closing is null
                && c is '"' or '\'' or '“'
                && (word is null || (word.Length > 0 && word[^1] == '='))
            )
            {
                (word, closing) = (word ?? new(), c == '“' ? '”' : c);
            }
            else
            {
                (word ??= new()).Append(c);
            }
        }
        return (words, word?.ToString(), closing);
    }
}
