using System.Numerics.Tensors;
using Glmaspu.Numerics;

namespace Glmaspu.Tails;

/// <summary>A block of draws from a <see cref="CompactNull"/>, on their way to statistics. One for each thread.</summary>
internal sealed class CompactBlock
{
    private const int Width = Lanes.Width;

    private readonly CompactNull _law;
    private readonly ScoreSpace _space;
    private readonly float[] _tile,
        _restFactors,
        _normalSquares;
    private readonly float[][] _scales;
    private readonly double[] _statisticSums;

    public CompactBlock(CompactNull law)
    {
        (_law, _space) = (law, law.Space);
        Sums = Lanes.New(law.Exact.Sums);
        Squares = Lanes.New(_space.Parts);
        Normals = Lanes.New(law.Rest.Normals);
        RestScores = Lanes.New(law.Rest.Factor.Rows);
        _tile = Lanes.New(_space.Views.Max(view => view.Rows));
        (_restFactors, _normalSquares) = (Lanes.New(1), Lanes.New(1));
        _scales = [.. Enumerable.Range(0, _space.Parts).Select(_ => Lanes.New(1))];
        _statisticSums = new double[_space.Problem.SumCount * Width];
    }

    /// <summary>The exact rows' sums, which begin with their share of the scores.</summary>
    public float[] Sums { get; }

    /// <summary>Each part's Σe² over them.</summary>
    public float[] Squares { get; }

    /// <summary>z, and the normals that follow it.</summary>
    public float[] Normals { get; }

    /// <summary>Gz.</summary>
    public float[] RestScores { get; }

    /// <summary>z alone.</summary>
    public Span<float> Z => Lanes.Rows(Normals, 0, _law.Rest.Rank);

    public void Clear()
    {
        Array.Clear(Sums);
        Array.Clear(Squares);
        Array.Clear(RestScores);
    }

    /// <summary>Takes in a slab of the exact rows' e.</summary>
    public void Add(SubjectRows.Slab slab, ReadOnlySpan<float> e)
    {
        _law.Exact.Collect(slab, e, Sums);
        for (int part = 0; part < _space.Parts && _law.CountsSquares; part++)
            Lanes.AddProducts(e[(part * Width)..], e[(part * Width)..], Lanes.Row(Squares, part), _space.Parts);
    }

    /// <summary>Joins the exact rows' scores and the rest's, rescales them, and stores each component's lanes from <paramref name="first"/> on.</summary>
    /// <param name="values">Receives the statistics.</param>
    /// <param name="first">The first draw's place there.</param>
    /// <param name="stretch">What the scores are multiplied by beyond their rescaling.</param>
    public void Evaluate(float[][] values, int first, double stretch = 1)
    {
        Array.Clear(_normalSquares);
        Lanes.AddProducts(Z, Z, _normalSquares);
        for (int part = 0; part < _space.Parts; part++)
            Join(part, stretch);

        TailProblem problem = _space.Problem;
        int perView = problem.Statistic.Sums.Count * Width;
        Array.Clear(_statisticSums);
        foreach ((int view, SparseLaneMatrix map) in _space.Views.Index())
        {
            Span<float> tile = Lanes.Rows(_tile, 0, map.Rows);
            tile.Clear();
            map.AddProduct(Sums, tile);
            ScoreKernel.OfThisThread.AccumulateScores(
                tile,
                _scales[_space.PartOfView[view]],
                problem.Parts[view].Sums,
                _statisticSums.AsSpan(view * perView, perView)
            );
        }
        problem.EvaluateBlock(_statisticSums, perView, [], values, first);
    }

    /// <summary>The scores as the law draws them, before the rest is put on its sphere.</summary>
    public void CopyRawScores(Span<float> scores) =>
        TensorPrimitives.Add(Sums.AsSpan(0, scores.Length), RestScores.AsSpan(0, scores.Length), scores);

    private void Join(int part, double stretch)
    {
        NormalRest rest = _law.Rest;
        Span<float> ofSphere = Lanes.Row(Normals, rest.Rank);
        Span<float> ofNorm = Lanes.Row(Normals, rest.Rank + 1 + part);
        Span<float> normShifts = Lanes.Row(RestScores, _space.Size + part);
        Span<float> squares = Lanes.Row(Squares, part);
        for (int lane = 0; lane < Width; lane++)
        {
            (double factor, double norm) = rest.Finish(
                part,
                _normalSquares[lane],
                ofSphere[lane],
                normShifts[lane],
                ofNorm[lane]
            );
            _restFactors[lane] = (float)factor;
            _scales[part][lane] = (float)(stretch * _law.ScaleFor(part, norm + squares[lane]));
        }
        int count = _space.Columns.Length;
        Lanes.AddScaled(
            Lanes.Rows(RestScores, part * count, count),
            _restFactors,
            Lanes.Rows(Sums, part * count, count)
        );
    }
}
