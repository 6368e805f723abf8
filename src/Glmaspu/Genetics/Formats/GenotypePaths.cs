using System.Globalization;
using Glmaspu.Data;

namespace Glmaspu.Genetics;

/// <summary>Finds the genotype files that a user means: by a prefix, by any file of a fileset, or by a pattern.</summary>
internal static class GenotypePaths
{
    private const string Placeholder = "{chr}";

    private static readonly string[] IndexEndings = [".tbi", ".csi", ".bgi"];
    private static readonly string[] NumberForms = ["0", "00"];
    private static readonly string[] CompressionEndings = ["", ".zst", ".gz"];

    /// <summary>Each file with its options, in which a pattern for the sample file is filled in.</summary>
    public static List<(string Path, GenotypeOptions Options)> Find(IEnumerable<string> names, GenotypeOptions options)
    {
        List<(string Path, GenotypeOptions Options)> found = [.. names.SelectMany(name => Expand(name, options))];
        if (found.Count == 0)
            throw new GlmaspuException("There are no genotype files to open. Give at least one.");
        HashSet<string> seen = [];
        foreach ((string path, _) in found.Count > 1 ? found : [])
        {
            if (path.Length > 0 && !seen.Add(Path.GetFullPath(path)))
                throw new GlmaspuException($"The genotype file '{path}' is given twice. Give it once.");
        }
        return found;
    }

    /// <summary>The files of any kind that a pattern stands for, or the name itself if it is none.</summary>
    public static string[] Matching(string name, int autosomes)
    {
        if (!name.Contains(Placeholder, StringComparison.Ordinal))
            return [name];
        string[] found =
        [
            .. Spellings(autosomes)
                .Select(chromosome => name.Replace(Placeholder, chromosome, StringComparison.Ordinal))
                .Where(File.Exists),
        ];
        return found.Length > 0 ? found : throw NoMatch(name);
    }

    private static List<(string, GenotypeOptions)> Expand(string name, GenotypeOptions options)
    {
        if (!name.Contains(Placeholder, StringComparison.Ordinal))
            return [(Resolve(name), options)];
        List<(string, GenotypeOptions)> found = [];
        foreach (string chromosome in Spellings(options.Autosomes))
        {
            string? Filled(string? pattern) => pattern?.Replace(Placeholder, chromosome, StringComparison.Ordinal);
            string path = Resolve(Filled(name)!);
            if (File.Exists(path) || File.Exists(Filled(name)))
                found.Add((path, options with { SampleFile = Filled(options.SampleFile) }));
        }
        return found.Count > 0 ? found : throw NoMatch(name);
    }

    private static GlmaspuException NoMatch(string pattern) =>
        new(
            $"No file matches '{pattern}', with 1, 2, X and so on in place of {Placeholder}. Check the folder and the name."
        );

    private static IEnumerable<string> Spellings(int autosomes) =>
        Enumerable
            .Range(1, Math.Min(autosomes, 999) + 4)
            .SelectMany(number => NumberForms.Select(form => number.ToString(form, CultureInfo.InvariantCulture)))
            .Distinct()
            .Concat(["X", "Y", "XY", "PAR1", "PAR2", "M", "MT"]);

    private static string Resolve(string name)
    {
        if (IndexEndings.Any(ending => name.EndsWith(ending, StringComparison.OrdinalIgnoreCase)))
            return Path.ChangeExtension(name, null);
        if (ByCompanion(name) is { } genotypes)
            return genotypes;
        if (File.Exists(name))
            return name;
        string[] found =
        [
            .. GenotypeFormat
                .All.SelectMany(format => format.Endings)
                .Select(ending => name + ending)
                .Where(File.Exists),
        ];
        return found.Length <= 1
            ? found.FirstOrDefault(name)
            : throw new GlmaspuException($"'{name}' could be {Spelling.Few(found)}. Give the whole name.");
    }

    private static string? ByCompanion(string name)
    {
        string[] candidates =
        [
            .. from format in GenotypeFormat.All
            from companion in format.CompanionEndings
            from compression in CompressionEndings
            where name.EndsWith(companion + compression, StringComparison.OrdinalIgnoreCase)
            orderby Array.IndexOf(format.CompanionEndings, companion)
            from ending in format.Endings
            select name[..^(companion.Length + compression.Length)] + ending,
        ];
        return candidates.FirstOrDefault(File.Exists) ?? candidates.FirstOrDefault();
    }
}
