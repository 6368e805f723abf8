using System.Numerics.Tensors;
using Glmaspu.Data;
using Glmaspu.Numerics;

namespace Glmaspu.SetTests;

/// <summary>What the tests of Zhao and Sun (2022) share: standardised variables, and the two ways to find their p-values.</summary>
internal abstract class PolygenicTest : SetTest
{
    public override IReadOnlyList<PValueMethod> Methods { get; } = [PValueMethod.Asymptotic, PValueMethod.Calibrated];

    public override IReadOnlyList<string> ComponentNames(TestOptions options) => PolygenicScores.Names;

    public override Finding Run(TestContext context, IColumnSource source, Workers workers)
    {
        var set = new PreparedSet(source, context.Model.Glm, context.Options with { Standardize = true }, workers);
        Finding finding = Test(context, set, workers);
        return finding.Method == PValueMethod.Asymptotic
            ? SkewedScores.Warn(finding, "Use the calibrated method for a p-value to report.")
            : finding;
    }

    /// <summary>The size of the user's weight on each variable, which is its standard deviation in the set.</summary>
    protected static double[] WeightSizes(PreparedSet set, TestOptions options)
    {
        var x = new double[set.Fit.N];
        return
        [
            .. Enumerable
                .Range(0, set.Count)
                .Select(j =>
                {
                    if (options.Weights is null)
                        return 1;
                    set.Read(j, x, adjusted: false);
                    return Math.Sqrt(TensorPrimitives.SumOfSquares<double>(x) / (x.Length - 1));
                }),
        ];
    }

    protected abstract Finding Test(TestContext context, PreparedSet set, Workers workers);
}
