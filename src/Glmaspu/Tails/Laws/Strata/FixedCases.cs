using System.Numerics.Tensors;
using Glmaspu.Numerics;

namespace Glmaspu.Tails;

/// <summary>Binary outcomes, given the number of cases. The steps pick the members with whichever outcome is the rarer.</summary>
internal sealed class FixedCases : Stratum
{
    /// <summary>Each member's odds of being picked, over the largest.</summary>
    private readonly double[] _odds;

    /// <summary>
    /// [c][i]: the sum, over all ways to pick c members from the i-th onward, of the product of their odds. It falls with i.
    /// Each row has a unit of its own, so that none overflows.
    /// </summary>
    private readonly double[][] _ways;

    public FixedCases(int[] members, double[] logOdds, int cases)
        : base(members, logOdds)
    {
        Usual = 2 * cases > members.Length ? 1 : 0;
        Steps = Math.Min(cases, members.Length - cases);
        _odds = new double[members.Length];
        _ways = [.. Enumerable.Range(0, Steps + 1).Select(_ => new double[members.Length + 1])];
        Array.Fill(_ways[0], 1);
        Shift(logOdds);
    }

    public override int LargestOutcome => 1;

    public override Stratum Copy() => new FixedCases(Members, Eta, Usual == 0 ? Steps : Members.Length - Steps);

    public override void Shift(ReadOnlySpan<double> eta)
    {
        double[] odds = _odds;
        TensorPrimitives.Multiply(eta, Direction, odds);
        double largest = TensorPrimitives.Max<double>(odds);
        TensorPrimitives.Subtract(odds, largest, odds);
        TensorPrimitives.Exp<double>(odds, odds);
        LogNormalizer = (Usual * TensorPrimitives.Sum(eta)) + (Steps * largest);
        for (int count = 1; count <= Steps; count++)
        {
            (double[] ways, double[] ofOneFewer) = (_ways[count], _ways[count - 1]);
            (double sum, double unit) = (0, 1 / ofOneFewer[0]);
            for (int i = odds.Length - 1; i >= 0; i--)
                ways[i] = sum += unit * odds[i] * ofOneFewer[i + 1];
            LogNormalizer += Math.Log(sum);
        }
    }

    public override void Expect(Span<double> means)
    {
        // The chance that so many are still to be picked.
        Span<double> toCome = stackalloc double[Steps + 1];
        toCome[Steps] = 1;
        for (int i = 0; i < Members.Length; i++)
        {
            double ofMember = 0;
            for (int count = 1; count <= Steps && _ways[count][i] > 0; count++)
            {
                double picked = toCome[count] * (1 - (_ways[count][i + 1] / _ways[count][i]));
                toCome[count] -= picked;
                toCome[count - 1] += picked;
                ofMember += picked;
            }
            means[i] = Math.Clamp(Usual + (Direction * ofMember), 0, 1);
        }
    }

    public override void Draw(Span<int> places, ref RandomStream random)
    {
        for (int count = Steps, first = 0; count > 0; count--)
        {
            // The next pick is member j or a later one with the chance ways[j] / ways[first]. Bisect for the last such j.
            double[] ways = _ways[count];
            double least = random.NextUniform() * ways[first];
            for (int open = Members.Length - count + 1 - first; open > 1; open -= open / 2)
                first += (open / 2) & -(ways[first + (open / 2)] >= least ? 1 : 0);
            places[count - 1] = first++;
        }
    }
}
