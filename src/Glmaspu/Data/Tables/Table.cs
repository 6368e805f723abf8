using System.Runtime.CompilerServices;
using Glmaspu.Data;
using Microsoft.Data.Analysis;

namespace Glmaspu;

/// <summary>Reads and joins tables of outcomes, covariates and variables.</summary>
public static class Table
{
    private static readonly ConditionalWeakTable<DataFrame, LoadedTable> Origins = [];

    /// <summary>Reads a delimited text file (plain, gzip or Zstandard), an Excel workbook or a Parquet file.</summary>
    /// <param name="path">The file. Its content tells the format, whatever the extension.</param>
    /// <param name="options">Overrides for what is otherwise worked out from the file.</param>
    /// <returns>Numbers as doubles and everything else, IDs included, as text. A missing value is null.</returns>
    /// <exception cref="GlmaspuException">The file is missing, damaged, ragged or ambiguous.</exception>
    public static DataFrame Read(string path, TableOptions? options = null) => Load(path, options).Data;

    /// <summary>Joins tables by sample ID, keeping the samples that are in all of them, in the order of the first.</summary>
    /// <param name="tables">Tables with an ID column each. A column that several have must agree.</param>
    /// <param name="idColumn">The name of the ID column, if it is not a usual one such as <c>IID</c>, <c>id</c> or <c>sample</c>.</param>
    /// <exception cref="GlmaspuException">A table has no IDs or repeats one, no sample is in all, or a shared column disagrees.</exception>
    public static DataFrame Join(IEnumerable<DataFrame> tables, string? idColumn = null) =>
        Join([.. tables.Select((table, i) => ($"table {i + 1}", table))], idColumn).Data;

    /// <summary>The rows in which a condition is true. It is parsed as data, and never run as code.</summary>
    /// <param name="data">The table, which is not changed.</param>
    /// <param name="condition">Such as <c>"sex == 'F' &amp; age &gt; 50"</c>. A row that lacks a value that it needs is left out.</param>
    /// <exception cref="GlmaspuException">The condition is malformed, or true in no row.</exception>
    public static DataFrame Subset(DataFrame data, string condition) =>
        Derive(TableSubset.Where(data, condition), data).Data;

    /// <summary>The rows of the samples that a file lists.</summary>
    /// <param name="data">The table, which is not changed.</param>
    /// <param name="path">A file with an ID, or an FID and an IID, on each line.</param>
    /// <param name="idColumn">The table's ID column, if it is not a usual one.</param>
    /// <exception cref="GlmaspuException">The file is malformed, or none of its samples is in the table.</exception>
    public static DataFrame KeepSamples(DataFrame data, string path, string? idColumn = null) =>
        Derive(TableSubset.Listed(data, path, exclude: false, idColumn), data).Data;

    /// <summary>The rows of all the samples but those that a file lists.</summary>
    /// <param name="data">The table, which is not changed.</param>
    /// <param name="path">A file with an ID, or an FID and an IID, on each line.</param>
    /// <param name="idColumn">The table's ID column, if it is not a usual one.</param>
    /// <exception cref="GlmaspuException">The file is malformed, or lists every sample.</exception>
    public static DataFrame ExcludeSamples(DataFrame data, string path, string? idColumn = null) =>
        Derive(TableSubset.Listed(data, path, exclude: true, idColumn), data).Data;

    /// <summary>Reads columns as PLINK reads a phenotype: 1 is a control, 2 a case, and 0 and -9 are missing.</summary>
    /// <param name="data">The table, which is not changed.</param>
    /// <param name="columns">Names, globs and ranges, separated by commas.</param>
    /// <exception cref="GlmaspuException">A column has another value.</exception>
    public static DataFrame ZeroAsMissing(DataFrame data, string columns) =>
        Derive(
            new LoadedTable(PlinkCodes.ZeroAsMissing(data, ColumnSelection.Select(data, columns)), [], [])
            {
                Steps =
                [
                    $"In {columns.Replace("`", "", StringComparison.Ordinal)}, the codes 0 and -9 were read as missing.",
                ],
            },
            data
        ).Data;

    /// <summary>Joins tables that have names for messages. The warnings include those from reading them.</summary>
    internal static LoadedTable Join(IReadOnlyList<(string Name, DataFrame Data)> tables, string? idColumn) =>
        Derive(TableJoin.Join(tables, idColumn), [.. tables.Select(table => table.Data)]);

    /// <summary>Gives a table what is known of those that it was made from.</summary>
    internal static LoadedTable Derive(LoadedTable table, params DataFrame[] sources) =>
        Remember(
            table with
            {
                Warnings = [.. sources.SelectMany(WarningsOf), .. table.Warnings],
                Unread = [.. sources.SelectMany(UnreadOf)],
                Steps = [.. sources.SelectMany(StepsOf), .. table.Steps],
            }
        );

    /// <summary>Reads a table, with its notes and warnings.</summary>
    internal static LoadedTable Load(string path, TableOptions? options = null) =>
        Remember(TableReader.Read(path, options ?? new TableOptions()) with { Steps = [.. StepsOf(options)] });

    /// <summary>The warnings from reading or joining a table. A DataFrame has no place for them, so a model fitted to it asks here.</summary>
    internal static IReadOnlyList<string> WarningsOf(DataFrame data) =>
        Origins.TryGetValue(data, out LoadedTable? origin) ? origin.Warnings : [];

    /// <summary>The columns of a table's file that could not be read.</summary>
    internal static IReadOnlyList<(string Column, string Cause)> UnreadOf(DataFrame data) =>
        Origins.TryGetValue(data, out LoadedTable? origin) ? origin.Unread : [];

    /// <summary>How a table's rows were chosen or recoded.</summary>
    internal static IReadOnlyList<string> StepsOf(DataFrame data) =>
        Origins.TryGetValue(data, out LoadedTable? origin) ? origin.Steps : [];

    /// <summary>Of the options for reading, these choose among results. The others only say how the file is laid out.</summary>
    private static IEnumerable<string> StepsOf(TableOptions? options)
    {
        if (options?.Sheet is string sheet)
            yield return $"The data were those of the sheet '{sheet}'.";
        if (options?.MinusNineIsMissing is bool isMissing)
            yield return $"The value -9 was read as {(isMissing ? "missing" : "a number")}.";
    }

    private static LoadedTable Remember(LoadedTable table)
    {
        Origins.AddOrUpdate(table.Data, table);
        return table;
    }
}
