using System.Numerics;
using System.Runtime.Intrinsics;

namespace Glmaspu.Numerics;

internal static class OrderStatistics
{
    /// <summary>Writes the places of the values that reach <paramref name="least"/>, and gives their number. Quick when they are few.</summary>
    public static int Reaching(ReadOnlySpan<float> values, float least, Span<int> places)
    {
        int count = 0,
            i = 0;
        for (; i + 32 <= values.Length; i += 32)
        {
            ReadOnlySpan<float> run = values.Slice(i, 32);
            uint reached = 0;
            for (int k = 0; k < 32; k += Vector128<float>.Count)
                reached |=
                    Vector128
                        .GreaterThanOrEqual(Vector128.Create(run[k..]), Vector128.Create(least))
                        .ExtractMostSignificantBits() << k;
            for (; reached != 0; reached &= reached - 1)
                places[count++] = i + BitOperations.TrailingZeroCount(reached);
        }
        for (; i < values.Length; i++)
        {
            if (values[i] >= least)
                places[count++] = i;
        }
        return count;
    }

    /// <summary>The value with <paramref name="above"/> others ranked above it, in linear time. Reorders the values.</summary>
    public static float Largest(Span<float> values, int above)
    {
        int low = 0,
            high = values.Length - 1;
        while (low < high)
        {
            float pivot = values[low + ((high - low) / 2)];
            int i = low,
                j = high;
            while (i <= j)
            {
                while (values[i] > pivot)
                    i++;
                while (values[j] < pivot)
                    j--;
                if (i <= j)
                {
                    (values[i], values[j]) = (values[j], values[i]);
                    i++;
                    j--;
                }
            }
            if (above <= j)
                high = j;
            else if (above >= i)
                low = i;
            else
                break;
        }
        return values[above];
    }

    /// <summary>
    /// The largest value v for which the values at or above v weigh more than <paramref name="mass"/>; −∞ if all together do not.
    /// Reorders both spans.
    /// </summary>
    public static float Largest(Span<float> values, Span<double> weights, double mass)
    {
        while (!values.IsEmpty)
        {
            float pivot = values[values.Length / 2];
            int above = 0,
                below = values.Length;
            double massAbove = 0,
                massAt = 0;
            for (int i = 0; i < below; )
            {
                if (values[i] == pivot)
                {
                    massAt += weights[i++];
                    continue;
                }
                bool isAbove = values[i] > pivot;
                massAbove += isAbove ? weights[i] : 0;
                int target = isAbove ? above++ : --below;
                (values[i], values[target], weights[i], weights[target]) = (
                    values[target],
                    values[i],
                    weights[target],
                    weights[i]
                );
                i += isAbove ? 1 : 0;
            }
            if (massAbove <= mass && massAbove + massAt > mass)
                return pivot;
            Range rest = massAbove > mass ? ..above : below..;
            mass -= massAbove > mass ? 0 : massAbove + massAt;
            values = values[rest];
            weights = weights[rest];
        }
        return float.NegativeInfinity;
    }
}
