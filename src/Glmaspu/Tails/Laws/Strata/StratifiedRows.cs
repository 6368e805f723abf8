using Glmaspu.Numerics;

namespace Glmaspu.Tails;

/// <summary>Rows of a <see cref="StratifiedLaw"/>. A stratum may span slabs, so all the members' lanes are made before the first slab.</summary>
internal sealed class StratifiedRows : TiltedRowSampler
{
    private const int Width = Lanes.Width;

    private readonly TiltedRowSampler _apart;
    private readonly PlacedStratum[] _strata;

    /// <summary>Copies to shift, made when first tilted: most sets need only plain draws.</summary>
    private readonly Stratum?[] _tilted;

    /// <summary>The members' rows, ascending. The lanes below have a row for each.</summary>
    private readonly int[] _rows;
    private readonly int[][] _slots;
    private readonly float[] _values;
    private readonly float[] _logs;
    private readonly float[] _variances;

    private readonly int[] _places;
    private readonly double[] _eta;
    private readonly double[] _means;
    private (float[] Units, float[] Scales) _tilts = ([], []);
    private RandomStream _random;

    /// <param name="apart">Serves the rows outside the strata.</param>
    /// <param name="strata">The strata.</param>
    public StratifiedRows(TiltedRowSampler apart, PlacedStratum[] strata)
    {
        (_apart, _strata, _tilted) = (apart, strata, new Stratum?[strata.Length]);
        _rows = [.. strata.SelectMany(stratum => stratum.Rows).Order()];
        _slots = Array.ConvertAll(strata, stratum =>
            Array.ConvertAll(stratum.Rows, row => Array.BinarySearch(_rows, row))
        );
        (_values, _logs, _variances) = (Lanes.New(_rows.Length), Lanes.New(_rows.Length), Lanes.New(_rows.Length));
        int largest = strata.Max(stratum => stratum.Rows.Length);
        (_places, _eta, _means) = (
            new int[strata.Max(stratum => stratum.Law.Steps)],
            new double[largest],
            new double[largest]
        );
    }

    public override void Begin(long seed)
    {
        _apart.Begin(seed);
        _random = new(seed, Purpose.Strata, 0);
    }

    public override void Foresee(float[] unitTilts, float[] scales) => _tilts = (unitTilts, scales);

    public override void Draw(int first, Span<float> e)
    {
        if (first == 0)
            DrawMembers(tilted: false);
        _apart.Draw(first, e);
        Replace(first, _values, e);
    }

    public override void Draw(int first, ReadOnlySpan<float> tilts, Span<float> e)
    {
        if (first == 0)
            DrawMembers(tilted: true);
        _apart.Draw(first, tilts, e);
        Replace(first, _values, e);
    }

    public override void Expect(
        int first,
        ReadOnlySpan<float> tilts,
        Span<float> logs,
        Span<float> means,
        Span<float> variances
    )
    {
        for (int stratum = 0; first == 0 && stratum < _strata.Length; stratum++)
        {
            for (int lane = 0; lane < Width; lane++)
                ExpectMembers(stratum, lane);
        }
        _apart.Expect(first, tilts, logs, means, variances);
        Replace(first, _logs, logs);
        Replace(first, _values, means);
        Replace(first, _variances, variances);
    }

    private void DrawMembers(bool tilted)
    {
        for (int stratum = 0; stratum < _strata.Length; stratum++)
        {
            ((Stratum law, _, double[] means), int[] slots) = (_strata[stratum], _slots[stratum]);
            for (int place = 0; place < slots.Length; place++)
                Lanes.Row(_values, slots[place]).Fill((float)(law.Usual - means[place]));
            for (int lane = 0; lane < Width; lane++)
            {
                (tilted ? Tilted(stratum, lane) : law).Draw(_places, ref _random);
                foreach (int place in _places.AsSpan(0, law.Steps))
                    _values[(slots[place] * Width) + lane] += law.Direction;
            }
        }
    }

    /// <summary>The log and the means are exact. The variances only guide the search for tilts, and are Hájek's approximation.</summary>
    private void ExpectMembers(int stratum, int lane)
    {
        ((Stratum law, int[] rows, double[] means), int[] slots) = (_strata[stratum], _slots[stratum]);
        Stratum tilted = Tilted(stratum, lane);
        tilted.Expect(_means);
        double log = tilted.LogNormalizer - law.LogNormalizer;
        (double total, double sum, double squares) = (0, 0, 0);
        for (int place = 0; place < rows.Length; place++)
        {
            (double unit, int at) = (_tilts.Units[(rows[place] * Width) + lane], (slots[place] * Width) + lane);
            double variance = _means[place] * (1 - (_means[place] / law.LargestOutcome));
            (_values[at], _variances[at]) = ((float)(_means[place] - means[place]), (float)variance);
            log -= (_eta[place] - law.Eta[place]) * means[place];
            (total, sum, squares) = (total + variance, sum + (variance * unit), squares + (variance * unit * unit));
        }
        _logs[(slots[0] * Width) + lane] = (float)log;

        // The part of a tilt that all the members share moves nothing.
        float share = total * squares > 0 ? (float)Math.Max(0, 1 - (sum * sum / (total * squares))) : 1;
        foreach (int slot in slots)
            _variances[(slot * Width) + lane] *= share;
    }

    private Stratum Tilted(int stratum, int lane)
    {
        (Stratum law, int[] rows, _) = _strata[stratum];
        for (int place = 0; place < rows.Length; place++)
            _eta[place] = law.Eta[place] + (_tilts.Units[(rows[place] * Width) + lane] * _tilts.Scales[lane]);
        Stratum tilted = _tilted[stratum] ??= law.Copy();
        tilted.Shift(_eta.AsSpan(0, rows.Length));
        return tilted;
    }

    private void Replace(int first, float[] ofMembers, Span<float> slab)
    {
        int found = Array.BinarySearch(_rows, first);
        for (int slot = found < 0 ? ~found : found; slot < _rows.Length; slot++)
        {
            if (_rows[slot] - first >= slab.Length / Width)
                return;
            Lanes.Row(ofMembers, slot).CopyTo(Lanes.Row(slab, _rows[slot] - first));
        }
    }
}
