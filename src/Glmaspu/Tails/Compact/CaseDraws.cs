using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Glmaspu.Numerics;

namespace Glmaspu.Tails;

/// <summary>Draws the exact rows of a rare binary outcome, or of rare events, at the cost of their cases alone.</summary>
/// <remarks>
/// Row i owns a stretch of length −ln(1 − μᵢ) on a line, and is a case if a Poisson process has a point there. A draw's sums
/// are those of a study without cases, plus each case's row. For a Poisson count the length is μᵢ, and every point counts.
/// </remarks>
internal sealed class CaseDraws
{
    /// <summary>With more cases than this, drawing every row in vectors is quicker.</summary>
    private const double MostShareOfCases = 0.08;

    private const int GapsAtOnce = 64;

    private readonly bool _isCount;
    private readonly int _scores;
    private readonly int _denseColumns;

    /// <summary>Where each row's stretch ends, and for evenly spaced places on the line, the row that holds them.</summary>
    private readonly double[] _ends;
    private readonly int[] _guide;
    private readonly double _guidesPerUnit;

    /// <summary>[row][dense columns, then what a case adds to Σe²], padded to whole vectors.</summary>
    private readonly float[] _dense;
    private readonly int _stride;

    private readonly RowEntries _entries;

    /// <summary>The scores, and then the dense sums, if nobody is a case.</summary>
    private readonly float[] _withoutCases;

    private CaseDraws(SubjectRows exact, double[] means, bool isCount)
    {
        _isCount = isCount;
        (_scores, _denseColumns) = (exact.Sums - exact.DenseColumns, exact.DenseColumns);
        _stride = Vector<float>.Count * (1 + (_denseColumns / Vector<float>.Count));
        double length = 0;
        _ends = Array.ConvertAll(means, mean => length += Stretch(mean, isCount));
        _guidesPerUnit = 2 * means.Length / length;
        _guide = new int[(2 * means.Length) + 1];
        for (int place = 0, row = 0; place < _guide.Length; _guide[place++] = row)
        {
            while (row < means.Length - 1 && _ends[row] * _guidesPerUnit < place)
                row++;
        }

        _dense = new float[means.Length * _stride];
        _entries = new(exact);
        _withoutCases = Array.ConvertAll(TakeRows(exact, means), sum => (float)sum);
    }

    /// <summary>Null unless the law is a binary or a Poisson one with few cases.</summary>
    public static CaseDraws? Of(CompactNull law)
    {
        IReadOnlyList<double>? all = (law.Space.Law as BernoulliLaw)?.Means ?? (law.Space.Law as PoissonLaw)?.Means;
        if (all is null || law.Exact.Rows.Length == 0)
            return null;
        bool isCount = law.Space.Law is PoissonLaw;
        double[] means = Array.ConvertAll(law.Exact.Rows, row => all[row]);
        double share = means.Average(mean => Stretch(mean, isCount));
        return share is > 0 and <= MostShareOfCases ? new(law.Exact, means, isCount) : null;
    }

    /// <summary>Fills a block's sums and squares.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Draw(long seed, CompactBlock block)
    {
        LaneRandom random = LaneRandom.Start(seed, 0);
        Span<float> gaps = stackalloc float[GapsAtOnce];
        Span<int> cases = stackalloc int[GapsAtOnce];
        float[] sums = [.. _withoutCases];
        for (int lane = 0; lane < Lanes.Width; lane++)
        {
            _withoutCases.CopyTo(sums, 0);
            (double place, int last) = (0, -1);
            (int Row, int Times, int Pairs) repeats = (-1, 0, 0);
            while (place < _ends[^1])
            {
                foreach (ref Vector<float> run in Lanes.Vectors(gaps))
                    run = -LaneMath.Log(LaneMath.Uniform(random.Next()));
                Span<int> found = cases[..Find(gaps, ref place, ref last, cases)];
                Add(found, sums);
                if (_isCount)
                    CountRepeats(found, ref repeats);
            }
            for (int k = 0; k < _scores + _denseColumns; k++)
                block.Sums[(k * Lanes.Width) + lane] = sums[k];
            // A count of k adds k (k − 1) more to its square than k cases would.
            block.Squares[lane] = sums[_scores + _denseColumns] + (2 * repeats.Pairs);
        }
    }

    private static double Stretch(double mean, bool isCount) => isCount ? mean : -double.LogP1(-mean);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void CountRepeats(ReadOnlySpan<int> cases, ref (int Row, int Times, int Pairs) repeats)
    {
        foreach (int row in cases)
        {
            int earlier = row == repeats.Row ? repeats.Times : 0;
            repeats = (row, earlier + 1, repeats.Pairs + earlier);
        }
    }

    /// <summary>Steps along the line, and lists the rows that are hit. Finding and adding are apart, so that neither waits on memory for the other.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Find(ReadOnlySpan<float> gaps, ref double position, ref int lastRow, Span<int> cases)
    {
        (double[] ends, int[] guide, double length) = (_ends, _guide, _ends[^1]);
        (double place, int last, int count) = (position, lastRow, 0);
        int ofRepeat = _isCount ? 1 : 0;
        foreach (float gap in gaps)
        {
            place += gap;
            if (place >= length)
                break;
            int row = guide[(int)(place * _guidesPerUnit)];
            // The first step is often needed, and costs less without a branch.
            row += ends[row] <= place ? 1 : 0;
            while (ends[row] <= place)
                row++;
            cases[count] = row;
            count += row != last ? 1 : ofRepeat;
            last = row;
        }
        (position, lastRow) = (place, last);
        return count;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Add(ReadOnlySpan<int> cases, float[] sums)
    {
        Span<Vector<float>> total = MemoryMarshal.Cast<float, Vector<float>>(sums.AsSpan(_scores, _stride));
        ReadOnlySpan<Vector<float>> dense = Lanes.ToRead(_dense);
        for (int k = 0; k < total.Length; k++)
        {
            Vector<float> sum = default;
            foreach (int row in cases)
                sum += dense[(row * total.Length) + k];
            total[k] += sum;
        }
        foreach (int row in cases)
        {
            foreach ((int score, float value) in _entries.Of(row))
                sums[score] += value;
        }
    }

    /// <summary>Copies the dense rows, and gives all the rows' sums with every e at −μ.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double[] TakeRows(SubjectRows exact, double[] means)
    {
        var sums = new double[_scores + _stride];

        foreach (SubjectRows.Slab slab in exact.Slabs)
        {
            foreach ((int place, int score, float value) in slab.Sparse.Entries)
                sums[score] -= means[slab.First + place] * value;
            for (int row = slab.First; row < slab.First + slab.Count; row++)
            {
                Span<float> dense = slab.Dense[row - slab.First];
                dense.CopyTo(_dense.AsSpan(row * _stride));
                _dense[(row * _stride) + _denseColumns] = (float)(1 - (2 * means[row]));
                for (int k = 0; k < dense.Length; k++)
                    sums[_scores + k] -= means[row] * dense[k];
                sums[_scores + _denseColumns] += means[row] * means[row];
            }
        }
        return sums;
    }
}
