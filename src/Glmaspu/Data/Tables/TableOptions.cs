namespace Glmaspu;

/// <summary>How to read a table. What is left null is worked out from the file.</summary>
public sealed record TableOptions
{
    /// <summary>Whether variables are in rows and samples in columns, as in an expression matrix. The header becomes the column <c>id</c>.</summary>
    public bool Transpose { get; init; }

    /// <summary>The sheet of a workbook. By default, the first visible one that holds a table.</summary>
    public string? Sheet { get; init; }

    /// <summary>What separates fields. A space stands for any run of spaces and tabs.</summary>
    public char? Separator { get; init; }

    /// <summary>The decimal mark, a point or a comma.</summary>
    public char? DecimalMark { get; init; }

    /// <summary>The encoding of a file without a byte-order mark, such as <c>windows-1250</c>. By default UTF-8, or else Windows-1252.</summary>
    public string? Encoding { get; init; }

    /// <summary>The line that holds the column names, counted from 1; 0 if there is none.</summary>
    public int? HeaderLine { get; init; }

    /// <summary>Whether -9 is missing. By default it is in PLINK-style files, whose first column is <c>FID</c> or <c>IID</c>.</summary>
    public bool? MinusNineIsMissing { get; init; }

    /// <summary>A column of sample IDs with an unusual name, to keep as text even if it looks like numbers.</summary>
    public string? IdColumn { get; init; }
}
