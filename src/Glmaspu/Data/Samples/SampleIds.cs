using System.Collections.Frozen;
using Microsoft.Data.Analysis;

namespace Glmaspu.Data;

/// <summary>The IDs of the samples in a table or a genotype file.</summary>
/// <param name="Source">Where they come from, for messages.</param>
/// <param name="Individuals">One per sample; null where missing.</param>
/// <param name="Families">PLINK's family IDs, if there are any.</param>
internal sealed record SampleIds(string Source, string?[] Individuals, string?[]? Families = null)
{
    /// <summary>The name that a table's unnamed first column gets.</summary>
    public const string RowNames = "row.names";

    /// <summary>The usual names of an ID column, without case or punctuation, the surest first.</summary>
    private static readonly string[] UsualNames =
    [
        "iid",
        "sampleid",
        "id",
        "sample",
        "subjectid",
        "subject",
        "participantid",
        "individualid",
        "patientid",
        "personid",
        "eid",
        "feid",
        "samplename",
        "rownames",
        "indexlevel0",
    ];

    private static readonly FrozenSet<string> AllNames = UsualNames.Append("fid").ToFrozenSet();

    /// <summary>The table's columns that hold the IDs.</summary>
    public IReadOnlyList<string> Columns { get; private init; } = [];

    /// <summary>The IDs of each sample's parents; null if the source names none.</summary>
    public (string? Father, string? Mother)[]? Parents { get; init; }

    public int Count => Individuals.Length;

    public static bool IsIdName(string name) => AllNames.Contains(Cell.BareName(name));

    /// <summary>The cell of a header that has the surest name for IDs; -1 if none has.</summary>
    public static int ColumnOfIds(string[] header) => ListFile.ColumnNamed(header, UsualNames);

    public static bool IsPlinkName(string name) => Cell.BareName(name) is "fid" or "iid";

    /// <summary>The IDs in a named column, or else in the column with a usual name, or else in a first column of distinct text.</summary>
    public static SampleIds Of(DataFrame data, string? column = null, string source = "the table") =>
        Find(data, column, source)
        ?? throw new GlmaspuException(
            column is null
                ? $"Samples are matched by ID, but {source} has no column of IDs among {Spelling.Few(data.Columns.Select(c => c.Name))}. Name one 'IID' or 'id', or give the ID column."
                : $"There is no ID column '{column}' in {source}.{Spelling.Suggest(column, data.Columns.Select(c => c.Name))}"
        );

    /// <summary>As <see cref="Of"/>, but null if there are none.</summary>
    public static SampleIds? Find(DataFrame data, string? column = null, string source = "the table")
    {
        ILookup<string, DataFrameColumn> byName = data.Columns.ToLookup(c => Cell.BareName(c.Name));
        DataFrameColumn? ids = column is null
            ? UsualNames
                .SelectMany(name => byName[name])
                .Concat(data.Columns.Take(1).Where(IsDistinctText))
                .FirstOrDefault(c => !IsRowNumbers(c))
            : data.Columns.FirstOrDefault(c => c.Name == column)
                ?? data.Columns.FirstOrDefault(c =>
                    c.Name.Trim().Equals(column.Trim(), StringComparison.OrdinalIgnoreCase)
                );
        if (ids is null)
            return null;
        DataFrameColumn? families = Cell.BareName(ids.Name) == "iid" ? byName["fid"].FirstOrDefault() : null;
        return new SampleIds(source, TextOf(ids), families is null ? null : TextOf(families))
        {
            Columns = families is null ? [ids.Name] : [families.Name, ids.Name],
        };
    }

    /// <summary>The IDs of some of the samples.</summary>
    public SampleIds Take(int[] rows) =>
        this with
        {
            Individuals = Array.ConvertAll(rows, row => Individuals[row]),
            Families = Families is null ? null : Array.ConvertAll(rows, row => Families[row]),
            Parents = Parents is null ? null : Array.ConvertAll(rows, row => Parents[row]),
        };

    private static string?[] TextOf(DataFrameColumn column) =>
        [.. column.Cast<object?>().Select(value => Cell.TextOf(value).Trim() is { Length: > 0 } text ? text : null)];

    private static bool IsDistinctText(DataFrameColumn column) =>
        column.DataType == typeof(string)
        && Cell.BareName(column.Name) != "fid"
        && TextOf(column).Distinct().Count() == column.Length;

    /// <summary>R and pandas number the rows when there are no names. Matching on those would be matching by position.</summary>
    private static bool IsRowNumbers(DataFrameColumn column) =>
        Cell.BareName(column.Name) is "rownames" or "indexlevel0"
        && TextOf(column) is var text
        && Enumerable
            .Range(0, 2)
            .Any(first =>
                text.SequenceEqual(Enumerable.Range(first, text.Length).Select(number => Cell.TextOf(number)))
            );
}
