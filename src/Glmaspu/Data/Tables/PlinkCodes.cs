using Microsoft.Data.Analysis;

namespace Glmaspu.Data;

/// <summary>Where 0 means missing, as it does for sex and for a phenotype coded 1 and 2 in PLINK's files.</summary>
internal static class PlinkCodes
{
    /// <summary>A missing category in a .psam file.</summary>
    private const string NoCategory = "NONE";

    private static readonly string[] Pedigree = ["FID", "IID", "SID", "PAT", "MAT"];

    /// <summary>The columns of a .fam file, or of a .psam file without a header.</summary>
    public static string[] NamesOfFam(int count)
    {
        string[] leading = ["FID", "IID", "PAT", "MAT", "SEX"];
        return [.. leading.Concat(Enumerable.Range(1, count).Select(k => $"PHENO{k}")).Take(count)];
    }

    /// <summary>Makes the codes missing in a .fam or .psam file.</summary>
    /// <param name="columns">Changed in place.</param>
    /// <param name="path">The file.</param>
    /// <param name="notes">Hears of sex and of columns that are named as phenotypes.</param>
    /// <param name="warnings">Hears of other columns, which could be covariates.</param>
    public static void ApplyToPedigree(
        List<DataFrameColumn> columns,
        string path,
        List<string> notes,
        List<string> warnings
    )
    {
        foreach ((int at, DataFrameColumn column) in columns.Index().ToArray())
        {
            if (Pedigree.Contains(column.Name))
                continue;
            bool isExpected = IsSex(column) || column.Name.StartsWith("PHENO", StringComparison.Ordinal);
            double[] codes = CodesOf(column);
            if (codes is [0, 1, 2] or [0, 2] || (codes is [0, 1] && IsSex(column)))
            {
                columns[at] = WithoutZeros(column);
                (isExpected ? notes : warnings).Add(ZeroWasMissing(path, column));
            }
            else if (codes is [0, 1] && isExpected)
            {
                warnings.Add(
                    $"'{path}': '{column.Name}' has only 0 and 1, which were kept as two groups. To PLINK, unless told --1, they mean missing and control."
                );
            }
            else if (column is StringDataFrameColumn text && text.Contains(NoCategory))
            {
                columns[at] = new StringDataFrameColumn(
                    text.Name,
                    text.Select(cell => cell == NoCategory ? null : cell)
                );
                notes.Add($"'{path}': {NoCategory} was read as missing in '{column.Name}', as in PLINK.");
            }
        }
    }

    /// <summary>Makes an unknown sex missing in an Oxford .sample file, whose phenotypes are 0 and 1.</summary>
    public static void ApplyToOxford(List<DataFrameColumn> columns, string path, List<string> notes)
    {
        int at = columns.FindIndex(column => IsSex(column) && CodesOf(column) is [0, 1, 2] or [0, 2]);
        if (at < 0)
            return;
        columns[at] = WithoutZeros(columns[at]);
        notes.Add(ZeroWasMissing(path, columns[at]));
    }

    /// <summary>Warnings for any other table, whose type does not say that 0 is a code.</summary>
    public static IEnumerable<string> Doubts(List<DataFrameColumn> columns, string path) =>
        columns
            .Where(column => IsSex(column) && CodesOf(column) is [0, 1, 2])
            .Select(column =>
                $"'{path}': '{column.Name}' takes the values 0, 1 and 2. If 0 means unknown, as in PLINK, leave those rows out with --subset \"{column.Name} != 0\"."
            );

    /// <summary>The table with 0 missing in some columns, which must be coded 1 and 2.</summary>
    public static DataFrame ZeroAsMissing(DataFrame data, DataFrameColumn[] coded)
    {
        foreach (DataFrameColumn column in coded)
        {
            double[] values = ColumnValues.Numbers(column);
            int odd = Array.FindIndex(values, value => value is not (0 or 1 or 2 or -9 or double.NaN));
            if (odd >= 0)
                throw new GlmaspuException(
                    FormattableString.Invariant(
                        $"0 means missing only in a column coded 1 and 2, as in PLINK, but '{column.Name}' is {values[odd]} in row {odd + 1}."
                    )
                );
        }
        return new DataFrame(data.Columns.Select(column => coded.Contains(column) ? WithoutZeros(column) : column));
    }

    private static bool IsSex(DataFrameColumn column) => column.Name.Equals("sex", StringComparison.OrdinalIgnoreCase);

    /// <summary>A column's first few distinct numbers, in order.</summary>
    private static double[] CodesOf(DataFrameColumn column) =>
        column.DataType == typeof(double)
            ? [.. ColumnValues.Numbers(column).Where(value => !double.IsNaN(value)).Distinct().Take(4).Order()]
            : [];

    private static string ZeroWasMissing(string path, DataFrameColumn column) =>
        $"'{path}': 0 was read as missing in '{column.Name}', as in PLINK.";

    private static DoubleDataFrameColumn WithoutZeros(DataFrameColumn column) =>
        new(column.Name, ColumnValues.Numbers(column).Select(value => value is 1 or 2 ? value : (double?)null));
}
