using Glmaspu.SetTests;

namespace Glmaspu;

/// <summary>One mask of a set, at one frequency limit.</summary>
public sealed class MaskRow
{
    internal const string Ok = "ok";

    internal MaskRow(MaskMembers members, string status, TestResult? result) =>
        (Members, Status, Result) = (members, status, result);

    /// <summary>The mask's name.</summary>
    public string Mask => Members.Mask;

    /// <summary>The limit, such as <c>"0.001"</c> or <c>"singleton"</c>.</summary>
    public string MaxMaf => Members.Limit;

    /// <summary><c>"ok"</c>, or why the mask was not tested.</summary>
    public string Status { get; }

    /// <summary>What its variants give as a plain set; null if it was not tested.</summary>
    public TestResult? Result { get; }

    internal MaskMembers Members { get; }
}
