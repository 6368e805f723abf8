using Glmaspu.Models;
using Glmaspu.Numerics;
using Glmaspu.Tails;

namespace Glmaspu.SetTests;

/// <summary>The ways to combine the two parts' Q, as problems for Monte Carlo and splitting.</summary>
internal sealed class FormProblems
{
    /// <summary>A scan's many small sets share their normal draws.</summary>
    private const int LargestSharedSize = 64;

    private readonly ScorePart[] _parts;

    private FormProblems(GaussianScores law, Func<int, ScoreSums, ScorePart> partOf)
    {
        Law = law;
        _parts = [.. Parts.Both.Select(part => partOf(part, new(new double[law.Scores[part].Length], [])))];
    }

    /// <summary>It sets the parts' scales and ranks draws for Fisher's statistic, whichever law they are drawn from.</summary>
    public GaussianScores Law { get; }

    /// <summary>Its components are the parts, and the best of them is min-p.</summary>
    public TailProblem Each =>
        Problem(2, (rate, susceptible, component) => component == Parts.Rate ? rate : susceptible);

    public TailProblem Standardized => Problem(1, (rate, susceptible, _) => rate + susceptible);

    /// <summary>Under the scores' joint normal law.</summary>
    public static FormProblems Gaussian(GaussianScores law, TestContext context)
    {
        int size = law.Factors[0][0].Length;
        NullDraws Make() => new(new GaussianLaw(size), [], context.Options.Seed, keptBytes: 1 << 20);
        NullDraws draws = size <= LargestSharedSize ? context.Shared((nameof(GaussianLaw), size), Make) : Make();
        return new(law, (part, sums) =>
            new(draws, new WholeMatrix(PackedMatrix.Of(size, law.Factors[part])), sums, law.Scores[part])
        );
    }

    /// <summary>Under outcomes drawn from the fit.</summary>
    public static FormProblems Calibrated(TwoPartSet set, Workers workers)
    {
        var law = new GaussianScores([.. set.Scores.Select(part => part.Sums)], set.Deviations(workers));
        return new(law, (part, sums) => set.Part(part, law.Units[part], sums));
    }

    public TailProblem Fisher()
    {
        double depth = -Parts.Both.Sum(Law.LogPValue);
        TailCurve[] curves = [.. Parts.Both.Select(part => new TailCurve(Law.Eigenvalues(part), depth))];
        return Problem(1, (rate, susceptible, _) =>
            curves[Parts.Rate].At(rate) + curves[Parts.Susceptible].At(susceptible)
        );
    }

    private TailProblem Problem(int components, Func<double, double, int, double> combine) =>
        new(_parts, new Forms(_parts[0].Sums, components, combine));

    private sealed class Forms(ScoreSums first, int count, Func<double, double, int, double> combine)
        : ScoreStatistic(first, count)
    {
        private const int SumOfSquares = 1;

        public override void Evaluate(ReadOnlySpan<double> sums, double weightedNorm, Span<float> components)
        {
            for (int k = 0; k < Components; k++)
                components[k] = (float)combine(sums[SumOfSquares], sums[ScoreSums.FirstTerm + SumOfSquares], k);
        }
    }
}
