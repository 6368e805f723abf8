using CsCheck;
using Glmaspu.Numerics;

namespace Glmaspu.Tests.Numerics;

public class CauchyCombinationTests
{
    private static readonly double Log1e400 = -400 * Math.Log(10);

    [Theory]
    [InlineData(-1e6)]
    [InlineData(-921.034)]
    [InlineData(-20.001)]
    [InlineData(-19.999)]
    [InlineData(-3)]
    [InlineData(-0.69314718055994529)]
    [InlineData(-0.01)]
    public void ASingleInputOrCopiesOfItComeBack(double logP)
    {
        Expect.Close(logP, CauchyCombination.LogP([logP]), 1e-12);
        Expect.Close(logP, CauchyCombination.LogP([logP, logP, logP], [1, 5, 0.1]), 1e-12);
    }

    [Fact]
    public void AnInputOfOneIsCappedAndDoesNotSilenceTheOthers()
    {
        Expect.Close(0.999, Math.Exp(CauchyCombination.LogP([0])), 1e-12);
        Expect.Close(0.999, Math.Exp(CauchyCombination.LogP([0, 0])), 1e-12);
        // cot(πp) is about 1 / (πp), and cot(0.999π) about −1000 / π.
        Expect.Close(2 / (1e8 - 1e3), Math.Exp(CauchyCombination.LogP([0, Math.Log(1e-8)])), 1e-9);
    }

    [Fact]
    public void AnInputBelowTheSmallestDoubleKeepsItsShare()
    {
        Expect.Close(Log1e400 + Math.Log(3), CauchyCombination.LogP([0, Log1e400, Math.Log(0.3)]), 1e-14);
        Expect.Close(Log1e400 + Math.Log(4), CauchyCombination.LogP([Log1e400, -5], [1, 3]), 1e-14);
    }

    [Fact]
    public void ItIsTheTextbookFormulaWhereThatIsAccurate() =>
        Seeded.Check(Gen.Double[1e-4, 0.999].Array[1, 12], 200, ps =>
            Expect.Close(
                0.5 - (Math.Atan(ps.Average(p => Math.Tan((0.5 - p) * Math.PI))) / Math.PI),
                Math.Exp(CauchyCombination.LogP([.. ps.Select(p => Math.Log(p))])),
                1e-9
            )
        );
}
