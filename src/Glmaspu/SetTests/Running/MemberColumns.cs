using Glmaspu.Data;
using Microsoft.Data.Analysis;

namespace Glmaspu.SetTests;

/// <summary>The columns of the model's table that a named set lists. A pathway may well list genes that were not measured.</summary>
internal sealed class MemberColumns(NamedSet set) : VariableSet
{
    public const string NotInTable = "not in the table";

    public NamedSet Named => set;

    internal override string Label => set.Name;

    internal override IColumnSource Open(Subjects subjects)
    {
        if (set.Regions is not null)
            throw new GlmaspuException($"The set '{set.Name}' is a place in the genome, so it needs genotypes.");
        DataFrame data = subjects.Data;
        ILookup<int, string> found = set.Members.ToLookup(name => ColumnSelection.TryIndexOf(data, name));
        return new FrameColumns(
            [.. found.Where(same => same.Key >= 0).Select(same => data.Columns[same.Key])],
            subjects
        )
        {
            Dropped = [.. found[-1].Select(name => new DroppedVariable(name, NotInTable))],
        };
    }
}
