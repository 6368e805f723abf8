namespace Glmaspu.Genetics;

/// <summary>Where sets came from, for a methods paragraph and a locus plot.</summary>
/// <param name="Noun">What one of them is, such as a gene.</param>
/// <param name="File">The file that lists them; null if it is none.</param>
internal sealed record SetOrigin(string Noun, string? File)
{
    /// <summary>The genes that locate the sets; null if the sets name their variants.</summary>
    public GeneMap? Genes { get; init; }
}
