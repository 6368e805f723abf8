using Glmaspu.Numerics;

namespace Glmaspu.Tails;

/// <summary>Draws particles from the null and moves them without leaving a level. One for each thread.</summary>
/// <param name="problem">The statistics.</param>
/// <param name="moves">Redraws the subjects who come first among a particle's choices.</param>
/// <param name="subjects">How many those are.</param>
/// <param name="units">The number of choices.</param>
/// <param name="stateLength">The length of a particle's state.</param>
internal abstract class Chain(TailProblem problem, ISubjectMoves moves, int subjects, int units, int stateLength)
{
    private readonly Stack<Particle> _spare = [];
    private RandomStream _random;

    /// <summary>The particle whose choices the moves last saw.</summary>
    private Particle? _attended;

    /// <summary>The parts of a particle that can be redrawn alone.</summary>
    public int Units { get; } = units;

    public ScoreStatistic Statistic => problem.Statistic;

    public long BytesPerParticle => (4L * Units) + (8L * stateLength) + 200;

    protected ref RandomStream Random => ref _random;

    protected ISubjectMoves Moves { get; } = moves;

    protected MoveLog Log { get; } = new((4 * units) + 8);

    /// <summary>Holds the state and statistics of a move until it is accepted.</summary>
    protected Particle Proposal { get; } = new(0, stateLength, problem.Statistic.Components);

    /// <summary>Begins a run, with its own random numbers.</summary>
    public virtual void Begin(long run, CancellationToken cancellation) =>
        _random = new(problem.Draws.Seed, Purpose.Splitting, run);

    public Particle Draw()
    {
        Particle particle = Rent();
        Draw(particle);
        return particle;
    }

    public Particle Copy(Particle original)
    {
        Particle copy = Rent();
        copy.CopyFrom(original);
        return copy;
    }

    public void Release(Particle particle) => _spare.Push(particle);

    public void Shuffle(Span<Particle> particles) => _random.Shuffle(particles);

    /// <summary>Redraws about <paramref name="size"/> units, and keeps the result if the component stays above the cut.</summary>
    public bool Move(Particle particle, double size, int component, float cut)
    {
        // Sizes vary so that no one scale has to suit both the common and the rare variables.
        int count = 1 + (int)(2 * (size - 0.5) * _random.NextUniform());
        int others =
            Units == subjects ? 0 : (int)(((double)count * (Units - subjects) / Units) + _random.NextUniform());
        Span<int> own = particle.Choices.AsSpan(0, subjects);
        if (particle != _attended)
            Moves.Attend(own);
        _attended = particle;

        Log.Count = 0;
        if (count > others)
            Moves.Redraw(own, count - others, ref _random, Log);
        if (others == 0 && Log.Count == 0)
            return true;
        Propose(particle, others);
        if (Proposal.Statistics[component] > cut)
        {
            (particle.State, Proposal.State) = (Proposal.State, particle.State);
            (particle.Statistics, Proposal.Statistics) = (Proposal.Statistics, particle.Statistics);
            return true;
        }
        Undo(particle.Choices);
        return false;
    }

    /// <summary>Gives a particle new choices, with their state and statistics.</summary>
    protected abstract void Draw(Particle particle);

    /// <summary>Redraws so many of the units after the subjects, logs their old choices, and fills the <see cref="Proposal"/>.</summary>
    protected abstract void Propose(Particle particle, int others);

    private void Undo(int[] choices)
    {
        (int[] changed, int[] old) = (Log.Subjects, Log.OldChoices);
        for (int k = Log.Count - 1; k >= 0; k--)
            choices[changed[k]] = old[k];
        Moves.Attend(choices.AsSpan(0, subjects), changed.AsSpan(0, Log.Count));
    }

    private Particle Rent()
    {
        _attended = null;
        return _spare.TryPop(out Particle? particle) ? particle : new(Units, stateLength, problem.Statistic.Components);
    }
}
