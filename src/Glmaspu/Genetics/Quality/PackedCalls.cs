using System.Numerics;
using Glmaspu.Numerics;

namespace Glmaspu.Genetics;

/// <summary>A variant's hard calls as bits, so that a correlation costs a few population counts for 64 samples.</summary>
internal sealed class PackedCalls
{
    /// <summary>A call is coded -1, 0 or 1: whether it is present, whether it is not 0, and whether it is -1.</summary>
    private readonly (ulong Called, ulong Homozygous, ulong Negative)[] _words;

    public PackedCalls(CompactColumn column)
    {
        using var values = new Borrowed<double>(column.Length);
        column.Read(values.Span);
        ReadOnlySpan<double> dosages = values.Span;
        _words = new (ulong, ulong, ulong)[(dosages.Length + 63) / 64];
        for (int i = 0; i < dosages.Length; i++)
        {
            double call = Dosages.HardCall(dosages[i]);
            ulong bit = 1UL << (i & 63);
            ref (ulong Called, ulong Homozygous, ulong Negative) word = ref _words[i >> 6];
            word.Called |= double.IsNaN(call) ? 0 : bit;
            word.Homozygous |= call is 0 or 2 ? bit : 0;
            word.Negative |= call == 0 ? bit : 0;
        }
    }

    /// <summary>The squared correlation over the samples that have both calls; 0 if either is constant there.</summary>
    public double RSquared(PackedCalls other)
    {
        long n = 0,
            xx = 0,
            yy = 0,
            xNegative = 0,
            yNegative = 0,
            bothHomozygous = 0,
            opposite = 0;
        for (int w = 0; w < _words.Length; w++)
        {
            (ulong Called, ulong Homozygous, ulong Negative) x = _words[w],
                y = other._words[w];
            n += BitOperations.PopCount(x.Called & y.Called);
            xx += BitOperations.PopCount(x.Homozygous & y.Called);
            yy += BitOperations.PopCount(y.Homozygous & x.Called);
            xNegative += BitOperations.PopCount(x.Negative & y.Called);
            yNegative += BitOperations.PopCount(y.Negative & x.Called);
            bothHomozygous += BitOperations.PopCount(x.Homozygous & y.Homozygous);
            opposite += BitOperations.PopCount(x.Homozygous & y.Homozygous & (x.Negative ^ y.Negative));
        }
        long sumX = xx - 2 * xNegative,
            sumY = yy - 2 * yNegative,
            xy = bothHomozygous - 2 * opposite;
        double covariance = n * xy - sumX * sumY,
            variances = (double)(n * xx - sumX * sumX) * (n * yy - sumY * sumY);
        return variances > 0 ? covariance * covariance / variances : 0;
    }
}
