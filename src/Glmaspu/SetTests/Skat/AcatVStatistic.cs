using Glmaspu.Numerics;
using Glmaspu.Tails;
using MathNet.Numerics;

namespace Glmaspu.SetTests;

/// <summary>−ln of ACAT-V's asymptotic p-value, which ranks draws as its statistic does and fits a float.</summary>
/// <param name="weights">The Cauchy weights, which sum to 1.</param>
/// <param name="inverseDeviations">What standardises each score.</param>
internal sealed class AcatVStatistic(double[] weights, double[] inverseDeviations)
    : ScoreStatistic(
        new(inverseDeviations, [new FunctionTerm((j, score) => weights[j] * Cotangent(score * inverseDeviations[j]))]),
        1
    )
{
    private const int StepsPerUnit = 1024;
    private const int Steps = 4 * StepsPerUnit;

    /// <summary>The |z| whose p-value is the combination's cap.</summary>
    private static readonly double Least = Constants.Sqrt2 * SpecialFunctions.ErfcInv(CauchyCombination.Cap);

    /// <summary>|z| cot(πp), which has no pole at 0 and so interpolates well.</summary>
    private static readonly double[] Table =
    [
        .. Enumerable
            .Range(0, Steps + 1)
            .Select(step => Least + ((double)step / StepsPerUnit))
            .Select(z => z * Exact(z)),
    ];

    /// <summary>cot(πp) for the two-sided p-value of z. Every score of every draw needs one, so the usual ones come from a table, to 1e-5.</summary>
    public static double Cotangent(double z)
    {
        z = double.MaxNative(Math.Abs(z), Least);
        double place = (z - Least) * StepsPerUnit;
        if (!(place < Steps))
            return Exact(z);
        int step = (int)place;
        return (Table[step] + ((place - step) * (Table[step + 1] - Table[step]))) / z;
    }

    public override void Evaluate(ReadOnlySpan<double> sums, double weightedNorm, Span<float> components) =>
        components[0] = (float)-CauchyCombination.LogTail(sums[ScoreSums.FirstTerm]);

    protected override float Negligible(int component) => 1e-5f;

    private static double Exact(double z) => CauchyCombination.Transform(LogProbability.TwoSidedNormalTail(z));
}
