using System.Runtime.InteropServices;
using Glmaspu.Numerics;

namespace Glmaspu.Tails;

/// <summary>
/// Subset simulation (Au and Beck 2001) for one component: particles from the null given that the component is above a cut,
/// and the probability of being there. Every particle that leaves goes to a <see cref="WeightedSample"/> of the whole null.
/// </summary>
internal sealed class Population
{
    public const double SurvivingShare = 0.2;

    private const int MovesPerLevel = 5;
    private const int MostRounds = 40;
    private const double WantedAcceptance = 0.35;

    private readonly Chain _chain;
    private readonly int _component,
        _size;
    private readonly float[] _scratch;
    private List<Particle> _particles;
    private float _cut = float.NegativeInfinity;
    private double _moveSize;
    private int _moves,
        _accepted;

    public Population(Chain chain, int component, int size)
    {
        (_chain, _component, _size, _scratch) = (chain, component, size, new float[size]);
        _particles = [.. Enumerable.Range(0, size).Select(_ => chain.Draw())];
        _moveSize = Math.Max(1, 0.6 * chain.Units);
        Sample = new(component, chain.Statistic.Components);
    }

    public WeightedSample Sample { get; }

    public double LogProbability { get; private set; }

    /// <summary>No move found a value above the top one: the statistic is at its largest, or the next step is too rare to find.</summary>
    public bool IsExhausted => _particles.Count == 0;

    private int FewestSurvivors => (int)(0.5 * SurvivingShare * _size);

    /// <summary>Climbs until the value is inside the population, and gives its log tail; or stops at the depth and gives that.</summary>
    public double ClimbTo(float value, double logDepth, CancellationToken cancellation)
    {
        while (!IsExhausted && LogProbability > logDepth)
        {
            int reached = _particles.Count(particle => particle.Statistics[_component] >= value);
            if (reached >= FewestSurvivors)
                return LogProbability + Math.Log((double)reached / _size);
            cancellation.ThrowIfCancellationRequested();
            Advance();
        }
        return LogProbability;
    }

    public void Finish()
    {
        foreach (Particle particle in _particles)
        {
            Sample.Add(particle.Statistics);
            _chain.Release(particle);
        }
        Sample.CloseLevel(_cut, LogProbability, _size);
        _particles.Clear();
    }

    /// <summary>
    /// Cuts at the 80% quantile, with its ties below the cut. Where ties leave few survivors, it goes on looking until it has enough.
    /// The look that ends that search is not counted, which keeps the share unbiased (Haldane 1945).
    /// </summary>
    private void Advance()
    {
        for (int k = 0; k < _size; k++)
            _scratch[k] = _particles[k].Statistics[_component];
        float cut = _chain.Statistic.HighestTie(
            _component,
            OrderStatistics.Largest(_scratch, (int)(SurvivingShare * _size))
        );
        List<Particle> survivors = [];
        int looks = 0;
        for (; looks < _size || (survivors.Count < FewestSurvivors && looks < MostRounds * _size); looks++)
        {
            Particle particle = _particles[looks % _size];
            if (looks >= _size)
                Mix(particle);
            if (particle.Statistics[_component] <= cut)
                Sample.Add(particle.Statistics);
            else if (looks < _size || survivors.Count < FewestSurvivors - 1)
                survivors.Add(_chain.Copy(particle));
            else
                break;
        }
        Sample.CloseLevel(_cut, LogProbability, looks);
        _particles.ForEach(_chain.Release);
        _particles = [];
        if (survivors.Count == 0)
            return;
        LogProbability += Math.Log((double)survivors.Count / looks);
        _cut = cut;
        Refill(survivors);
    }

    /// <summary>Each survivor starts a chain and leaves a particle every few moves, which separates them more than copying would.</summary>
    private void Refill(List<Particle> survivors)
    {
        _chain.Shuffle(CollectionsMarshal.AsSpan(survivors));
        (_moves, _accepted) = (0, 0);
        for (int k = 0; k < survivors.Count; k++)
        {
            int children = (_size / survivors.Count) + (k < _size % survivors.Count ? 1 : 0);
            for (int child = 0; child < children; child++)
            {
                _particles.Add(child == 0 ? survivors[k] : _chain.Copy(_particles[^1]));
                Mix(_particles[^1]);
            }
            if (children == 0)
                _chain.Release(survivors[k]);
        }
        _moveSize = Math.Clamp(
            _moveSize * Math.Exp(3 * (((double)_accepted / _moves) - WantedAcceptance)),
            1,
            _chain.Units
        );
    }

    private void Mix(Particle particle)
    {
        for (int move = 0; move < MovesPerLevel; move++, _moves++)
            _accepted += _chain.Move(particle, _moveSize, _component, _cut) ? 1 : 0;
    }
}
