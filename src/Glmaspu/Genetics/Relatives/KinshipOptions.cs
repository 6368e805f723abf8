namespace Glmaspu;

/// <summary>What the numbers of a kinship file are.</summary>
public enum KinshipScale
{
    /// <summary>Kinship coefficients: 0.25 for siblings, and 0.5 for identical twins.</summary>
    Kinship,

    /// <summary>Twice those, as in a genetic relationship matrix: 0.5 for siblings, and 1 for identical twins.</summary>
    Twice,
}

/// <summary>Overrides for what is otherwise worked out from a kinship file.</summary>
public sealed record KinshipOptions
{
    /// <summary>Null tells it from the column's name, the diagonal or the largest value, and asks if none of them says.</summary>
    public KinshipScale? Scale { get; init; }

    /// <summary>The IDs of a matrix's rows, if they are not in <c>.grm.id</c> or <c>.sampleIDs.txt</c> beside it.</summary>
    public string? SampleFile { get; init; }

    /// <summary>The table's ID column, if it is not a usual one.</summary>
    public string? IdColumn { get; init; }
}
