using System.Buffers;
using Glmaspu.Numerics;

namespace Glmaspu.Tails;

/// <summary>Draws of all the subjects, multiplied by the whole matrix. They cost n × p each, and assume nothing.</summary>
internal sealed class KernelDraws(TailProblem problem) : IDrawSource
{
    private const int Width = DrawBlock.Width;
    private const int MostBlocksPerPass = 1024;
    private const double ProductsPerPass = 4e11;
    private const long BytesPerTask = 1 << 20;

    private readonly int _perBlock = problem.Statistic.Sums.Count * Width;

    public int BlocksPerPass =>
        (int)
            Math.Clamp(
                ProductsPerPass / Width / problem.Draws.Law.Subjects / problem.Scores,
                4 * ScoreKernel.MostBlocks,
                MostBlocksPerPass
            );

    public void Fill(int firstBlock, int blocks, float[][] values, Workers workers)
    {
        NullLaw law = problem.Draws.Law;
        // Bits share lookup tables across a task's blocks; blocks of values gain nothing once they leave the cache.
        long fitting = law.Centre is null
            ? BytesPerTask / DrawBlock.BytesFor(law.Subjects, bits: false)
            : ScoreKernel.MostBlocks;
        int perTask = (int)Math.Clamp(Math.Min(fitting, blocks / workers.Threads), 1, ScoreKernel.MostBlocks);
        int columns = problem.Parts.Max(part => part.Matrix.Columns);
        int atOnce = problem.Parts.Min(part => part.Matrix.ColumnsAtOnce);
        int partStride = blocks * _perBlock;
        double[] sums = ArrayPool<double>.Shared.Rent(problem.Parts.Length * partStride);
        sums.AsSpan(0, problem.Parts.Length * partStride).Clear();

        for (int column = 0; column < columns; column += atOnce)
        {
            PackedMatrix?[] x = [.. problem.Parts.Select(part => Pack(part.Matrix, column, atOnce, workers))];
            workers.For(
                (blocks + perTask - 1) / perTask,
                () => new DrawBlock[perTask],
                (task, all) =>
                {
                    int first = task * perTask;
                    Span<DrawBlock> held = all.AsSpan(0, Math.Min(perTask, blocks - first));
                    Span<double> own = sums.AsSpan(first * _perBlock);
                    DrawBlock?[] scratch = problem.Draws.RentScratch();
                    Accumulate(x, column, firstBlock + first, held, scratch, own, partStride);
                    if (column + atOnce >= columns)
                        Finish(held, own, partStride, values, (firstBlock + first) * Width);
                    problem.Draws.ReturnScratch(scratch);
                }
            );
        }
        ArrayPool<double>.Shared.Return(sums);
    }

    /// <summary>Null once a part has no more columns.</summary>
    private static PackedMatrix? Pack(IScoreMatrix matrix, int first, int most, Workers workers) =>
        first < matrix.Columns ? matrix.Pack(first, Math.Min(most, matrix.Columns - first), workers) : null;

    private void Accumulate(
        PackedMatrix?[] x,
        int column,
        int firstBlock,
        Span<DrawBlock> held,
        DrawBlock?[] scratch,
        Span<double> sums,
        int partStride
    )
    {
        NullDraws? current = null;
        foreach ((int index, ScorePart part) in problem.Parts.Index())
        {
            if (x[index] is not { } matrix)
                continue;
            if (part.Draws != current)
                part.Draws.Get(firstBlock, held, scratch, drawn: current is not null);
            current = part.Draws;
            ScoreKernel.OfThisThread.Accumulate(
                matrix,
                column,
                held,
                part.Sums,
                sums.Slice(index * partStride, held.Length * _perBlock)
            );
        }
    }

    private void Finish(Span<DrawBlock> held, Span<double> sums, int partStride, float[][] values, int firstDraw)
    {
        Span<double> norms = stackalloc double[held.Length * Width];
        problem.WeightedNorm?.Of(held, norms);
        for (int b = 0; b < held.Length; b++)
        {
            Span<double> own = norms.Slice(b * Width, problem.WeightedNorm is null ? 0 : Width);
            for (int draw = 0; draw < own.Length; draw++)
                own[draw] *= held[b].Scale[draw] * held[b].Scale[draw];
            problem.EvaluateBlock(sums[(b * _perBlock)..], partStride, own, values, firstDraw + (b * Width));
        }
    }
}
