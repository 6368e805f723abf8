using Glmaspu.Data;
using Glmaspu.Numerics;
using Glmaspu.Scores;
using Glmaspu.Tails;

namespace Glmaspu.SetTests;

/// <summary>One variant of a <see cref="StandInStudy"/>.</summary>
/// <param name="Name">What results call it.</param>
/// <param name="Locus">Its place, alleles and counts.</param>
/// <param name="Facts">Its observed score, and how it was coded.</param>
/// <param name="Rows">The rows that its score is made of, ascending.</param>
/// <param name="Loadings">What each of them is multiplied by.</param>
internal sealed record StandInVariant(string Name, Locus Locus, SummarizedFacts Facts, int[] Rows, double[] Loadings);

/// <summary>A set that is known only by summaries, restated as a small study whose scores have the same null law.</summary>
/// <remarks>
/// Its rows are not subjects but independent terms e, and its columns are loadings L, so that a null draw is Lᵀe. Views,
/// statistics, masks and the tail solver then treat it as any other set.
/// </remarks>
internal sealed class StandInStudy : IColumnSource
{
    private readonly IReadOnlyList<StandInVariant> _variants;
    private readonly SparseColumn[] _columns;
    private readonly JumpLaw _law;

    public StandInStudy(IReadOnlyList<StandInVariant> variants, IReadOnlyList<RowLaw> rows)
    {
        // A set without variants still needs a row to be a model.
        RowLaw[] laws = [.. rows.DefaultIfEmpty(RowLaw.StandardNormal)];
        (_variants, _law, Names) = (variants, new(laws), [.. variants.Select(variant => variant.Name)]);
        _columns =
        [
            .. variants.Select(variant =>
                SparseColumn.OfLoadings(laws.Length, variant.Rows, variant.Loadings, variant.Facts)
            ),
        ];
        LawShape shape = _law.Shape();
        Model = new(new double[laws.Length], [], [], [shape.Cumulants[2]]) { Shape = shape };
    }

    public ScoreModel Model { get; }

    /// <summary>The subjects behind the summaries; 0 if that is not known.</summary>
    public required int Subjects { get; init; }

    public IReadOnlyList<string> Names { get; }

    public IReadOnlyList<DroppedVariable> Dropped { get; init; } = [];

    public IReadOnlyList<string> Notes { get; init; } = [];

    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>What only its source knows, for that source's tables and charts.</summary>
    public ISummarizedSet? Origin { get; init; }

    public NullDraws Draws(long seed) => NullDraws.Unscaled(_law, Model, seed);

    /// <summary>Weighs a column's loadings by their rows' deviations, so that the products of two are their scores' covariance.</summary>
    public void Whiten(Span<double> loadings)
    {
        for (int row = 0; row < loadings.Length; row++)
            loadings[row] *= Math.Sqrt(Model.Covariances[0][row]);
    }

    public Locus? LocusOf(int column) => _variants[column].Locus;

    public void Read(int column, Span<double> values) => _columns[column].Read(values);

    public CompactColumn? Compact(int column) => _columns[column];
}

/// <summary>A set as a GWAS or some cohorts have it.</summary>
internal interface ISummarizedSet
{
    /// <summary>The effect of these variants' burden; null if the summaries do not tell.</summary>
    BurdenEffect? BurdenOf(IEnumerable<string> variants);
}
