using System.Globalization;
using Glmaspu.Data;

namespace Glmaspu.Genetics;

/// <summary>Reads PLINK's lists of samples (.fam, .psam) and variants (.bim, .pvar).</summary>
internal static class PlinkText
{
    public static (SampleIds Ids, Sex[] Sexes) ReadSamples(string path)
    {
        var file = new InputFile(path);
        return InputFile.Guard(path, () =>
        {
            List<string?> families = [],
                individuals = [];
            List<Sex> sexes = [];
            List<(string?, string?)> parents = [];
            (int father, int mother) = (2, 3);
            int family = 0,
                individual = 1,
                sex = 4,
                width = 5;
            using var rows = new SpacedRows(file.OpenText());
            while (rows.MoveNext())
            {
                if (rows.Count == 0 || (individuals.Count == 0 && rows[0].StartsWith('#')))
                {
                    if (rows.Count > 0 && rows[0] is "#FID" or "#IID")
                    {
                        string[] header = HeaderOf(rows);
                        (family, individual, sex, width) = (
                            Array.IndexOf(header, "FID"),
                            Require(header, "IID", path),
                            Array.IndexOf(header, "SEX"),
                            header.Length
                        );
                        (father, mother) = Pedigree.ParentColumns(header);
                    }
                    continue;
                }
                RequireFields(rows, width, path);
                individuals.Add(Cell.Compose(rows[individual]));
                families.Add(family < 0 ? null : Cell.Compose(rows[family]));
                sexes.Add(sex < 0 ? Sex.Unknown : SexCodes.Parse(rows[sex]));
                parents.Add((Parent(rows, father), Parent(rows, mother)));
            }
            return individuals.Count > 0
                ? (
                    new SampleIds($"'{path}'", [.. individuals], family < 0 ? null : [.. families])
                    {
                        Parents = parents.Exists(both => both is not (null, null)) ? [.. parents] : null,
                    },
                    sexes.ToArray()
                )
                : throw new GlmaspuException($"'{path}' lists no samples. Copy the whole fileset again.");
        });
    }

    /// <summary>Adds the variants, and gives the ## lines and the number of variants that a negative position excludes.</summary>
    public static (IReadOnlyList<string> Header, int Skipped) ReadVariants(string path, VariantIndexBuilder index)
    {
        var file = new InputFile(path);
        return InputFile.Guard(path, () =>
        {
            List<string> comments = [];
            int skipped = 0;
            string[]? header = null;
            int position = 0,
                id = 0,
                reference = 0,
                alternates = 0,
                width = 0;
            using var rows = new SpacedRows(file.OpenText());
            while (rows.MoveNext())
            {
                if (rows.Count == 0 || (width == 0 && rows[0].StartsWith('#')))
                {
                    if (rows.Count > 0 && rows[0] is "#CHROM")
                        header = HeaderOf(rows);
                    else
                        comments.Add(string.Join(' ', rows.ToArray()));
                    continue;
                }
                if (width == 0)
                {
                    header ??=
                        rows.Count == 5
                            ? ["CHROM", "ID", "POS", "ALT", "REF"]
                            : ["CHROM", "ID", "CM", "POS", "ALT", "REF"];
                    (position, id, reference, alternates) = (
                        Require(header, "POS", path),
                        Require(header, "ID", path),
                        Require(header, "REF", path),
                        Require(header, "ALT", path)
                    );
                    width = Math.Max(Math.Max(position, id), Math.Max(reference, alternates)) + 1;
                }
                RequireFields(rows, width, path);

                // R writes 100000 as 1e+05.
                bool isWhole = long.TryParse(
                    rows[position],
                    NumberStyles.Float,
                    CultureInfo.InvariantCulture,
                    out long at
                );
                if (!isWhole || at > uint.MaxValue)
                    throw new GlmaspuException(
                        $"'{path}', line {rows.Line}: '{rows[position]}' is not a position. Correct it."
                    );
                var place = new RecordPlace(index.RecordCount + skipped);
                if (at < 0)
                    skipped++;
                else
                    index.Add(rows[0], (uint)at, rows[id], rows[reference], rows[alternates], place);
            }
            return (comments, skipped);
        });
    }

    private static string? Parent(RowReader rows, int column) =>
        column < 0 || Pedigree.IsUnknown(rows[column]) ? null : Cell.Compose(rows[column]);

    private static string[] HeaderOf(RowReader rows) => [.. rows.ToArray().Select(name => name.TrimStart('#'))];

    private static int Require(string[] header, string column, string path) =>
        Array.IndexOf(header, column) is >= 0 and int at
            ? at
            : throw new GlmaspuException(
                $"'{path}' has no {column} column in its header. Write the file again with plink2."
            );

    private static void RequireFields(RowReader rows, int width, string path)
    {
        if (rows.Count < width)
            throw InputFile.Damaged(path, $"line {rows.Line} has {rows.Count} fields instead of {width}");
    }
}
