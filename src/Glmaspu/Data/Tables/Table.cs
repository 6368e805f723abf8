using System.Runtime.CompilerServices;
using Glmaspu.Data;
using Microsoft.Data.Analysis;

namespace Glmaspu;

/// <summary>Reads and joins tables of outcomes, covariates and variables.</summary>
public static class Table
{
    private static readonly ConditionalWeakTable<DataFrame, IReadOnlyList<string>> Warnings = [];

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

    /// <summary>Joins tables that have names for messages. The warnings include those from reading them.</summary>
    internal static LoadedTable Join(IReadOnlyList<(string Name, DataFrame Data)> tables, string? idColumn)
    {
        LoadedTable joined = TableJoin.Join(tables, idColumn);
        return Remember(
            joined with
            {
                Warnings = [.. tables.SelectMany(table => WarningsOf(table.Data)), .. joined.Warnings],
            }
        );
    }

    /// <summary>Reads a table, with its notes and warnings.</summary>
    internal static LoadedTable Load(string path, TableOptions? options = null) =>
        Remember(TableReader.Read(path, options ?? new TableOptions()));

    /// <summary>The warnings from reading or joining a table. A DataFrame has no place for them, so a model fitted to it asks here.</summary>
    internal static IReadOnlyList<string> WarningsOf(DataFrame data) =>
        Warnings.TryGetValue(data, out IReadOnlyList<string>? warnings) ? warnings : [];

    private static LoadedTable Remember(LoadedTable table)
    {
        Warnings.AddOrUpdate(table.Data, table.Warnings);
        return table;
    }
}
