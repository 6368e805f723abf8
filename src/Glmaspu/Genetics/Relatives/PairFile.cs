using Glmaspu.Data;

namespace Glmaspu.Genetics;

/// <summary>Reads a table with a row for each pair of samples, as KING and PLINK write them.</summary>
internal sealed class PairFile
{
    /// <summary>Twice the kinship that parts fourth-degree relatives from the fifth. Below it, estimates are mostly noise.</summary>
    private const double LeastRelated = 0.0442;

    private static readonly string[] Kinships = ["kinship", "kin", "phi", "kinshipcoefficient"];
    private static readonly string[] Doubled = ["pihat", "relatedness", "propibd", "grm"];

    private readonly Dictionary<(string? Family, string Id), int> _samples = [];
    private readonly KinshipEntries _entries;
    private KinshipScale? _named;

    private PairFile(string path) => _entries = new(path);

    public static bool Reads(string[] first) => IdColumns(first) is (>= 0, >= 0) || IsBare(first);

    public static RelatedSamples Read(InputFile file, KinshipOptions options)
    {
        var pairs = new PairFile(file.Path);
        InputFile[] files = [file, .. Companion(file)];
        foreach (InputFile each in files)
            pairs.Add(each);
        (string? Family, string Id)[] keys = [.. pairs._samples.OrderBy(pair => pair.Value).Select(pair => pair.Key)];
        var samples = new SampleIds(
            $"'{file.Path}'",
            [.. keys.Select(key => key.Id)],
            keys.All(key => key.Family is null) ? null : [.. keys.Select(key => key.Family)]
        );
        return pairs._entries.Finish(samples, options.Scale, pairs._named, LeastRelated);
    }

    private static (int First, int Second) IdColumns(string[] header) =>
        (
            ListFile.ColumnNamed(header, "iid1", "id1", "sample1", "indv1", "i"),
            ListFile.ColumnNamed(header, "iid2", "id2", "sample2", "indv2", "j")
        );

    /// <summary>Two IDs and a fraction, without a header.</summary>
    private static bool IsBare(string[] first) =>
        first is [_, _, string last] && KinshipFile.TryNumber(last, out double value) && value != 0;

    /// <summary>KING puts the pairs within a family in .kin, and the others in .kin0. PLINK 2's header begins with '#'.</summary>
    private static InputFile[] Companion(InputFile file)
    {
        string? other =
            file.Path.EndsWith(".kin0", StringComparison.Ordinal) ? file.Path[..^1]
            : file.Path.EndsWith(".kin", StringComparison.Ordinal) ? file.Path + "0"
            : null;
        return File.Exists(other) && !KinshipFile.FirstRow(file)[0].StartsWith('#') ? [new(other)] : [];
    }

    private void Add(InputFile file)
    {
        string[] header = KinshipFile.FirstRow(file);
        bool isBare = IdColumns(header) is not (>= 0, >= 0);
        (int first, int second) = isBare ? (0, 1) : IdColumns(header);
        int value = isBare ? 2 : ValueColumn(header, (first, second), file.Path);
        int firstFamily = isBare ? -1 : ListFile.ColumnNamed(header, "fid1", "fid");
        int secondFamily = isBare ? -1 : ListFile.ColumnNamed(header, "fid2", "fid");
        int width = new[] { first, second, value, firstFamily, secondFamily }.Max() + 1;
        foreach (RowReader row in KinshipFile.Rows(file).Skip(isBare ? 0 : 1))
        {
            KinshipFile.RequireCells(row, width, file.Path);
            // PLINK 2 writes nan or -inf for a pair without shared calls.
            if (row[value] is "nan" or "-nan" or "-inf")
                continue;
            double kinship = KinshipEntries.ValueOf(row, value, file.Path);
            (int a, int b) = (SampleOf(row, firstFamily, first, file), SampleOf(row, secondFamily, second, file));
            if (kinship >= LeastRelated / 2)
                _entries.Add(a, b, kinship);
        }
    }

    private int ValueColumn(string[] header, (int First, int Second) ids, string path)
    {
        int kinship = ListFile.ColumnNamed(header, Kinships);
        int doubled = ListFile.ColumnNamed(header, Doubled);
        _named =
            kinship >= 0 ? KinshipScale.Kinship
            : doubled >= 0 ? KinshipScale.Twice
            : null;
        if (_named is not null)
            return kinship >= 0 ? kinship : doubled;
        return header.Length == 3
            ? 3 - ids.First - ids.Second
            : throw new GlmaspuException(
                $"'{path}' has no column Kinship or PI_HAT among {Spelling.Few(header, 10)}. Give that name to the one that holds it."
            );
    }

    private int SampleOf(RowReader row, int family, int id, InputFile file)
    {
        if (row[id].IsEmpty)
            throw new GlmaspuException(
                $"'{file.Path}', line {row.Line}: an ID is empty. Fill it in, or remove the line."
            );
        (string?, string) key = (family < 0 ? null : Cell.Compose(row[family]), Cell.Compose(row[id]));
        if (!_samples.TryGetValue(key, out int sample))
            _samples[key] = sample = _samples.Count;
        return sample;
    }
}
