namespace Glmaspu.Tails;

/// <summary>One null draw that is being moved.</summary>
internal sealed class Particle(ChainLayout layout)
{
    /// <summary>Each single's choice, then each group's place in its pool.</summary>
    public int[] Choices { get; } = new int[layout.Units];

    public double[] State { get; set; } = new double[layout.Start.Length];

    public float[] Statistics { get; set; } = new float[layout.Problem.Statistic.Components];

    public static long BytesFor(ChainLayout layout) => (4L * layout.Units) + (8L * layout.Start.Length) + 200;

    public void CopyFrom(Particle other)
    {
        other.Choices.AsSpan().CopyTo(Choices);
        other.State.AsSpan().CopyTo(State);
        other.Statistics.AsSpan().CopyTo(Statistics);
    }
}
