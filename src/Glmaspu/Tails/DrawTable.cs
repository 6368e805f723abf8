using System.Buffers;
using Glmaspu.Numerics;

namespace Glmaspu.Tails;

/// <summary>The statistics of the first draws of a problem. Only these are stored, never the draws × variables scores.</summary>
internal sealed class DrawTable(TailProblem problem, Workers workers)
{
    private const int Width = DrawBlock.Width;
    private const int BlocksPerPass = 1024;
    private const long BytesPerTask = 1 << 20;

    private readonly float[][] _values = [.. problem.Observed.Select(_ => Array.Empty<float>())];
    private readonly int[] _hits = new int[problem.Observed.Length];

    public int Count { get; private set; }

    /// <summary>For each component, the draws that reach the observed value.</summary>
    public IReadOnlyList<int> Hits => _hits;

    public ReadOnlySpan<float> this[int component] => _values[component].AsSpan(0, Count);

    public void ExtendTo(int count)
    {
        int blocks = (count + Width - 1) / Width;
        for (int component = 0; component < _values.Length; component++)
            Array.Resize(ref _values[component], blocks * Width);
        // A pass is long enough to keep the threads busy and short enough to report progress.
        int pass = (int)
            Math.Clamp(
                4e11 / Width / problem.Draws.Law.Subjects / problem.Matrix.Columns,
                4 * ScoreKernel.MostBlocks,
                BlocksPerPass
            );
        for (int first = Count / Width; first < blocks; first += pass)
        {
            workers.Report("draws", (long)first * Width, count);
            RunPass(first, Math.Min(pass, blocks - first));
        }
        for (int component = 0; component < _values.Length; component++)
        {
            int hits = 0;
            float reach = problem.Reach[component];
            foreach (float value in _values[component].AsSpan(Count..count))
                hits += value >= reach ? 1 : 0;
            _hits[component] += hits;
        }
        Count = count;
    }

    private void RunPass(int firstBlock, int blocks)
    {
        IScoreMatrix matrix = problem.Matrix;
        NullLaw law = problem.Draws.Law;
        ScorePart[] parts = problem.Parts;
        int perBlock = problem.Statistic.Sums.Count * Width;
        // Bits share lookup tables across a task's blocks; blocks of values gain nothing once they leave the cache.
        long fitting = law.Centre is null
            ? BytesPerTask / DrawBlock.BytesFor(law.Subjects, bits: false)
            : ScoreKernel.MostBlocks;
        int perTask = (int)Math.Clamp(Math.Min(fitting, blocks / workers.Threads), 1, ScoreKernel.MostBlocks);
        double[] sums = ArrayPool<double>.Shared.Rent(parts.Length * blocks * perBlock);
        for (int column = 0; column < matrix.Columns; column += matrix.ColumnsAtOnce)
        {
            PackedMatrix[] x =
            [
                .. parts.Select(part =>
                    part.Matrix.Pack(column, Math.Min(matrix.ColumnsAtOnce, matrix.Columns - column), workers)
                ),
            ];
            workers.For(
                (blocks + perTask - 1) / perTask,
                () => new DrawBlock[perTask],
                (task, held) =>
                {
                    int first = task * perTask,
                        count = Math.Min(perTask, blocks - first);
                    DrawBlock?[] scratch = problem.Draws.RentScratch();
                    for (int part = 0; part < parts.Length; part++)
                    {
                        parts[part].Draws.Get(firstBlock + first, held.AsSpan(0, count), scratch, drawn: part > 0);
                        Span<double> taskSums = sums.AsSpan(((part * blocks) + first) * perBlock, count * perBlock);
                        if (column == 0)
                            taskSums.Clear();
                        ScoreKernel.OfThisThread.Accumulate(
                            x[part],
                            column,
                            held.AsSpan(0, count),
                            parts[part].Sums,
                            taskSums
                        );
                    }
                    if (column + x[0].Columns == matrix.Columns)
                    {
                        Span<double> norms = stackalloc double[count * Width];
                        problem.WeightedNorm?.Of(held.AsSpan(0, count), norms);
                        for (int b = 0; b < count; b++)
                            Finish(
                                held[b],
                                norms[(b * Width)..],
                                sums.AsSpan((first + b) * perBlock),
                                blocks * perBlock,
                                (firstBlock + first + b) * Width
                            );
                    }
                    problem.Draws.ReturnScratch(scratch);
                }
            );
        }
        ArrayPool<double>.Shared.Return(sums);
    }

    /// <summary>Each part's sums, [sum, draw], start <paramref name="partStride"/> after those of the one before.</summary>
    private void Finish(
        DrawBlock block,
        ReadOnlySpan<double> norms,
        ReadOnlySpan<double> blockSums,
        int partStride,
        int firstDraw
    )
    {
        ScoreStatistic statistic = problem.Statistic;
        float[][] values = _values;
        int copied = 0;
        while (copied < values.Length && statistic.TryCopy(copied, blockSums, values[copied].AsSpan(firstDraw, Width)))
            copied++;
        if (copied == values.Length)
            return;
        Span<double> sums = stackalloc double[problem.SumCount];
        Span<int> starts = stackalloc int[sums.Length];
        for (int k = 0; k < starts.Length; k++)
            starts[k] = (k / statistic.Sums.Count * partStride) + (k % statistic.Sums.Count * Width);
        Span<float> components = stackalloc float[statistic.Components];
        for (int draw = 0; draw < Width; draw++)
        {
            for (int k = 0; k < sums.Length; k++)
                sums[k] = blockSums[starts[k] + draw];
            statistic.Evaluate(sums, norms[draw] * block.Scale[draw] * block.Scale[draw], components);
            for (int component = 0; component < components.Length; component++)
                values[component][firstDraw + draw] = components[component];
        }
    }
}
