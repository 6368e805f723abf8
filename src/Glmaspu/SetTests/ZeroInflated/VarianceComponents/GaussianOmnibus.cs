using Glmaspu.Models;
using Glmaspu.Numerics;
using Glmaspu.Resampling;

namespace Glmaspu.SetTests;

/// <summary>The min-p and Fisher combinations of the two parts, from draws of their joint normal law.</summary>
internal sealed class GaussianOmnibus(GaussianScores law, long seed, Workers workers) : IScoreMatrix
{
    private readonly PackedMatrix _factors = PackedMatrix.Of(law.Factors[0][0].Length, [.. law.Factors.SelectMany(part => part)]);

    public int Columns => _factors.Columns;

    public int ColumnsAtOnce => Columns;

    public PackedMatrix Pack(int firstColumn, int count, Workers workers) => _factors;

    /// <summary>The smaller p-value is exact, so the draws only have to find the factor, from 1 to 2, that taking the smaller costs.</summary>
    public Tail MinP(double logSmaller)
    {
        if (logSmaller < Math.Log(CalibratedTail.Floor))
            return new(logSmaller + LogProbability.Ln2, IsBound: true);
        TailEstimate drawn = Estimate(2, (rate, susceptible, component) => component == Parts.Rate ? rate : susceptible);
        double logFactor = drawn.Overall.IsBound ? LogProbability.Ln2 : Math.Clamp(drawn.Overall.LogP - drawn.Components.Min(tail => tail.LogP), 0, LogProbability.Ln2);
        return drawn.Overall with { LogP = Math.Min(0, logSmaller + logFactor) };
    }

    public Tail Fisher(double depth)
    {
        TailCurve[] curves = [.. Parts.Both.Select(part => new TailCurve(law.Eigenvalues(part), depth))];
        return Estimate(1, (rate, susceptible, _) => curves[Parts.Rate].At(rate) + curves[Parts.Susceptible].At(susceptible)).Overall;
    }

    private TailEstimate Estimate(int components, Func<double, double, int, double> combine)
    {
        var draws = new NullDraws(new GaussianLaw(_factors.Subjects), [], [], null, seed, keptBytes: 0);
        return CalibratedTail.Estimate(new(draws, this, new Forms(Columns / 2, components, combine), [.. law.Scores.SelectMany(part => part)]), null, workers);
    }

    private sealed class Forms(int p, int count, Func<double, double, int, double> combine)
        : ScoreStatistic(new(new double[2 * p], [(j, u) => j < p ? u * u : 0, (j, u) => j < p ? 0 : u * u]), count)
    {
        public override void Evaluate(ReadOnlySpan<double> sums, double weightedNorm, Span<float> components)
        {
            for (int k = 0; k < Components; k++)
                components[k] = (float)combine(sums[ScoreSums.FirstTerm], sums[ScoreSums.FirstTerm + 1], k);
        }
    }
}
