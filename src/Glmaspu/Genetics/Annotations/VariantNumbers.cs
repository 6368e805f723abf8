using Glmaspu.Data;

namespace Glmaspu.Genetics;

/// <summary>A number from an outside file for each variant of the genotypes that it lists.</summary>
internal static class VariantNumbers
{
    /// <summary>The frequencies of the genotypes' alternate alleles, by the variants' keys.</summary>
    public static Dictionary<string, double> Frequencies(string path, string? field, Genotypes genotypes) =>
        Read(
            path,
            new(field, ["af", "altfreqs", "aaf", "frequency", "freq", "maf"], "frequency"),
            genotypes,
            variant => variant.Key,
            (frequency, isReference) =>
                frequency is < 0 or > 1 ? null
                : isReference ? 1 - frequency
                : frequency
        );

    /// <summary>By the variants' names, or by their places where several files use one name.</summary>
    public static Dictionary<string, double> Scores(string path, string? field, Genotypes genotypes) =>
        Read(
            path,
            new(field, ["weight", "score", "caddphred", "phred"], "score"),
            genotypes,
            variant =>
                genotypes.Parts.Count > 1 && genotypes.Named(variant.Name).Skip(1).Any() ? variant.Place : variant.Name,
            (score, _) => score
        );

    /// <summary>Of a variant's several numbers, such as one for each transcript, the largest is kept.</summary>
    private static Dictionary<string, double> Read(
        string path,
        WantedField field,
        Genotypes genotypes,
        Func<VariantIdentity, string> keyOf,
        Func<double, bool, double?> convert
    )
    {
        var finder = new VariantFinder(genotypes);
        Dictionary<string, double> numbers = [];
        NoteFile.Read(path, field, note =>
        {
            if (note.Value is null)
                return;
            foreach ((VariantIdentity variant, bool isReference) in finder.Find(note))
            {
                foreach (string item in Items(note.Value))
                {
                    double number = (Parse(item) is double parsed ? convert(parsed, isReference) : null)
                        ?? throw NoteFile.Fault(
                            path,
                            note.Line,
                            $"'{note.Value}' is not a {field.Kind}. Correct it, or choose another field."
                        );
                    string key = keyOf(variant);
                    numbers[key] = Math.Max(number, numbers.GetValueOrDefault(key, number));
                }
            }
        });
        if (numbers.Count > 0)
            return numbers;
        string examples = finder.Absent > 0 ? $" It lists {Spelling.Few(finder.FirstAbsent)}." : "";
        throw new GlmaspuException(
            $"'{path}' has a {field.Kind} for no variant of the genotypes.{examples} Check the field's name, the IDs and the genome build."
        );
    }

    /// <summary>A lone comma between digits is a decimal mark. Any other separates the items of a list.</summary>
    private static IEnumerable<string> Items(string value)
    {
        bool isOneNumber = !value.Contains('.') && value.Count(',') == 1 && NumberText.HasDecimalComma(value);
        string[] items = isOneNumber ? [value.Replace(',', '.')] : value.Split(['&', ',', ';']);
        return items.Where(item => VariantNote.Present(item) is not null);
    }

    private static double? Parse(string item) =>
        NumberText.TryParseFormatted(item.Trim(), '.', out double number) && double.IsFinite(number) ? number : null;
}
