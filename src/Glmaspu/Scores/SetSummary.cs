using System.Buffers;
using System.Collections.Concurrent;
using System.Numerics.Tensors;
using Glmaspu.Numerics;

namespace Glmaspu.Scores;

/// <summary>A set's unweighted scores and their null covariance, which every score test of it shares.</summary>
/// <remarks>A rare variant costs its carriers times the covariates, and X̃ is never formed.</remarks>
internal sealed class SetSummary
{
    /// <summary>A variance is a difference of sums. When it is a smaller share of them, it is found again from x̃ itself.</summary>
    private const double LeastSafeShare = 1e-5;

    private const int ColumnsPerTask = 63;
    private const long MostValuesPerTask = 16 << 20;

    /// <summary>Larger sets keep no loadings, and are drawn from the subjects.</summary>
    private const int MostColumnsWithLoadings = 1 << 15;

    private const long MostBytesAtOnce = 1 << 30;

    /// <summary>Past this, a variable's rows are made again when they are needed.</summary>
    private const long MostRowBytesKept = 128 << 20;

    private readonly CompactColumn?[] _rows = [];
    private long _rowBytes;
    private readonly ScoreMoments[][] _moments;
    private readonly ConcurrentDictionary<(Combination, int Part), double> _ofSums = [];

    public SetSummary(VariantBlock block, ScoreModel model, Workers workers)
    {
        (Block, Model, Facts) = (block, model, new ColumnFacts[block.Names.Count]);
        _moments = [.. Enumerable.Range(0, model.Parts).Select(_ => new ScoreMoments[Count])];
        _rows = new CompactColumn?[model.Map is null ? 0 : Count];
        Products = new(this);
        int perTask = (int)Math.Clamp(MostValuesPerTask / model.Subjects, 3, ColumnsPerTask);
        workers.For((Count + perTask - 1) / perTask, task =>
            Summarize(task * perTask, Math.Min(perTask, Count - (task * perTask)))
        );
        HasCovariance = Count <= MostColumnsWithLoadings && Facts.Sum(facts => facts.Bytes) <= MostBytesAtOnce;
    }

    /// <summary>Selects from a larger set's summary, and goes back to no subject.</summary>
    public SetSummary(VariantBlock block, SetSummary whole, int[] places)
    {
        (Block, Model, Selection) = (block, whole.Model, (whole, places));
        Facts = Array.ConvertAll(places, place => whole.Facts[place]);
        _moments = Array.ConvertAll(whole._moments, part => Array.ConvertAll(places, place => part[place]));
        Products = new(this);
        HasCovariance = whole.HasCovariance;
    }

    public VariantBlock Block { get; }

    /// <summary>The summary that this one was selected from, if any, and its columns' places there.</summary>
    public (SetSummary Whole, int[] Places)? Selection { get; }

    public ScoreModel Model { get; }

    public int Count => Facts.Length;

    public ColumnFacts[] Facts { get; }

    /// <summary>Whether the set is small enough for the products of its variables with one another.</summary>
    public bool HasCovariance { get; }

    public CrossProducts Products { get; }

    public ScoreMoments this[int column, int part = 0] => _moments[part][column];

    /// <summary>A variable on the model's rows. Sums with the model's vectors take this, and never the block's own column.</summary>
    public CompactColumn Column(int index) =>
        Model.Map is not { } map ? Block.Compact(index)
        : Selection is var (whole, places) ? whole.Column(places[index])
        : _rows[index] ?? RowsOf(Block.Compact(index), map);

    public double ScoreOf(Combination variable, int part = 0)
    {
        double score = 0;
        for (int k = 0; k < variable.Columns.Length; k++)
            score += variable.Weights[k] * this[variable.Columns[k], part].Score;
        return score;
    }

    public double VarianceOf(Combination variable, int part = 0)
    {
        if (variable.Columns is [int only])
            return variable.Weights[0] * variable.Weights[0] * this[only, part].Variance;
        return _ofSums.GetOrAdd((variable, part), _ => VarianceFromSubjects(variable, part));
    }

    /// <summary>Fills the model's rows with a centred variable, or with its x̃.</summary>
    public void Read(Combination variable, int part, bool adjusted, Span<double> rows)
    {
        int n = Model.Subjects;
        double[] rented = ArrayPool<double>.Shared.Rent(2 * n);
        Span<double> sum = rented.AsSpan(0, n);
        sum.Clear();
        double constant = 0;
        foreach ((int index, double weight) in variable.Columns.Zip(variable.Weights))
        {
            CompactColumn column = Column(index);
            double centre = Model.Map is null ? column.Mean : 0;
            if (column is SparseColumn sparse)
            {
                constant += weight * (sparse.Background - centre);
                for (int entry = 0; entry < sparse.Rows.Length; entry++)
                    sum[sparse.Rows[entry]] += weight * sparse.Excess(entry);
                continue;
            }
            column.Read(0, rented.AsSpan(n, n), column.Mean, centre);
            TensorPrimitives.MultiplyAdd<double>(rented.AsSpan(n, n), weight, sum, sum);
        }
        TensorPrimitives.Add(sum, constant, sum);
        Model.Embed(sum, part, rows);
        ArrayPool<double>.Shared.Return(rented);
        if (adjusted)
            Model.Adjust(rows);
    }

    /// <summary>The covariance of these columns' scores in every part: square, with column k of part a at a × count + k.</summary>
    public double[] Covariance(int[] columns, Workers workers)
    {
        double[] matrix = Products.Of(columns, workers);
        ScoreMoments[] moments = [.. _moments.SelectMany(part => columns.Select(column => part[column]))];
        double[][] dense = Model.Probes.DenseCovariance;
        double[][] overlaps = Model.Overlap is null ? [] : Array.ConvertAll(columns, OverlapOf);
        for (int j = 0; j < moments.Length; j++)
        {
            // x̃ⱼᵀΩx̃ₖ = yⱼᵀΩyₖ − βⱼᵀDᵀΩyₖ − βₖᵀDᵀΩx̃ⱼ
            ScoreMoments own = moments[j];
            double[] withAdjusted =
            [
                .. dense.Select((row, k) => own.WithDense[k] - TensorPrimitives.Dot<double>(row, own.Loadings)),
            ];
            for (int k = 0; k < j; k++)
            {
                double taken =
                    TensorPrimitives.Dot<double>(own.Loadings, moments[k].WithDense)
                    + TensorPrimitives.Dot<double>(moments[k].Loadings, withAdjusted)
                    + (overlaps is [] ? 0 : TensorPrimitives.Dot<double>(overlaps[j], overlaps[k]));
                matrix[(k * moments.Length) + j] = matrix[(j * moments.Length) + k] -= taken;
            }
            matrix[(j * moments.Length) + j] = own.Variance;
        }
        return matrix;
    }

    /// <summary>Whether <see cref="Covariance"/> keeps ten digits for these columns.</summary>
    public bool IsWellConditioned(IEnumerable<int> columns) =>
        HasCovariance && _moments.All(part => columns.All(column => part[column].Unexplained > LeastSafeShare));

    /// <summary>From the usual origin, so that the families without a carrier keep rows of 0.</summary>
    private static CompactColumn RowsOf(CompactColumn column, Models.RowMap map) =>
        map.Of(column, ColumnFacts.Of(column).Origin);

    private double[] OverlapOf(int column)
    {
        var adjusted = new double[Model.Rows];
        Read(Combination.Of(column, 1), part: 0, adjusted: true, adjusted);
        return Model.Overlap!(adjusted);
    }

    private double VarianceFromSubjects(Combination variable, int part)
    {
        double[] rented = ArrayPool<double>.Shared.Rent(Model.Rows);
        Span<double> adjusted = rented.AsSpan(0, Model.Rows);
        Read(variable, part, adjusted: true, adjusted);
        double variance = Model.VarianceOf(adjusted);
        ArrayPool<double>.Shared.Return(rented);
        return variance;
    }

    private void Summarize(int first, int count)
    {
        CompactColumn[] columns = [.. Enumerable.Range(first, count).Select(Block.Compact)];
        for (int k = 0; k < count; k++)
        {
            Facts[first + k] = ColumnFacts.Of(columns[k]);
            if (Model.Map is not { } map)
                continue;
            columns[k] = RowsOf(columns[k], map);
            Facts[first + k] = Facts[first + k].HeldAs(columns[k]);
            if (Interlocked.Add(ref _rowBytes, columns[k].Bytes) <= MostRowBytesKept)
                _rows[first + k] = columns[k];
        }
        for (int part = 0; part < Model.Parts; part++)
        {
            ScoreMoments[] moments = ColumnSums.Of(columns, Facts.AsSpan(first, count), Model.Probes, part);
            for (int k = 0; k < count; k++)
            {
                ScoreMoments own = moments[k];
                if (columns[k] is SparseColumn { StandsFor: { } known })
                    own = own with { Score = known.Score };
                if (Model.Overlap is not null || own.Variance < LeastSafeShare * own.Powers.RawSecond)
                    own = own with { Variance = VarianceFromSubjects(Combination.Of(first + k, 1), part) };
                _moments[part][first + k] =
                    Count <= MostColumnsWithLoadings ? own : own with { Loadings = [], WithDense = [], Anchored = [] };
            }
        }
    }
}
