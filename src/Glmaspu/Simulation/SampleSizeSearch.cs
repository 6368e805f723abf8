using MathNet.Numerics.Distributions;

namespace Glmaspu.Simulation;

/// <summary>Finds where a power curve crosses a target, by doubling or halving the subjects and then interpolating.</summary>
internal static class SampleSizeSearch
{
    private const int MostDoublings = 8;

    /// <summary>Measures at sizes that bracket every test's crossing, with its interval, within a factor of √2.</summary>
    public static SimulationRow[] Run(int start, int most, double power, Func<int, SimulationRow[]> measure)
    {
        var measured = new SortedDictionary<int, SimulationRow[]> { [start] = measure(start) };
        for (
            int n = start, step = 0;
            n < most
                && step < MostDoublings
                && Tests(measured[n]).Any(row => !(row.Lower >= power) && row.Rejections < row.Replicates);
            step++
        )
        {
            n = Math.Min(most, 2 * n);
            measured[n] = measure(n);
        }
        for (
            int n = start;
            n > Sampler.FewestSubjects && Tests(measured[n]).Any(row => row.Upper >= power && row.Rejections > 0);

        )
        {
            n = Math.Max(Sampler.FewestSubjects, n / 2);
            measured[n] = measure(n);
        }
        foreach ((int low, int high) in measured.Keys.Zip(measured.Keys.Skip(1)).ToArray())
        {
            int middle = (int)Math.Round(Math.Sqrt((double)low * high));
            if (
                !measured.ContainsKey(middle)
                && Tests(measured[low])
                    .Zip(Tests(measured[high]))
                    .Any(pair => !(pair.First.Power >= power) && pair.Second.Power >= power)
            )
                measured[middle] = measure(middle);
        }
        return [.. measured.Values.SelectMany(rows => rows)];

        // A component, such as SPU(1) against effects of both signs, may never get there, and is not waited for.
        static IEnumerable<SimulationRow> Tests(SimulationRow[] rows) =>
            rows.Where(row => !rows.Any(other => row.Test.StartsWith(other.Test + ":", StringComparison.Ordinal)));
    }

    /// <summary>The last upward crossing; null if there is none among these sizes. A probit of power is close to linear in √n.</summary>
    public static int? Crossing(IEnumerable<SimulationRow> rows, Func<SimulationRow, double> curve, double power)
    {
        SimulationRow[] points = [.. rows.Where(row => row.Replicates > 0)];
        int below = Array.FindLastIndex(points, row => curve(row) < power);
        if (below < 0 || below == points.Length - 1)
            return null;
        double Probit(SimulationRow row) =>
            Normal.InvCDF(
                0,
                1,
                Math.Clamp(
                    curve(row),
                    Math.Min(power, 0.5 / row.Replicates),
                    Math.Max(power, 1 - (0.5 / row.Replicates))
                )
            );
        (SimulationRow low, SimulationRow high) = (points[below], points[below + 1]);
        double rise = Probit(high) - Probit(low),
            share = rise > 0 ? (Normal.InvCDF(0, 1, power) - Probit(low)) / rise : 1;
        return (int)
            Math.Ceiling(Math.Pow(double.Lerp(Math.Sqrt(low.Subjects), Math.Sqrt(high.Subjects), share), 2) - 1e-9);
    }
}
