using Glmaspu.Data;

namespace Glmaspu.Genetics;

/// <summary>REGENIE's step 1 predictions of one trait: for each chromosome, those from all the others.</summary>
/// <param name="Path">The file that holds them.</param>
/// <param name="ByChromosome">By the chromosome's number, a value for each row of the table; NaN where there is none.</param>
internal sealed record LocoFile(string Path, IReadOnlyDictionary<int, float[]> ByChromosome)
{
    private const string Corner = "FID_IID";

    /// <param name="path">A .loco file, or the list that names one for each trait.</param>
    /// <param name="traits">The names that the list may give the trait.</param>
    /// <param name="ids">The table's IDs.</param>
    public static LocoFile Read(string path, string[] traits, SampleIds ids)
    {
        var file = new InputFile(path);
        if (!HasPredictions(file))
            file = new(Listed(file, traits));
        return InputFile.Guard(file.Path, () => ReadPredictions(file, ids));
    }

    /// <summary>Whether the file holds predictions, and not a list of such files.</summary>
    public static bool HasPredictions(InputFile file) => InputFile.Guard(file.Path, () =>
        {
            using var rows = new SpacedRows(file.OpenText());
            return NextRow(rows) && rows[0] is Corner;
        });

    private static bool NextRow(RowReader rows)
    {
        while (rows.MoveNext())
        {
            if (rows.Count > 0)
                return true;
        }
        return false;
    }

    /// <summary>A line has a trait and a path. The list holds full paths, so a file that has moved is looked for beside it.</summary>
    private static string Listed(InputFile list, string[] traits)
    {
        List<ListRow> rows = ListFile.Read(list, ' ');
        if (rows.Exists(row => row.Cells.Length < 2))
            throw new GlmaspuException(
                $"'{list.Path}' is neither REGENIE's .loco file, which begins with {Corner}, nor its _pred.list, with a trait and a file on each line."
            );
        ListRow found = rows.Find(row => traits.Contains(row.Cells[0], StringComparer.OrdinalIgnoreCase))
            ?? throw new GlmaspuException(
                $"'{list.Path}' has no predictions of '{traits[0]}', only of {Spelling.Few(rows.Select(row => row.Cells[0]))}. If one of those is the trait, give its .loco file."
            );
        string named = string.Join(' ', found.Cells[1..]);
        string beside = System.IO.Path.Join(
            System.IO.Path.GetDirectoryName(list.Path),
            System.IO.Path.GetFileName(named)
        );
        return !File.Exists(named) && File.Exists(beside) ? beside : named;
    }

    private static LocoFile ReadPredictions(InputFile file, SampleIds ids)
    {
        using var rows = new SpacedRows(file.OpenText());
        if (!NextRow(rows) || rows[0] is not Corner)
            throw new GlmaspuException($"'{file.Path}' is not REGENIE's .loco file, which begins with {Corner}.");
        int width = rows.Count;
        int[] cells = CellsOf(ids, [.. rows.ToArray().Select(name => Cell.Compose(name))], file.Path);
        Dictionary<int, float[]> byChromosome = [];
        while (NextRow(rows))
        {
            if (rows.Count != width)
                throw InputFile.Damaged(file.Path, $"line {rows.Line} has {rows.Count} fields instead of {width}");
            if (!int.TryParse(Chromosomes.Bare(rows[0].ToString()), out int chromosome) || chromosome < 1)
                throw new GlmaspuException(
                    $"'{file.Path}', line {rows.Line}: '{rows[0]}' is not a chromosome's number. Give the .loco file, and not the .prs file."
                );
            if (!byChromosome.TryAdd(chromosome, Array.ConvertAll(cells, cell => ValueOf(rows, cell, file.Path))))
                throw new GlmaspuException($"'{file.Path}' has chromosome {chromosome} twice. Keep one line.");
        }
        return byChromosome.Count > 0
            ? new(file.Path, byChromosome)
            : throw InputFile.Damaged(file.Path, "it has only its header");
    }

    private static float ValueOf(RowReader row, int cell, string path) =>
        cell < 0 || Cell.IsMissing(row[cell]) ? float.NaN
        : KinshipFile.TryNumber(row[cell], out double value) && float.IsFinite((float)value) ? (float)value
        : throw new GlmaspuException($"'{path}', line {row.Line}: '{row[cell]}' is not a number. Correct it.");

    /// <summary>Each table row's cell, or −1. Without a family ID, a sample is whatever follows an underscore, if that is one name alone.</summary>
    private static int[] CellsOf(SampleIds ids, string[] header, string path)
    {
        Dictionary<string, int> whole = [];
        Dictionary<string, int> endings = [];
        for (int cell = 1; cell < header.Length; cell++)
        {
            string name = header[cell];
            if (!whole.TryAdd(name, cell))
                throw new GlmaspuException($"'{path}' has the sample '{name}' twice. Keep one.");
            for (int at = name.IndexOf('_'); at >= 0; at = name.IndexOf('_', at + 1))
                endings[name[(at + 1)..]] = endings.ContainsKey(name[(at + 1)..]) ? -1 : cell;
        }
        int CellOf(string id, string? family) =>
            whole.TryGetValue($"{family ?? id}_{id}", out int cell) || whole.TryGetValue($"0_{id}", out cell) ? cell
            : family is null or "0" || family == id ? whole.GetValueOrDefault(id, endings.GetValueOrDefault(id, -1))
            : -1;
        int[] cells = [.. ids.Individuals.Select((id, row) => id is null ? -1 : CellOf(id, ids.Families?[row]))];
        return cells.Any(cell => cell >= 0)
            ? cells
            : throw new GlmaspuException(
                $"No sample of {ids.Source} is in '{path}', which names them as FID_IID: {Spelling.Few(header.Skip(1), 3)}. Check the table's FID and IID."
            );
    }
}
