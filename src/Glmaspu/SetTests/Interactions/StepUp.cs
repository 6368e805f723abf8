using Glmaspu.Tails;

namespace Glmaspu.SetTests;

/// <summary>The bootstrap's number of draws B: 1,000, raised tenfold while p &lt; 5 / B.</summary>
internal static class StepUp
{
    public const int FirstDraws = 1000;

    private const int MostDraws = 1_000_000;

    /// <param name="options">May fix the number.</param>
    /// <param name="test">Runs the test with so many draws.</param>
    public static Finding Run(TestOptions options, Func<int, Finding> test)
    {
        for (int draws = options.Draws ?? FirstDraws; ; draws *= 10)
        {
            Finding finding = test(draws);
            if (
                options.Draws is not null
                || options.Level * draws >= TailSolver.HitsAtLevel
                || draws >= MostDraws
                || finding.Tails.Overall.LogP >= Math.Log(5.0 / draws) - 1e-9
            )
                return finding;
        }
    }
}
