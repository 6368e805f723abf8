using System.Globalization;

namespace Glmaspu.SetTests;

/// <summary>The powers γ of an adaptive test, and what the best of them says about the signal.</summary>
internal static class Powers
{
    private const int Highest = 64;
    private static readonly double[] Default = [1, 2, 3, 4, 5, 6, double.PositiveInfinity];

    /// <summary>The powers in ascending order, each once.</summary>
    public static double[] Of(TestOptions options)
    {
        if (options.Powers is not { } given)
            return Default;
        OptionRules.Require(given.Count > 0, $"The list of powers is empty. Leave it out for 1 to 6 and inf.");
        foreach (double power in given)
            OptionRules.Require(
                double.IsPositiveInfinity(power) || (power is >= 1 and <= Highest && double.IsInteger(power)),
                $"A power is a whole number from 1 to {Highest}, or inf; {power} is not."
            );
        return [.. given.Distinct().Order()];
    }

    public static string NameOf(double power) =>
        double.IsInfinity(power) ? "inf" : power.ToString(CultureInfo.InvariantCulture);

    public static bool IsOdd(double power) => double.IsOddInteger(power);

    public static string Suggestion(double best) =>
        $"The evidence is strongest at power {NameOf(best)}, which suggests "
        + best switch
        {
            1 => "a dense signal: many effects in the same direction.",
            2 => "a dense signal: many small effects in both directions.",
            3 => "a moderately dense signal, mostly in the same direction.",
            4 => "a moderately sparse signal, in both directions.",
            _ => "a sparse signal: one or a few variables carry it.",
        };
}
