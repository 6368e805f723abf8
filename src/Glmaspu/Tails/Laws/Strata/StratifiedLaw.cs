using Glmaspu.Numerics;
using Glmaspu.Scores;

namespace Glmaspu.Tails;

/// <summary>e = y* − μ for binary outcomes or counts, where each stratum keeps its total and the other subjects are independent.</summary>
internal sealed class StratifiedLaw : MovableLaw
{
    private readonly double[] _mean;
    private readonly Stratum[] _strata;

    /// <summary>Everyone as if independent. The members' outcomes are then replaced.</summary>
    private readonly MovableLaw _apart;

    /// <summary>The same, with every member at its stratum's usual outcome.</summary>
    private readonly MovableLaw _start;

    /// <param name="independent">Gives the law of independent outcomes with some means. Its choices must be the outcomes.</param>
    /// <param name="mean">Each subject's mean, given the strata's totals.</param>
    /// <param name="strata">No two share a subject.</param>
    public StratifiedLaw(Func<double[], MovableLaw> independent, double[] mean, IEnumerable<Stratum> strata)
        : this(independent(mean), independent, mean, [.. strata.Where(stratum => stratum.Steps > 0)]) { }

    private StratifiedLaw(MovableLaw apart, Func<double[], MovableLaw> independent, double[] mean, Stratum[] strata)
        : base(mean.Length, apart.Centre)
    {
        double[] atStart = [.. mean];
        foreach (Stratum stratum in strata)
            Array.ForEach(stratum.Members, i => atStart[i] = stratum.Usual);
        (_mean, _strata, _apart, _start) = (mean, strata, apart, independent(atStart));
        Tied = [.. strata.SelectMany(stratum => stratum.Members)];
    }

    public override IReadOnlyList<int> Tied { get; }

    public override void Fill(DrawBlock block, long seed, long firstDraw)
    {
        _start.Fill(block, seed, firstDraw);
        foreach (int i in Centre is null ? Tied : [])
            Lanes.Row(block.Values.Span, i).Fill((float)-_mean[i]);
        Span<RandomStream> streams = stackalloc RandomStream[DrawBlock.Width];
        RandomStream.Start(streams, seed, Purpose.Strata, firstDraw);
        foreach (Stratum stratum in _strata)
        {
            var places = new int[stratum.Steps];
            for (int draw = 0; draw < DrawBlock.Width; draw++)
            {
                stratum.Draw(places, ref streams[draw]);
                foreach (int place in places)
                    block.Step(stratum.Members[place], draw);
            }
        }
    }

    public override NullLaw Independent(int[] subjects) => _apart.Independent(subjects);

    public override ISubjectMoves Moves(int[] subjects) => new Exchanges(_apart.Moves(subjects), Among(subjects));

    public override RowSampler Sampler(int[] subjects) =>
        subjects.Length == 0 || _strata.Length == 0
            ? _apart.Sampler(subjects)
            : new StratifiedRows((TiltedRowSampler)_apart.Sampler(subjects), Among(subjects));

    public override LawShape? Shape() => _apart.Shape();

    private PlacedStratum[] Among(int[] subjects) =>
        Array.ConvertAll(_strata, stratum => new PlacedStratum(
            stratum,
            Array.ConvertAll(stratum.Members, i => Array.BinarySearch(subjects, i)),
            Array.ConvertAll(stratum.Members, i => _mean[i])
        ));
}

/// <summary>A stratum within a list of subjects.</summary>
/// <param name="Law">The stratum.</param>
/// <param name="Rows">Its members' places in the list.</param>
/// <param name="Means">Their means.</param>
internal sealed record PlacedStratum(Stratum Law, int[] Rows, double[] Means);
