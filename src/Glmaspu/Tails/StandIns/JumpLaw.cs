using System.Numerics;
using Glmaspu.Numerics;
using Glmaspu.Scores;

namespace Glmaspu.Tails;

/// <summary>Independent rows, each a normal term plus jumps. A choice is the value's own bits.</summary>
internal sealed class JumpLaw(RowLaw[] rows) : MovableLaw(rows.Length, null), ISubjectMoves
{
    private const int HighestOrder = 4;

    private readonly JumpRows.Row[] _rows = Array.ConvertAll(rows, JumpRows.Row.Of);

    public override void Fill(DrawBlock block, long seed, long firstDraw)
    {
        var sampler = new JumpRows(_rows);
        sampler.Begin(seed, firstDraw);
        sampler.Draw(0, Lanes.Rows(block.Values.Span, 0, Subjects));
    }

    public override JumpLaw Independent(int[] subjects) => new(Array.ConvertAll(subjects, i => rows[i]));

    public override ISubjectMoves Moves(int[] subjects) => Independent(subjects);

    public override RowSampler Sampler(int[] subjects) => new JumpRows(Array.ConvertAll(subjects, i => _rows[i]));

    public override LawShape Shape()
    {
        double[][] cumulants = LawShape.ByOrder(Subjects, HighestOrder, (i, own) =>
        {
            own[2] = rows[i].Variance;
            own[3] = rows[i].Jumps.Sum(jumps => jumps.Third);
            own[4] = rows[i].Jumps.Sum(jumps => jumps.Fourth);
        });
        return new(cumulants, []) { SeriesReach = LawShape.ReachOfCounts, IsDrawnWhole = true };
    }

    public void Draw(Span<int> choices, Span<float> e, ref RandomStream random)
    {
        LaneRandom lanes = LaneRandom.Start(random.NextSeed(), 0);
        for (int i = 0; i < choices.Length; i++)
            choices[i] = BitConverter.SingleToInt32Bits(e[i] = _rows[i].Draw(Vector<float>.Zero, ref lanes)[0]);
    }

    /// <summary>A row with jumps is drawn afresh. A normal one moves by steps of varying size, as in <see cref="GaussianLaw"/>.</summary>
    public void Redraw(Span<int> choices, int count, ref RandomStream random, MoveLog log)
    {
        LaneRandom lanes = LaneRandom.Start(random.NextSeed(), 0);
        for (; count > 0; count--)
        {
            int i = random.NextIndex(choices.Length);
            int old = choices[i];
            float before = BitConverter.Int32BitsToSingle(old);
            float step = rows[i].Jumps.Length > 0 ? 1 : 1f / (1 << random.NextIndex(5));
            float fresh = _rows[i].Draw(Vector<float>.Zero, ref lanes)[0];
            float after = (MathF.Sqrt(1 - (step * step)) * before) + (step * fresh);
            choices[i] = BitConverter.SingleToInt32Bits(after);
            log.Add(i, old, before, after, changed: true);
        }
    }
}
