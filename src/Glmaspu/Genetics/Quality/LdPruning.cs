namespace Glmaspu;

/// <summary>Pruning for linkage disequilibrium, as PLINK's <c>--indep-pairwise</c> does it.</summary>
/// <param name="Window">The number of consecutive variants that are compared.</param>
/// <param name="Step">The number of variants that the window moves by.</param>
/// <param name="R2">The largest squared correlation that two variants in a window may keep.</param>
public sealed record LdPruning(int Window, int Step, double R2);
