namespace Glmaspu.Genetics;

/// <summary>Prunes variants as they stream by in order of position, holding only one window of calls.</summary>
/// <remarks>Of two variants in a window whose r² is above the limit, the one with the lower minor allele frequency goes, or else the later.</remarks>
internal sealed class LdPruner(LdPruning settings)
{
    private readonly List<Candidate> _window = [];
    private int _chromosome = -1, _seen, _windowStart, _compared;

    /// <summary>The variants pruned so far; complete after <see cref="Finish"/>.</summary>
    public HashSet<int> Removed { get; } = [];

    public void Add(int variant, int chromosome, double minorFrequency, ReadOnlySpan<double> dosages)
    {
        if (chromosome != _chromosome)
        {
            Finish();
            _window.Clear();
            (_chromosome, _seen, _windowStart, _compared) = (chromosome, 0, 0, 0);
        }
        _window.Add(new Candidate(variant, _seen++, minorFrequency, new PackedCalls(dosages)));
        if (_seen - _windowStart < settings.Window)
            return;
        Finish();
        _windowStart += settings.Step;
        _window.RemoveAll(candidate => candidate.Place < _windowStart);
    }

    /// <summary>Prunes the current window. Pairs that an earlier window held are not compared again.</summary>
    public void Finish()
    {
        for (int i = 0; i < _window.Count; i++)
        {
            Candidate first = _window[i];
            for (int j = i + 1; j < _window.Count && !first.IsRemoved; j++)
            {
                Candidate second = _window[j];
                if (second.Place < _compared || second.IsRemoved || first.Calls.RSquared(second.Calls) <= settings.R2)
                    continue;
                Candidate loser = first.MinorFrequency < second.MinorFrequency * (1 - 1e-9) ? first : second;
                loser.IsRemoved = true;
                Removed.Add(loser.Variant);
            }
        }
        _window.RemoveAll(candidate => candidate.IsRemoved);
        _compared = _seen;
    }

    private sealed record Candidate(int Variant, int Place, double MinorFrequency, PackedCalls Calls)
    {
        public bool IsRemoved { get; set; }
    }
}
