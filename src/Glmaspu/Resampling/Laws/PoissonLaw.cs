using Glmaspu.Numerics;

namespace Glmaspu.Resampling;

/// <summary>e = y* − μ, with each y* an independent Poisson count.</summary>
internal sealed class PoissonLaw(double[] mean) : MovableLaw(mean.Length, null), ISubjectMoves
{
    private readonly double[] _chanceOfZero = [.. mean.Select(mu => Math.Exp(-mu))];

    public override void Fill(DrawBlock block, long seed, long firstDraw)
    {
        Span<float> values = block.Values.Span;
        Span<RandomStream> streams = stackalloc RandomStream[DrawBlock.Width];
        RandomStream.Start(streams, seed, Purpose.NullDraw, firstDraw);
        for (int i = 0, at = 0; i < mean.Length; i++)
        {
            foreach (ref RandomStream stream in streams)
                values[at++] = (float)(stream.NextPoisson(mean[i], _chanceOfZero[i]) - mean[i]);
        }
    }

    public override PoissonLaw Independent(int[] subjects) => new([.. subjects.Select(i => mean[i])]);

    public override ISubjectMoves Moves(int[] subjects) => Independent(subjects);

    public void Draw(Span<int> choices, Span<float> e, ref RandomStream random)
    {
        for (int i = 0; i < choices.Length; i++)
        {
            choices[i] = (int)random.NextPoisson(mean[i], _chanceOfZero[i]);
            e[i] = (float)(choices[i] - mean[i]);
        }
    }

    public void Redraw(Span<int> choices, int count, ref RandomStream random, MoveLog log)
    {
        for (; count > 0; count--)
        {
            int i = random.NextIndex(choices.Length), old = choices[i];
            choices[i] = (int)random.NextPoisson(mean[i], _chanceOfZero[i]);
            log.Add(i, old, (float)(old - mean[i]), (float)(choices[i] - mean[i]), old != choices[i]);
        }
    }
}
