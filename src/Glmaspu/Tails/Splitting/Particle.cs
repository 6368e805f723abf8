namespace Glmaspu.Tails;

/// <summary>One null draw that is being moved.</summary>
internal sealed class Particle(int units, int stateLength, int components)
{
    /// <summary>Each subject's choice, then those of the chain's other units.</summary>
    public int[] Choices { get; } = new int[units];

    public double[] State { get; set; } = new double[stateLength];

    public float[] Statistics { get; set; } = new float[components];

    public void CopyFrom(Particle other)
    {
        other.Choices.AsSpan().CopyTo(Choices);
        other.State.AsSpan().CopyTo(State);
        other.Statistics.AsSpan().CopyTo(Statistics);
    }
}
