using System.Numerics;
using System.Runtime.CompilerServices;
using Glmaspu.Numerics;
using Glmaspu.Scores;

namespace Glmaspu.Tails;

/// <summary>Subjects too many to draw one by one, and too skewed for one normal law to reach the far tail.</summary>
/// <remarks>
/// Under a tilt, their sum is normal about its tilted mean, as in a saddlepoint approximation. The skewness then enters
/// through K and the mean, which follow from the subjects' cumulants, and a draw still costs nothing for each of them.
/// </remarks>
internal sealed class BentRows
{
    /// <summary>A random sample of this many gives the skewness of a common variant to 3% or better, and weights make it up to all.</summary>
    private const int MostSampled = 1 << 15;
    private const double MostEntries = 24e6;

    private readonly CompactNull _law;
    private readonly SubjectRows _rows;

    /// <summary>[order][row], times the subjects that the row stands for.</summary>
    private readonly float[][] _cumulants;

    public BentRows(CompactNull law, Smoothness smoothness, DrawPlan plan)
    {
        (_law, ScoreSpace space) = (law, law.Space);
        int n = space.Model.Subjects;
        double perSubject = SubjectRows.ExpectedEntries(space, n, []) / n;
        double share = plan.BendsEveryone ? Math.Min(1, Math.Min(MostSampled, MostEntries / perSubject) / n) : 0;

        var weights = new float[n];
        var random = new RandomStream(space.Problem.Draws.Seed, Purpose.Tilting, -1);
        for (int i = 0; i < n && share > 0; i++)
            weights[i] = random.NextUniform() < share ? (float)(1 / share) : 0;
        int[] rare = [.. plan.Bent.Where(column => space.Summary.Facts[space.Columns[column]].IsSparse)];
        int[] carriers = smoothness.CarriersOf(rare);
        foreach (int subject in plan.BendsEveryone && carriers.Length * perSubject > MostEntries ? [] : carriers)
            weights[subject] = 1;
        foreach (int subject in plan.Exact)
            weights[subject] = 0;

        int[] subjects = [.. Enumerable.Range(0, n).Where(i => weights[i] > 0)];
        _rows = new(space, subjects);
        _cumulants =
        [
            .. space.Shape.Cumulants.Select(
                (own, order) => order < 3 ? [] : Array.ConvertAll(subjects, i => (float)(weights[i] * own[i]))
            ),
        ];
        Skews = new float[space.Size];
        foreach (int score in plan.Smooth)
            Skews[score] = (float)(space.Moments[score].Powers.Third / Math.Pow(space.Deviations[score], 3));
    }

    /// <summary>Each score's skewness; 0 if its carriers are drawn one by one.</summary>
    public float[] Skews { get; }

    /// <summary>The bend of each lane's direction, given as for <see cref="SubjectRows.Spread"/>.</summary>
    public Bend[] Measure(ReadOnlySpan<float> weights, int lanes)
    {
        float[] third = Lanes.New(_rows.Sums);
        float[] fourth = Lanes.New(_rows.Sums);
        // Row 2 holds Σ κ₄t², and each later row its own order.
        float[] totals = Lanes.New(LawShape.HighestOrder + 1);
        using var tilts = new SlabBuffer();
        using var cubes = new SlabBuffer();
        foreach (SubjectRows.Slab slab in _rows.Slabs)
        {
            _rows.Spread(slab, weights, tilts.For(slab));
            AddPowers(slab.First, tilts.For(slab), cubes.For(slab), totals);
            _rows.Collect(slab, tilts.For(slab), third);
            _rows.Collect(slab, cubes.For(slab), fourth);
        }
        _law.ToScores(third);
        _law.ToScores(fourth);

        int length = _law.Space.Size * Lanes.Width;
        var bends = new Bend[lanes];
        for (int lane = 0; lane < lanes; lane++)
        {
            double[] sums = Array.ConvertAll(Lanes.Column(totals, lane), sum => (double)sum);
            bends[lane] = new(
                sums,
                Lanes.Column(third.AsSpan(0, length), lane),
                Lanes.Column(fourth.AsSpan(0, length), lane)
            );
        }
        return bends;
    }

    /// <summary>Adds to the totals, turns each t into κ₃t², and fills in κ₄t³.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddPowers(int first, Span<float> tilts, Span<float> cubes, Span<float> totals)
    {
        Span<Vector<float>> t = Lanes.Vectors(tilts);
        Span<Vector<float>> cubed = Lanes.Vectors(cubes);
        Span<Vector<float>> sums = Lanes.Vectors(totals);
        (float[] third, float[] fourth, float[] fifth, float[] sixth) = (
            _cumulants[3],
            _cumulants[4],
            _cumulants[5],
            _cumulants[6]
        );
        for (int strip = 0; strip < Lanes.PerRow; strip++)
        {
            Vector<float> s2 = default,
                s3 = default,
                s4 = default,
                s5 = default,
                s6 = default;
            for (int at = strip, row = first; at < t.Length; at += Lanes.PerRow, row++)
            {
                Vector<float> tilt = t[at];
                Vector<float> square = tilt * tilt;
                Vector<float> cube = square * tilt;
                t[at] = square * third[row];
                cubed[at] = cube * fourth[row];
                s2 += square * fourth[row];
                s3 += cube * third[row];
                s4 += cubed[at] * tilt;
                s5 += cube * square * fifth[row];
                s6 += cube * cube * sixth[row];
            }
            sums[(2 * Lanes.PerRow) + strip] += s2;
            sums[(3 * Lanes.PerRow) + strip] += s3;
            sums[(4 * Lanes.PerRow) + strip] += s4;
            sums[(5 * Lanes.PerRow) + strip] += s5;
            sums[(6 * Lanes.PerRow) + strip] += s6;
        }
    }
}
