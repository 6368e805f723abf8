using Microsoft.Data.Analysis;

namespace Glmaspu.Data;

/// <summary>Where 0 means missing, as it does for sex and for a phenotype coded 1 and 2 in PLINK's files.</summary>
internal static class PlinkCodes
{
    private static readonly string[] Pedigree = ["FID", "IID", "SID", "PAT", "MAT"];

    /// <summary>The columns of a .fam file, or of a .psam file without a header.</summary>
    public static string[] NamesOfFam(int count)
    {
        string[] leading = ["FID", "IID", "PAT", "MAT", "SEX"];
        return [.. leading.Concat(Enumerable.Range(1, count).Select(k => $"PHENO{k}")).Take(count)];
    }

    /// <summary>Makes the codes missing in a file whose type settles their meaning.</summary>
    /// <param name="columns">Changed in place.</param>
    /// <param name="path">The file.</param>
    /// <param name="codesPhenotypes">Whether phenotypes are 1 and 2. In an Oxford file they are 0 and 1.</param>
    /// <param name="notes">Hears of sex and of columns that are named as phenotypes.</param>
    /// <param name="warnings">Hears of other columns, which could be covariates.</param>
    public static void Apply(
        List<DataFrameColumn> columns,
        string path,
        bool codesPhenotypes,
        List<string> notes,
        List<string> warnings
    )
    {
        for (int at = 0; at < columns.Count; at++)
        {
            DataFrameColumn column = columns[at];
            if (column.DataType != typeof(double) || Pedigree.Contains(column.Name))
                continue;
            double[] values =
            [
                .. ColumnValues.Numbers(column).Where(value => !double.IsNaN(value)).Distinct().Take(4).Order(),
            ];
            bool isSex = column.Name.Equals("sex", StringComparison.OrdinalIgnoreCase);
            if (values is not ([0, 1, 2] or [0, 2]) || !(isSex || codesPhenotypes))
                continue;
            columns[at] = WithoutZeros(column);
            bool isExpected = isSex || column.Name.StartsWith("PHENO", StringComparison.Ordinal);
            (isExpected ? notes : warnings).Add($"'{path}': 0 was read as missing in '{column.Name}', as in PLINK.");
        }
    }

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

    private static DoubleDataFrameColumn WithoutZeros(DataFrameColumn column) =>
        new(column.Name, ColumnValues.Numbers(column).Select(value => value is 1 or 2 ? value : (double?)null));
}
