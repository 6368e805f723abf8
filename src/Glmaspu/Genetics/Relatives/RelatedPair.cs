using Glmaspu.Data;

namespace Glmaspu.Genetics;

/// <summary>An entry of a symmetric matrix, off its diagonal.</summary>
internal readonly record struct RelatedPair(int A, int B, double Value);

/// <summary>Twice the kinship of some samples, as a sparse matrix.</summary>
/// <param name="Samples">Who they are.</param>
/// <param name="Diagonal">1 for a sample that is not inbred.</param>
/// <param name="Pairs">Each related pair, once.</param>
internal sealed record RelatedSamples(SampleIds Samples, double[] Diagonal, RelatedPair[] Pairs)
{
    /// <summary>More pairs than this are no sparse matrix.</summary>
    public const int MostPairs = 10_000_000;

    /// <summary>Whether the file names the samples without relatives too.</summary>
    public bool ListsEveryone { get; init; }

    public static GlmaspuException TooMany(string source) =>
        new(
            $"{source} gives more than {Summary.Count(MostPairs, "related pair")}. Keep only close relatives, as plink2's --king-table-filter 0.0442 or GCTA's --make-bK-sparse 0.05 does."
        );
}
