using Glmaspu.Numerics;

namespace Glmaspu.Tails;

/// <summary>Independent standard normals. A choice is the value's own bits.</summary>
internal sealed class GaussianLaw(int size) : MovableLaw(size, null), ISubjectMoves
{
    public override void Fill(DrawBlock block, long seed, long firstDraw)
    {
        Span<float> values = block.Values.Span;
        for (int draw = 0; draw < DrawBlock.Width; draw++)
        {
            var random = new RandomStream(seed, Purpose.Multiplier, firstDraw + draw);
            for (int i = 0; i < Subjects; i++)
                values[(i * DrawBlock.Width) + draw] = (float)random.NextNormal();
        }
    }

    public override GaussianLaw Independent(int[] subjects) => new(subjects.Length);

    public override ISubjectMoves Moves(int[] subjects) => Independent(subjects);

    public void Draw(Span<int> choices, Span<float> e, ref RandomStream random)
    {
        for (int i = 0; i < choices.Length; i++)
            choices[i] = BitConverter.SingleToInt32Bits(e[i] = (float)random.NextNormal());
    }

    /// <summary>
    /// e ← √(1 − s²) e + s ξ keeps the law for any s. Far out in the tail a few coordinates carry everything and a fresh value would
    /// never be accepted, so s varies from 1 down to 1 / 16.
    /// </summary>
    public void Redraw(Span<int> choices, int count, ref RandomStream random, MoveLog log)
    {
        for (; count > 0; count--)
        {
            int i = random.NextIndex(choices.Length),
                old = choices[i];
            double step = 1.0 / (1 << random.NextIndex(5));
            float before = BitConverter.Int32BitsToSingle(old),
                after = (float)((Math.Sqrt(1 - (step * step)) * before) + (step * random.NextNormal()));
            choices[i] = BitConverter.SingleToInt32Bits(after);
            log.Add(i, old, before, after, changed: true);
        }
    }
}
