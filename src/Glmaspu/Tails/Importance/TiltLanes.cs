using System.Buffers;
using System.Numerics.Tensors;
using Glmaspu.Numerics;

namespace Glmaspu.Tails;

/// <summary>A <see cref="CompactNull"/> under a ray for each lane: its moments there, and draws from it. One for each thread.</summary>
internal sealed class TiltLanes : IDisposable
{
    private const int Width = Lanes.Width;

    private static readonly float[] Ones = [.. Enumerable.Repeat(1f, RowSampler.SlabRows * Width)];

    private readonly CompactNull _law;
    private readonly BentRows? _bent;
    private readonly TiltedRowSampler? _sampler;
    private readonly CompactBlock _block;

    /// <summary>At a scale of 1: the directions, each exact row's tilt, the shift of z, what that adds to Gz, and its squared length.</summary>
    private readonly float[] _weights,
        _tilts,
        _shift,
        _restShift,
        _restVariance;

    /// <summary>The rays' <see cref="Bend.Third"/> and <see cref="Bend.Fourth"/>.</summary>
    private readonly float[] _third,
        _fourth;
    private readonly float[] _scoreVariances;
    private readonly Bend?[] _bends = new Bend?[Width];

    public TiltLanes(CompactNull law, BentRows? bent)
    {
        (_law, _bent, _block) = (law, bent, new(law));
        _sampler = law.Space.Law.Sampler(law.Exact.Rows) as TiltedRowSampler;
        (_weights, Scores) = (Lanes.New(law.Exact.Sums), Lanes.New(Size));
        _tilts = ArrayPool<float>.Shared.Rent(law.Exact.Rows.Length * Width);
        (_shift, _restShift, _restVariance) = (Lanes.New(law.Rest.Rank), Lanes.New(law.Rest.Factor.Rows), Lanes.New(1));
        (_third, _fourth) = (Lanes.New(bent is null ? 0 : Size), Lanes.New(bent is null ? 0 : Size));
        _scoreVariances =
        [
            .. Enumerable.Range(0, Size).Select(score => TensorPrimitives.SumOfSquares<float>(law.Rest.Factor[score])),
        ];
    }

    /// <summary>The scale at which some exact row's tilt reaches its limit.</summary>
    public float[] LargestScales { get; } = new float[Width];

    /// <summary>K, after <see cref="Expect"/>.</summary>
    public double[] LogNormalizers { get; } = new double[Width];

    /// <summary>The tilted variance of d·U, after <see cref="Expect"/>.</summary>
    public double[] Curvatures { get; } = new double[Width];

    /// <summary>U as the tilts weigh it: its mean after <see cref="Expect"/>, or a draw.</summary>
    public float[] Scores { get; }

    private int Size => _law.Space.Size;

    /// <summary>Whether the law's exact rows can be tilted.</summary>
    public static bool Serves(ScoreSpace space, DrawPlan plan) =>
        plan.Exact.Length == 0 || space.Law.Sampler([]) is TiltedRowSampler;

    /// <summary>Gives each lane its ray. The lanes left over get none. Without bends, it serves only <see cref="Covary"/>.</summary>
    public void Load(ReadOnlySpan<Ray> rays, bool bends = true)
    {
        Array.Clear(_weights);
        for (int lane = 0; lane < rays.Length; lane++)
        {
            for (int k = 0; k < rays[lane].Scores.Length; k++)
                _weights[(rays[lane].Scores[k] * Width) + lane] = rays[lane].Weights[k];
        }
        LoadRest();
        _law.FromScores(_weights);
        Array.Clear(LargestScales);
        foreach (SubjectRows.Slab slab in _law.Exact.Slabs)
        {
            _law.Exact.Spread(slab, _weights, UnitTilts(slab));
            Lanes.KeepLargest(UnitTilts(slab), LargestScales);
        }
        TensorPrimitives.Divide(TiltedRowSampler.LargestTilt, LargestScales, LargestScales);
        if (_bent is not null && bends)
            LoadBends(_bent, rays);
    }

    /// <summary>Finds the moments at these scales.</summary>
    public void Expect(float[] scales)
    {
        _block.Clear();
        for (int lane = 0; lane < Width; lane++)
        {
            double scale = scales[lane];
            LogNormalizers[lane] = (scale * scale * _restVariance[lane] / 2) + (_bends[lane]?.Series(scale, 0) ?? 0);
            Curvatures[lane] = RestCurvature(lane, scale);
        }
        ExpectRows(scales);
        Array.Clear(_block.Normals);
        ShiftRest(scales, new float[Width]);
    }

    /// <summary>Draws at these scales.</summary>
    public void Draw(float[] scales, ref RandomStream random)
    {
        _block.Clear();
        _sampler?.Begin(random.NextSeed());
        _sampler?.Foresee(_tilts, scales);
        using var tilts = new SlabBuffer();
        using var e = new SlabBuffer();
        foreach (SubjectRows.Slab slab in _law.Exact.Slabs)
        {
            Lanes.Scale(UnitTilts(slab), scales, tilts.For(slab));
            _sampler!.Draw(slab.First, tilts.For(slab), e.For(slab));
            _block.Add(slab, e.For(slab));
        }
        Lanes.FillNormal(_block.Normals, random.NextSeed());
        _law.Rest.Factor.AddProduct(_block.Z, _block.RestScores);
        var noiseAlong = new float[Width];
        if (_bent is not null)
        {
            Lanes.AddProducts(_block.Z, _shift, noiseAlong);
            Skew(_bent.Skews);
        }
        ShiftRest(scales, noiseAlong);
    }

    /// <summary>Stores the statistics of the last means or draws.</summary>
    public void Evaluate(float[][] values, int first, double stretch = 1) => _block.Evaluate(values, first, stretch);

    /// <summary>What a drawn lane's weight is multiplied by.</summary>
    public double Correction(int lane) => _sampler?.Correction(lane) ?? 1;

    /// <summary>Fills <see cref="Scores"/> with Vd, for the untilted covariance V.</summary>
    public void Covary()
    {
        _block.Clear();
        _sampler?.Foresee(_tilts, Lanes.New(1));
        using var zeros = new SlabBuffer();
        using var unused = new SlabBuffer();
        using var e = new SlabBuffer();
        foreach (SubjectRows.Slab slab in _law.Exact.Slabs)
        {
            zeros.For(slab).Clear();
            _sampler!.Expect(slab.First, zeros.For(slab), unused.For(slab), unused.For(slab), e.For(slab));
            TensorPrimitives.Multiply(e.For(slab), UnitTilts(slab), e.For(slab));
            _block.Add(slab, e.For(slab));
        }
        _law.ToScores(_block.Sums);
        _restShift.CopyTo(_block.RestScores, 0);
        _block.CopyRawScores(Scores);
    }

    public void Dispose() => ArrayPool<float>.Shared.Return(_tilts);

    private Span<float> UnitTilts(SubjectRows.Slab slab) => Lanes.Rows(_tilts, slab.First, slab.Count);

    private double RestCurvature(int lane, double scale) =>
        Math.Max(0.1 * _restVariance[lane], _restVariance[lane] + (_bends[lane]?.Series(scale, 2) ?? 0));

    private void LoadRest()
    {
        Array.Clear(_shift);
        // G's last rows are the norms', which no ray weighs.
        Array.Clear(_restShift);
        _weights.AsSpan(0, Size * Width).CopyTo(_restShift);
        _law.Rest.Factor.AddTransposedProduct(_restShift, _shift);
        Array.Clear(_restShift);
        _law.Rest.Factor.AddProduct(_shift, _restShift);
        Array.Clear(_restVariance);
        Lanes.AddProducts(_shift, _shift, _restVariance);
    }

    private void LoadBends(BentRows bent, ReadOnlySpan<Ray> rays)
    {
        Bend[]? measured = null;
        Array.Clear(_bends);
        for (int lane = 0; lane < rays.Length; lane++)
        {
            Bend bend = _bends[lane] = rays[lane].Bend ??= (measured ??= bent.Measure(_weights, rays.Length))[lane];
            for (int score = 0; score < Size; score++)
                (_third[(score * Width) + lane], _fourth[(score * Width) + lane]) = (
                    bend.Third[score],
                    bend.Fourth[score]
                );
        }
    }

    private void ExpectRows(float[] scales)
    {
        using var tilts = new SlabBuffer();
        using var logs = new SlabBuffer();
        using var means = new SlabBuffer();
        using var variances = new SlabBuffer();
        Span<float> sums = stackalloc float[2 * Width];
        _sampler?.Foresee(_tilts, scales);
        foreach (SubjectRows.Slab slab in _law.Exact.Slabs)
        {
            Lanes.Scale(UnitTilts(slab), scales, tilts.For(slab));
            _sampler!.Expect(slab.First, tilts.For(slab), logs.For(slab), means.For(slab), variances.For(slab));
            _block.Add(slab, means.For(slab));
            if (_law.CountsSquares)
                Lanes.AddProducts(variances.For(slab), Ones, _block.Squares);

            sums.Clear();
            Lanes.AddProducts(logs.For(slab), Ones, sums[..Width]);
            TensorPrimitives.Multiply(variances.For(slab), UnitTilts(slab), variances.For(slab));
            Lanes.AddProducts(variances.For(slab), UnitTilts(slab), sums[Width..]);
            for (int lane = 0; lane < Width; lane++)
            {
                LogNormalizers[lane] += sums[lane];
                Curvatures[lane] += sums[Width + lane];
            }
        }
    }

    /// <summary>Cornish and Fisher's term. It hardly moves one score, but over thousands it shifts ΣU³.</summary>
    private void Skew(float[] skews)
    {
        for (int score = 0; score < skews.Length; score++)
        {
            foreach (ref float noise in Lanes.Row(_block.RestScores, score))
                noise += skews[score] / 6 * ((noise * noise) - _scoreVariances[score]);
        }
    }

    /// <summary>Moves the rest from its noise to its tilted law, and fills <see cref="Scores"/>.</summary>
    private void ShiftRest(float[] scales, float[] noiseAlong)
    {
        _law.ToScores(_block.Sums);
        Lanes.AddScaled(_shift, scales, _block.Z);
        Lanes.AddScaled(_restShift, scales, _block.RestScores);
        if (_bent is not null)
            AddBends(scales, noiseAlong);
        _block.CopyRawScores(Scores);
    }

    /// <summary>
    /// The mean is K′, and the noise along the ray is redone to have the covariance K″d with every score. Both are
    /// combinations of Vd and the two bends; the orders above the fourth are put along Vd.
    /// </summary>
    private void AddBends(float[] scales, float[] noiseAlong)
    {
        (float[] ofShift, float[] ofThird, float[] ofFourth) = (new float[Width], new float[Width], new float[Width]);
        for (int lane = 0; lane < Width; lane++)
        {
            (double scale, double variance) = (scales[lane], _restVariance[lane]);
            if (_bends[lane] is not { } bend || variance < 1e-12)
                continue;
            double normal = noiseAlong[lane] / Math.Sqrt(variance);
            double noise = normal / Math.Sqrt(RestCurvature(lane, scale));
            double higher = (bend.Series(scale, 1, lowest: 5) + (noise * bend.Series(scale, 2, lowest: 5))) / variance;
            ofShift[lane] = (float)(higher + noise - (normal / Math.Sqrt(variance)));
            ofThird[lane] = (float)(scale * ((scale / 2) + noise));
            ofFourth[lane] = (float)(scale * scale * ((scale / 6) + (noise / 2)));
            // Σe² grows by s² Σκ₄t² / 2. Half of that is undone by its own noise, which the rest's sphere leaves out.
            _block.Squares[lane] += (float)(scale * scale * bend.Squares / 4);
        }
        Lanes.AddScaled(Lanes.Rows(_restShift, 0, Size), ofShift, _block.RestScores);
        Lanes.AddScaled(_third, ofThird, _block.RestScores);
        Lanes.AddScaled(_fourth, ofFourth, _block.RestScores);
    }
}
