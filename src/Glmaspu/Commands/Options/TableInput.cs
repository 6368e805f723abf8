using Glmaspu.Data;
using Microsoft.Data.Analysis;

namespace Glmaspu.Commands;

/// <summary>Turns file and variable names into one table.</summary>
internal static class TableInput
{
    public static readonly CommandOption<string> IdColumn = CommandOption.Text(
        "--id-column",
        "COLUMN",
        "The column of sample IDs, if it is not IID, id, sample or the like."
    );

    private static readonly CommandOption<bool> Transpose = CommandOption.Flag(
        "--transpose",
        "The last table has variables in rows and samples in columns."
    );
    private static readonly CommandOption<string> Sheet = CommandOption.Text(
        "--sheet",
        "NAME",
        "The sheet of a workbook."
    );
    private static readonly CommandOption<string> Encoding = CommandOption.Text(
        "--encoding",
        "NAME",
        "The text encoding, if it is not UTF-8, UTF-16 or Windows-1252."
    );
    private static readonly CommandOption<int?> HeaderLine = CommandOption.Whole(
        "--header-line",
        "N",
        "The line that holds the column names; 0 if there is none."
    );
    private static readonly CommandOption<char?> DecimalMark = new(
        "--decimal-mark",
        ".|,",
        "The decimal mark, where a file is ambiguous.",
        Character
    );
    private static readonly CommandOption<char?> Separator = new(
        "--separator",
        "CHAR",
        "What separates fields: a character, tab or space.",
        Character
    );

    private static readonly CommandOption<bool?> MinusNine = CommandOption.Truth(
        "--minus-nine-is-missing",
        "Whether -9 is missing. Default: only in PLINK-style files."
    );

    private static readonly CommandOption<string> Subset = CommandOption.Text(
        "--subset",
        "CONDITION",
        "Keep only the rows where this is true, as in \"sex == 'F' & age > 50\"."
    );
    private static readonly CommandOption<string> Samples = CommandOption.Text(
        "--samples",
        "FILE",
        "Keep only these samples: an ID, or an FID and an IID, on each line."
    );
    private static readonly CommandOption<string> ExcludeSamples = CommandOption.Text(
        "--exclude-samples",
        "FILE",
        "Leave out these samples."
    );

    public static IEnumerable<CommandOption> Options =>
        [
            .. HelpTopic.Subjects.Of(Subset, Samples, ExcludeSamples),
            .. HelpTopic.Files.Of(IdColumn, Transpose, Sheet, Separator, DecimalMark, Encoding, HeaderLine, MinusNine),
        ];

    public static DataFrame Load(IReadOnlyList<string> names, Invocation invocation)
    {
        (string, DataFrame)[] tables =
        [
            .. names.Select((name, k) => (name, LoadOne(name, k == names.Count - 1, invocation))),
        ];
        DataFrame data = tables is [(_, DataFrame only)]
            ? only
            : Tell(Table.Join(tables, invocation.Get(IdColumn)), invocation.Host);
        return Narrow(data, invocation);
    }

    /// <summary>The lists come first, so that the subset does not make their samples look absent.</summary>
    private static DataFrame Narrow(DataFrame data, Invocation invocation)
    {
        foreach (CommandOption<string> list in new[] { ExcludeSamples, Samples })
        {
            if (invocation.Get(list) is not string path)
                continue;
            LoadedTable listed = TableSubset.Listed(
                data,
                path,
                exclude: list == ExcludeSamples,
                invocation.Get(IdColumn)
            );
            data = Tell(Table.Derive(listed, data), invocation.Host);
            invocation.TableFiles.Add(path);
        }
        return invocation.Get(Subset) is string condition
            ? Tell(Table.Derive(TableSubset.Where(data, condition), data), invocation.Host)
            : data;
    }

    private static DataFrame LoadOne(string name, bool isLast, Invocation invocation)
    {
        if (
            invocation.Host.IsNotebook
            && (
                invocation.Host.Variable(name) is not null
                || (name.All(c => char.IsLetterOrDigit(c) || c == '_') && !File.Exists(name))
            )
        )
            return invocation.Variable<DataFrame>(name, "a DataFrame");
        invocation.TableFiles.Add(name);
        var options = new TableOptions
        {
            Transpose = isLast && invocation.Get(Transpose),
            Sheet = Path.GetExtension(name).StartsWith(".xls", StringComparison.OrdinalIgnoreCase)
                ? invocation.Get(Sheet)
                : null,
            Separator = invocation.Get(Separator),
            DecimalMark = invocation.Get(DecimalMark),
            Encoding = invocation.Get(Encoding),
            HeaderLine = invocation.Get(HeaderLine),
            MinusNineIsMissing = invocation.Get(MinusNine),
            IdColumn = invocation.Get(IdColumn),
        };
        return Tell(Table.Load(name, options), invocation.Host);
    }

    private static DataFrame Tell(LoadedTable table, ICommandHost host)
    {
        foreach (string note in table.Notes)
            host.Note(note);
        return table.Data;
    }

    private static char? Character(string text) =>
        text switch
        {
            "tab" or @"\t" => '\t',
            "space" => ' ',
            [char only] => only,
            _ => throw new FormatException("one character, tab or space."),
        };
}
