using System.Numerics.Tensors;
using Glmaspu.Numerics;
using Glmaspu.Tails;

namespace Glmaspu.SetTests;

/// <summary>The law of maxⱼ |aⱼᵀe| for independent standard normal e.</summary>
internal sealed class MultiplierBootstrap(double[][] influences) : NullLaw(influences[0].Length, null), IScoreMatrix
{
    private readonly double _unit = 1 / influences.Max(influence => TensorPrimitives.Norm<double>(influence));

    public int Columns => influences.Length;

    public int ColumnsAtOnce => Columns;

    /// <summary>The tail of the largest observed value, when each has its influence aⱼ.</summary>
    public static TailEstimate OfLargest(
        double[][] influences,
        double[] observed,
        int draws,
        long seed,
        Workers workers
    )
    {
        var law = new MultiplierBootstrap(influences);
        var statistic = new SpuStatistic([double.PositiveInfinity], [.. observed.Select(_ => 1.0)]);
        return MonteCarlo.Fixed(
            new(new(law, [], seed, 0), law, statistic, [.. observed.Select(value => value * law._unit)]),
            draws,
            workers
        );
    }

    public PackedMatrix Pack(int firstColumn, int count, Workers workers) =>
        PackedMatrix.Of(
            Subjects,
            [
                .. influences
                    .Skip(firstColumn)
                    .Take(count)
                    .Select(influence => Array.ConvertAll(influence, value => value * _unit)),
            ]
        );

    public override void Fill(DrawBlock block, long seed, long firstDraw)
    {
        var e = new float[Subjects];
        for (int draw = 0; draw < DrawBlock.Width; draw++)
        {
            var random = new RandomStream(seed, Purpose.Multiplier, firstDraw + draw);
            foreach (ref float value in e.AsSpan())
                value = (float)random.NextNormal();
            block.SetDraws(draw, e);
        }
    }
}
