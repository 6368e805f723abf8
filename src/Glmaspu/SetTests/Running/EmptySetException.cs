using Glmaspu.Data;

namespace Glmaspu.SetTests;

/// <summary>A set with nothing to test. For one test that is bad input; in a scan it is a row's status.</summary>
internal sealed class EmptySetException(IReadOnlyList<DroppedVariable> dropped, int filtered) : Exception
{
    /// <summary>A few words for a scan's table.</summary>
    public string Status => dropped.Count == 0 || dropped.All(variable => variable.Reason.StartsWith("not in", StringComparison.Ordinal)) ? "no variants"
        : dropped.All(variable => variable.Reason == PreparedSet.Constant) ? "all monomorphic"
        : filtered > 0 ? "removed by filters"
        : string.Join("; ", dropped.Select(variable => variable.Reason).Distinct());

    public override string Message => dropped.Count == 0
        ? "The set holds no variables. Check its name or region, and that the genome build and chromosome names match the genotypes."
        : $"No variable of the set can be tested: {string.Join("; ", dropped.GroupBy(variable => variable.Reason).Select(same => $"{Spelling.Few(same.Select(variable => variable.Name), 3)} ({same.Key})"))}.";
}
