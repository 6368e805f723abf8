using Glmaspu.Data;
using Glmaspu.Genetics;

namespace Glmaspu.SetTests;

/// <summary>A set with nothing to test. For one test that is bad input; in a scan it is a row's status.</summary>
internal sealed class EmptySetException(IReadOnlyList<DroppedVariable> dropped, int droppedBySource) : Exception
{
    public const string NoVariants = "no variants";

    private DroppedVariable[] Found =>
        [
            .. dropped.Where(variable =>
                variable.Reason is not (GenotypeSet.NotInFile or MemberColumns.NotInTable or Gwas.NotInGwas)
            ),
        ];

    /// <summary>A few words for a scan's table.</summary>
    public string Status =>
        Found.Length == 0 ? NoVariants
        : Found.All(variable => variable.Reason == VariantFilters.Constant) ? "all monomorphic"
        : dropped.Take(droppedBySource).Intersect(Found).Any(variable => variable.Reason != VariantFilters.Constant)
            ? "removed by filters"
        : string.Join("; ", Found.Select(variable => variable.Reason).Distinct());

    /// <summary>What reading the set found, which may well be why it is empty.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];

    public override string Message => string.Join(' ', [Cause, .. Warnings]);

    private string Cause =>
        dropped.Count == 0
            ? "The set holds no variables. Check its name or region, and that the genome build and chromosome names match the genotypes."
            : $"No variable of the set can be tested: {string.Join("; ", dropped.GroupBy(variable => variable.Reason).Select(same => $"{Spelling.Few(same.Select(variable => variable.Name), 3)} ({same.Key})"))}.";
}
