using System.Text;

namespace Glmaspu.Interactive;

internal static class MagicLine
{
    /// <summary>The words after the magic's name.</summary>
    public static List<string> WordsOf(string line) =>
        Split(line[(line.IndexOf(GlmaspuExtension.Magic, StringComparison.Ordinal) + GlmaspuExtension.Magic.Length)..]);

    /// <summary>Splits at spaces outside quotes. A backslash is an ordinary character, so Windows paths need no escaping.</summary>
    private static List<string> Split(string line)
    {
        List<string> words = [];
        StringBuilder? word = null;
        char? closing = null;
        foreach (char c in line)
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
        return closing is null
            ? [.. words, .. word is null ? [] : new[] { word.ToString() }]
            : throw new GlmaspuException($"The command has an opening quote without its closing {closing}.");
    }
}
