namespace Glmaspu.Genetics;

/// <summary>What a line of an outside file says of one allele, in one gene or transcript.</summary>
/// <param name="Line">Counted from 1.</param>
/// <param name="Name">An ID or <c>chr:pos:ref:alt</c>; null if the line does not show which allele it means.</param>
internal sealed record VariantNote(int Line, string? Name)
{
    /// <summary>The allele as VEP writes it, where the name alone may not settle it.</summary>
    public string? Allele { get; init; }

    /// <summary>VEP's <c>chr:start-end</c>, for a name that the genotypes do not know.</summary>
    public string? Location { get; init; }

    public string? Gene { get; init; }

    /// <summary>The gene's other name, if <see cref="Gene"/> is a database's ID.</summary>
    public string? Symbol { get; init; }

    public string? Label { get; init; }

    /// <summary>Whether the label is a predictor's consequence, of which a variant has one for each transcript.</summary>
    public bool IsPredicted { get; init; }

    /// <summary>The text of the field that was asked for.</summary>
    public string? Value { get; init; }

    /// <summary>Null for an empty cell, and for the dash and the dot that VEP and VCF put there.</summary>
    public static string? Present(string? cell) =>
        cell is null or "-" or "." || Data.Cell.IsMissing(cell) ? null : cell;
}

/// <summary>The numeric field to read beside the annotations.</summary>
/// <param name="Given">The user's name for it, or a column's number; null for the first of <paramref name="Usual"/> that is there.</param>
/// <param name="Usual">Names in lower case without punctuation.</param>
/// <param name="Kind">What it holds, for messages.</param>
internal sealed record WantedField(string? Given, string[] Usual, string Kind)
{
    /// <summary>Its place among some names; -1 if it is not there.</summary>
    public int In(string[] names)
    {
        if (Given is null)
            return Data.ListFile.ColumnNamed(names, Usual);
        int exact = Array.IndexOf(names, Given);
        return exact >= 0 ? exact : Data.ListFile.ColumnNamed(names, Data.Cell.BareName(Given));
    }

    public GlmaspuException Missing(string path, IReadOnlyCollection<string> fields) =>
        new(
            Given is null
                ? $"'{path}' has no field with a usual name for {Kind}. Name one of {Data.Spelling.Few(fields, 20)}."
                : $"'{path}' has no field '{Given}'.{Data.Spelling.Suggest(Given, fields)} It has {Data.Spelling.Few(fields, 20)}."
        );
}
