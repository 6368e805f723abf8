using System.Numerics.Tensors;
using Glmaspu.Data;
using Glmaspu.Numerics;
using Glmaspu.Tails;

namespace Glmaspu.SetTests;

/// <summary>A test that compares the quadratic form rᵀXXᵀr with its diagonal part rᵀDr, where D = diag(XXᵀ).</summary>
internal abstract class DiagonalFormTest : SetTest
{
    public override IReadOnlyList<PValueMethod> Methods { get; } =
    [PValueMethod.Calibrated, PValueMethod.Bootstrap, PValueMethod.Permutation, PValueMethod.Asymptotic];

    public override IReadOnlyList<string> ComponentNames(TestOptions options) => [Name];

    public override Finding Run(TestContext context, IColumnSource source, Workers workers)
    {
        PValueMethod method = MethodFor(context.Options);
        PreparedSet set = context.Prepare(source, method, workers);
        int n = set.Fit.N;
        double[] diagonal = new double[n],
            x = new double[n];
        for (int j = 0; j < set.Count; j++)
        {
            set.Read(j, x, adjusted: false);
            TensorPrimitives.MultiplyAdd<double>(x, x, diagonal, diagonal);
        }
        double form = set.Variables.Sum(variable => Math.Pow(n * variable.Score, 2)),
            diagonalForm = diagonal.Zip(set.Fit.Residuals, (d, r) => d * r * r).Sum();
        double statistic = Statistic(form, diagonalForm, n);
        if (method == PValueMethod.Asymptotic)
        {
            double logP = LogAsymptoticTail(set, diagonal, statistic);
            return new Finding(set, method, Finding.Exact(logP, logP), [statistic]).WarnIfSmall();
        }
        var matrix = new ScoreMatrix(set, context.Draws(method));
        double unit = matrix.Unit * matrix.Unit,
            observed = diagonalForm * unit / set.Fit.Dispersion;
        var drawn = new Drawn(matrix.InverseModelDeviations(), [.. diagonal.Select(d => d * unit)], (whole, part) =>
            Ranking(whole, part, observed)
        );
        return new(set, method, context.Resample(matrix.Problem(drawn), method, workers), [statistic]);
    }

    protected abstract double Statistic(double form, double diagonalForm, int subjects);

    /// <summary>Any increasing function of the statistic whose rounding error is small beside its size.</summary>
    protected abstract double Ranking(double form, double diagonalForm, double observedDiagonalForm);

    protected abstract double LogAsymptoticTail(PreparedSet set, double[] diagonal, double statistic);

    private sealed class Drawn(double[] inverseDeviations, double[] diagonal, Func<double, double, double> ranking)
        : ScoreStatistic(new(inverseDeviations, []), 1)
    {
        public override double[] SubjectWeights => diagonal;

        public override void Evaluate(ReadOnlySpan<double> sums, double weightedNorm, Span<float> components) =>
            components[0] = (float)ranking(sums[1], weightedNorm);
    }
}
