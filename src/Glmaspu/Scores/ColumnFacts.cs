using Glmaspu.Numerics;

namespace Glmaspu.Scores;

/// <summary>What is known of a variable without a model, and without holding its values.</summary>
/// <param name="Mean">As coded; NaN if every value is missing.</param>
/// <param name="Deviation">The sample standard deviation, with the mean in place of missing values.</param>
/// <param name="Range">The least and the greatest value.</param>
/// <param name="Origin">What its excess y is measured from.</param>
/// <param name="Carriers">The subjects whose y is not 0.</param>
/// <param name="IsSparse">Whether it is held as a list of them.</param>
/// <param name="Bytes">What it takes to hold.</param>
internal readonly record struct ColumnFacts(
    double Mean,
    double Deviation,
    (double Least, double Greatest) Range,
    double Origin,
    int Carriers,
    bool IsSparse,
    long Bytes
)
{
    /// <summary>With more carriers than this, zeros save little, and measuring from the mean keeps more digits.</summary>
    private const double MostCarrierShare = 0.75;

    public bool CountsAlleles => Range.Least >= 0 && Range.Greatest <= 2;

    /// <summary>The mean of y.</summary>
    public double Offset { get; private init; } = Mean - Origin;

    public static ColumnFacts Of(CompactColumn column)
    {
        if (column is SparseColumn { StandsFor: { } known })
            return new(known.Mean, known.Deviation, (0, 2), Origin: 0, column.Carriers, IsSparse: true, column.Bytes);
        bool fromMean = column.Carriers > MostCarrierShare * column.Length;
        return new(
            column.Mean,
            Math.Sqrt(column.SquaredDeviations / (column.Length - 1)),
            column.Range,
            fromMean ? column.Mean : column.Background,
            fromMean ? column.Length : column.Carriers,
            column is SparseColumn,
            column.Bytes
        );
    }

    /// <summary>The same variable, held as the rows that a <see cref="Models.RowMap"/> made of it.</summary>
    public ColumnFacts HeldAs(CompactColumn rows) =>
        this with
        {
            Origin = 0,
            Offset = rows.Mean,
            Carriers = rows.Carriers,
            IsSparse = rows is SparseColumn,
            Bytes = rows.Bytes,
        };
}
