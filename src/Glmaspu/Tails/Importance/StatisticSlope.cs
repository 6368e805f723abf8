using System.Numerics.Tensors;
using Glmaspu.Numerics;

namespace Glmaspu.Tails;

/// <summary>How one component changes about a point. Statistics are functions of a few sums, so differences in those serve for any.</summary>
internal sealed class StatisticSlope
{
    /// <summary>Statistics are floats, so a difference needs a long step.</summary>
    private const double Step = 0.01;

    private readonly ScoreSpace _space;
    private readonly int _component;
    private readonly double[][] _variables;
    private readonly double[] _sums,
        _slopes;

    public StatisticSlope(ScoreSpace space, int component, float[] scores)
    {
        (_space, _component) = (space, component);
        double[] point = Array.ConvertAll(scores, score => (double)score);
        _variables = [.. space.Views.Select(view => new double[view.Rows])];
        for (int view = 0; view < _variables.Length; view++)
            space.Project(view, point, _variables[view]);
        _sums = SumsAt(1);
        double value = Value = ValueOf(_sums);
        Degree = Math.Log(ValueOf(SumsAt(1 + Step)) / value) / Math.Log(1 + Step);

        _slopes = new double[_sums.Length];
        double[] moved = [.. _sums];
        for (int k = 0; k < moved.Length; moved[k] = _sums[k], k++)
        {
            moved[k] *= 1 + Step;
            _slopes[k] = _sums[k] == 0 ? 0 : (ValueOf(moved) - value) / (Step * _sums[k]);
        }
    }

    public double Value { get; }

    /// <summary>The power of the scores that the component grows as here.</summary>
    public double Degree { get; }

    private int SumsPerView => _space.Problem.Statistic.Sums.Count;

    /// <summary>The direction in which the component grows fastest.</summary>
    public Ray? Steepest()
    {
        var gradient = new double[_space.Size];
        for (int view = 0; view < _variables.Length; view++)
        {
            double[] ofVariables = GradientOf(view);
            foreach ((int variable, int score, float weight) in _space.Views[view].Entries)
                gradient[score] += weight * ofVariables[variable];
        }
        double largest = Math.Abs(TensorPrimitives.MaxMagnitude<double>(gradient));
        return Ray.Along(Array.ConvertAll(gradient, slope => (float)(slope / largest)));
    }

    /// <summary>R, if the component grows with ‖RU‖² alone here, as SKAT does; else null.</summary>
    public Ray[]? QuadraticRows()
    {
        List<Ray> rows = [];
        for (int view = 0; view < _variables.Length; view++)
        {
            ReadOnlySpan<double> slopes = _slopes.AsSpan(view * SumsPerView, SumsPerView);
            double ofSum = slopes[0] == 0 ? 0 : slopes[0] / (2 * _sums[view * SumsPerView]);
            if (slopes[2..].ContainsAnyExcept(0) || slopes[1] < 0 || ofSum < 0)
                return null;
            if (slopes[1] == 0)
                continue;
            double unit = Math.Sqrt(slopes[1]);
            foreach (var variable in _space.Views[view].Entries.ToArray().GroupBy(entry => entry.Row))
                rows.Add(
                    new(
                        [.. variable.Select(entry => entry.Column)],
                        [.. variable.Select(entry => (float)(unit * entry.Value))]
                    )
                );
            if (ofSum > 0)
                rows.Add(
                    new(
                        [.. Enumerable.Range(0, _space.Size)],
                        [.. _space.SumOf(view).Select(weight => (float)(Math.Sqrt(ofSum) * weight))]
                    )
                );
        }
        return rows.Count > 1 ? [.. rows] : null;
    }

    private double[] SumsAt(double scale)
    {
        var sums = new double[_space.Problem.SumCount];
        for (int view = 0; view < _variables.Length; view++)
            _space.Problem.Parts[view].Sums.Compute(_variables[view], scale, sums.AsSpan(view * SumsPerView));
        return sums;
    }

    private double ValueOf(double[] sums)
    {
        ScoreStatistic statistic = _space.Problem.Statistic;
        Span<float> components = stackalloc float[statistic.Components];
        statistic.Evaluate(sums, 0, components);
        return components[_component];
    }

    private double[] GradientOf(int view)
    {
        ReadOnlySpan<double> slopes = _slopes.AsSpan(view * SumsPerView, SumsPerView);
        ScoreSums sums = _space.Problem.Parts[view].Sums;
        double[] u = _variables[view];
        var gradient = new double[u.Length];
        if (!slopes.ContainsAnyExcept(0))
            return gradient;

        int largest = 0;
        for (int j = 0; j < u.Length; j++)
        {
            for (int power = ScoreSums.FusedPowers; power >= 1; power--)
                gradient[j] = (gradient[j] * u[j]) + (power * slopes[power - 1]);
            for (int term = 0; term < sums.Terms.Count && u[j] != 0; term++)
            {
                double rise = sums.Terms[term].Of(j, u[j] * (1 + Step)) - sums.Terms[term].Of(j, u[j]);
                // A term can have a pole at 0, as ACAT's does, which says nothing about the tail.
                bool isSmall = sums.InverseDeviations[j] > 0 && Math.Abs(u[j]) * sums.InverseDeviations[j] < 1;
                gradient[j] += isSmall ? 0 : slopes[ScoreSums.FirstTerm + term] * rise / (Step * u[j]);
            }
            if (Math.Abs(u[j]) * sums.InverseDeviations[j] > Math.Abs(u[largest]) * sums.InverseDeviations[largest])
                largest = j;
        }
        gradient[largest] += slopes[ScoreSums.Largest] * Math.CopySign(sums.InverseDeviations[largest], u[largest]);
        return gradient;
    }
}
