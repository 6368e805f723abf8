using System.Numerics.Tensors;
using Glmaspu.Numerics;

namespace Glmaspu.SetTests;

/// <summary>The test of Guo and Chen (2016): rᵀ(XXᵀ − D)r / n.</summary>
internal sealed class HdglmTest : DiagonalFormTest
{
    public override string Name => "hdglm";

    public override string Title => "HDGLM";

    public override string Citation => "the test of Guo and Chen (2016) for high-dimensional generalized linear models";

    protected override double Statistic(double form, double diagonalForm, int subjects) =>
        (form - diagonalForm) / subjects;

    protected override double Ranking(double form, double diagonalForm, double observedDiagonalForm) =>
        form - diagonalForm + (2 * observedDiagonalForm);

    /// <summary>Normal, with variance 2 Σ rᵢ² rₖ² (XᵢᵀXₖ)² / n² over i ≠ k.</summary>
    protected override double LogAsymptoticTail(PreparedSet set, double[] diagonal, double statistic)
    {
        double[] r = set.Fit.Residuals;
        double[][] scores = set.ReadAll(adjusted: false);
        foreach (double[] column in scores)
            TensorPrimitives.Multiply<double>(column, r, column);
        double pairs =
            Math.Pow(Gram.Smaller(scores).FrobeniusNorm(), 2)
            - diagonal.Zip(r, (d, residual) => Math.Pow(d * residual * residual, 2)).Sum();
        return LogProbability.NormalTail(statistic * set.Fit.N / Math.Sqrt(2 * pairs));
    }
}
