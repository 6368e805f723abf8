using Glmaspu.Numerics;

namespace Glmaspu.Genetics;

/// <summary>Prunes variants as they stream by in order of position, holding only one window of calls.</summary>
/// <remarks>
/// Of two variants in a window whose r² is above the limit, the one with the lower minor allele frequency goes, or else the later.
/// The order of the pairs changes how many are kept, so it is PLINK's: sweeps in which each variant settles at most one pair.
/// </remarks>
internal sealed class LdPruner(LdPruning settings)
{
    private readonly List<Candidate> _window = [];
    private string? _chromosome;
    private int _seen,
        _windowStart;

    /// <summary>The variants pruned so far; complete after <see cref="Finish"/>.</summary>
    public HashSet<int> Removed { get; } = [];

    public void Add(int variant, string chromosome, double minorFrequency, CompactColumn dosages)
    {
        if (chromosome != _chromosome)
        {
            Finish();
            _window.Clear();
            (_chromosome, _seen, _windowStart) = (chromosome, 0, 0);
        }
        _window.Add(new Candidate(variant, _seen++, minorFrequency, new PackedCalls(dosages)));
        if (_seen - _windowStart < settings.Window)
            return;
        Finish();
        _windowStart += settings.Step;
        _window.RemoveAll(candidate => candidate.Place < _windowStart);
    }

    /// <summary>Prunes the current window.</summary>
    public void Finish()
    {
        do
        {
            for (int i = 0; i < _window.Count; i++)
                SettleNextPair(i);
        } while (_window.RemoveAll(candidate => candidate.IsRemoved) > 0);
    }

    /// <summary>Compares a variant with the later ones that it has not met, up to the first that is too alike.</summary>
    private void SettleNextPair(int i)
    {
        Candidate first = _window[i];
        if (first.IsRemoved || first.MetUpTo >= _window[^1].Place)
            return;
        for (int j = i + 1; j < _window.Count; j++)
        {
            Candidate second = _window[j];
            if (second.Place <= first.MetUpTo || second.IsRemoved)
                continue;
            first.MetUpTo = second.Place;
            if (first.Calls.RSquared(second.Calls) <= settings.R2)
                continue;
            Candidate loser = first.MinorFrequency < second.MinorFrequency * (1 - 1e-9) ? first : second;
            loser.IsRemoved = true;
            Removed.Add(loser.Variant);
            return;
        }
    }

    private sealed record Candidate(int Variant, int Place, double MinorFrequency, PackedCalls Calls)
    {
        public int MetUpTo { get; set; } = Place;

        public bool IsRemoved { get; set; }
    }
}
