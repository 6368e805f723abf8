using System.Numerics.Tensors;
using Glmaspu.Data;
using Glmaspu.Models;
using Glmaspu.Numerics;

namespace Glmaspu.SetTests;

/// <summary>What the tests of Zhao and Sun (2022) share: standardised variables, and the two ways to find their p-values.</summary>
internal abstract class PolygenicTest : SetTest
{
    public override IReadOnlyList<PValueMethod> Methods { get; } = [PValueMethod.Calibrated, PValueMethod.Asymptotic];

    /// <summary>Only the asymptotic method uses correlations, so asking for an estimate of them chooses it.</summary>
    public override PValueMethod MethodFor(TestOptions options) =>
        options.PValue ?? (options.Rothman ? PValueMethod.Asymptotic : PValueMethod.Calibrated);

    public override IReadOnlyList<string> ComponentNames(TestOptions options) => PolygenicScores.Names;

    public override Finding Run(TestContext context, IColumnSource source, Workers workers)
    {
        GlmFit fit = IsCalibrated(context.Options) ? context.Model.Glm.Tamed.Fit : context.Model.Glm;
        var set = new PreparedSet(source, fit, context.Options with { Standardize = true }, workers);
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

    protected bool IsCalibrated(TestOptions options) => MethodFor(options) == PValueMethod.Calibrated;

    protected abstract Finding Test(TestContext context, PreparedSet set, Workers workers);
}
