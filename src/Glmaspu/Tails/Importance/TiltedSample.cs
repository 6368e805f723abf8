using Glmaspu.Numerics;

namespace Glmaspu.Tails;

/// <summary>Weighted draws from one mixture, in independent sweeps that each cover all of it.</summary>
/// <param name="law">The null.</param>
/// <param name="mixture">The mixture.</param>
/// <param name="round">Keeps its random numbers apart from earlier mixtures'.</param>
internal sealed class TiltedSample(TiltedNull law, Mixture mixture, int round)
{
    public const int DrawsPerSweep = 4 * Lanes.Width;

    /// <summary>The first sweeps keep their scores, from which the next mixture learns.</summary>
    private const int SweepsKept = 16;

    private readonly float[][] _values = [.. law.Space.Problem.Observed.Select(_ => Array.Empty<float>())];
    private readonly float[][] _scores = new float[SweepsKept * DrawsPerSweep / Lanes.Width][];
    private double[] _weights = [];

    public int Count => _weights.Length;

    public int Sweeps => Count / DrawsPerSweep;

    /// <summary>The draws whose scores are known.</summary>
    public int Kept => Math.Min(Count, SweepsKept * DrawsPerSweep);

    public ReadOnlySpan<double> Weights => _weights;

    public float[] this[int component] => _values[component];

    public float[] ScoresOf(int draw) => Lanes.Column(_scores[draw / Lanes.Width], draw % Lanes.Width);

    public void ExtendTo(int sweeps)
    {
        int done = Sweeps;
        Array.Resize(ref _weights, sweeps * DrawsPerSweep);
        for (int component = 0; component < _values.Length; component++)
            Array.Resize(ref _values[component], Count);
        int finished = done;
        law.Workers.Report("far-tail runs", finished, sweeps);
        law.For(sweeps - done, (k, lanes) =>
        {
            Sweep(done + k, lanes);
            law.Workers.Report("far-tail runs", Interlocked.Increment(ref finished), sweeps);
        });
    }

    private void Sweep(int sweep, TiltLanes lanes)
    {
        var random = new RandomStream(law.Space.Problem.Draws.Seed, Purpose.Tilting, ((long)round << 32) + sweep);
        double offset = random.NextUniform();
        for (int draw = 0; draw < DrawsPerSweep; draw += Lanes.Width)
        {
            int first = (sweep * DrawsPerSweep) + draw;
            mixture.Draw(
                (draw + offset) / DrawsPerSweep,
                1.0 / DrawsPerSweep,
                lanes,
                ref random,
                _weights.AsSpan(first, Lanes.Width)
            );
            if (sweep < SweepsKept)
                _scores[first / Lanes.Width] = [.. lanes.Scores];
            lanes.Evaluate(_values, first);
        }
    }
}
