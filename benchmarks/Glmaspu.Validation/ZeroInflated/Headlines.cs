using Glmaspu.Data;
using Glmaspu.Numerics;
using Glmaspu.SetTests;

namespace Glmaspu.Validation;

/// <summary>zip-vc's p-value without its components, which cost more than it does.</summary>
internal static class Headlines
{
    /// <summary>Calibrated, then asymptotic.</summary>
    public static double[] Of(TestContext context, IColumnSource source)
    {
        var workers = new Workers(1, default);
        PreparedSet set = ZeroInflatedTest.Prepare((ZeroInflatedModel)context.Model, source, context.Options, workers);
        FormProblems problems = FormProblems.Calibrated(new(set, TwoPartSet.DrawsOf(context), workers), workers);
        return
        [
            Math.Exp(context.Resample(problems.Standardized, PValueMethod.Calibrated, workers).Overall.LogP),
            Math.Exp(VarianceComponentTest.ClosedForm(context, set.ReadAll(adjusted: false)).LogPValues()[^1]),
        ];
    }
}
