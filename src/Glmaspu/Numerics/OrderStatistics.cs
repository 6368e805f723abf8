namespace Glmaspu.Numerics;

internal static class OrderStatistics
{
    /// <summary>The value with <paramref name="above"/> others ranked above it, in linear time. Reorders the values.</summary>
    public static float Largest(Span<float> values, int above)
    {
        int low = 0, high = values.Length - 1;
        while (low < high)
        {
            float pivot = values[low + ((high - low) / 2)];
            int i = low, j = high;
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
}
