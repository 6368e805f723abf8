namespace Glmaspu.Numerics;

/// <summary>What a summary says of a variant whose values are not at hand.</summary>
/// <param name="Score">Its observed score.</param>
/// <param name="Mean">Of its dosage.</param>
/// <param name="Deviation">The standard deviation of its dosage.</param>
internal sealed record SummarizedFacts(double Score, double Mean, double Deviation);
