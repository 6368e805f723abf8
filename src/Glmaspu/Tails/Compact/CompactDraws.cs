using System.Collections.Concurrent;
using Glmaspu.Numerics;

namespace Glmaspu.Tails;

/// <summary>Plain draws from a <see cref="CompactNull"/>.</summary>
internal sealed class CompactDraws(CompactNull law) : IDrawSource
{
    private const int BlocksPerTask = 8;

    private readonly ConcurrentStack<(CompactBlock, RowSampler?)> _idle = [];
    private readonly CaseDraws? _cases = CaseDraws.Of(law);

    public int BlocksPerPass => 1024;

    public void Fill(int firstBlock, int blocks, float[][] values, Workers workers) =>
        workers.For((blocks + BlocksPerTask - 1) / BlocksPerTask, task =>
        {
            (CompactBlock block, RowSampler? sampler) = _idle.TryPop(out var used)
                ? used
                : (new(law), _cases is null ? law.Space.Law.Sampler(law.Exact.Rows) : null);
            for (int index = task * BlocksPerTask; index < Math.Min(blocks, (task + 1) * BlocksPerTask); index++)
            {
                Draw(block, sampler, firstBlock + index);
                block.Evaluate(values, (firstBlock + index) * Lanes.Width);
            }
            _idle.Push((block, sampler));
        });

    private void DrawRows(CompactBlock block, RowSampler sampler, long seed)
    {
        sampler.Begin(seed);
        using var e = new SlabBuffer();
        foreach (SubjectRows.Slab slab in law.Exact.Slabs)
        {
            sampler.Draw(slab.First, e.For(slab));
            block.Add(slab, e.For(slab));
        }
    }

    private void Draw(CompactBlock block, RowSampler? sampler, int index)
    {
        var random = new RandomStream(law.Space.Problem.Draws.Seed, Purpose.CompactDraw, index);
        block.Clear();
        if (_cases is null)
            DrawRows(block, sampler!, random.NextSeed());
        else
            _cases.Draw(random.NextSeed(), block);
        law.ToScores(block.Sums);
        Lanes.FillNormal(block.Normals, random.NextSeed());
        law.Rest.Factor.AddProduct(block.Z, block.RestScores);
    }
}
