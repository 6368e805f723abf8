namespace Glmaspu.SetTests;

/// <summary>The bootstrap's number of draws B: 1,000, raised tenfold while p &lt; 5 / B.</summary>
internal static class StepUp
{
    public const int FirstDraws = 1000;

    private const int MostDraws = 1_000_000;

    /// <param name="fixedDraws">The user's number, which is kept to.</param>
    /// <param name="test">Runs the test with so many draws.</param>
    public static Finding Run(int? fixedDraws, Func<int, Finding> test)
    {
        for (int draws = fixedDraws ?? FirstDraws; ; draws *= 10)
        {
            Finding finding = test(draws);
            if (fixedDraws is not null || draws >= MostDraws || finding.Tails.Overall.LogP >= Math.Log(5.0 / draws) - 1e-9)
                return finding;
        }
    }
}
