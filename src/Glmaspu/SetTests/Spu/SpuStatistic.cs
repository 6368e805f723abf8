using System.Numerics.Tensors;
using Glmaspu.Numerics;
using Glmaspu.Tails;

namespace Glmaspu.SetTests;

/// <summary>
/// SPU(γ) = Σ Uⱼ^γ for each power, and the largest standardised |U| for ∞. Above the powers that the kernel fuses, it holds the
/// γ-th root, which ranks draws alike and cannot overflow a float.
/// </summary>
/// <param name="powers">Ascending.</param>
/// <param name="inverseDeviations">What standardises each score.</param>
/// <param name="signed">Keeps the sign of odd powers, for their moments; else they are two-sided.</param>
internal sealed class SpuStatistic(double[] powers, double[] inverseDeviations, bool signed = false)
    : ScoreStatistic(
        new(inverseDeviations, [.. powers.Where(IsRooted).Select(power => new PowerTerm((int)power))]),
        powers.Length
    )
{
    private readonly int[] _places =
    [
        .. powers.Select(power =>
            double.IsInfinity(power) ? ScoreSums.Largest
            : IsRooted(power) ? ScoreSums.FirstTerm + powers.Count(lower => IsRooted(lower) && lower < power)
            : (int)power - 1
        ),
    ];

    private readonly float[] _negligible =
    [
        .. powers.Select(power =>
            power == 1
                ? 2e-5f * MathF.Sqrt(inverseDeviations.Length)
                : MathF.Pow(1e-4f, power <= ScoreSums.FusedPowers ? (float)power : 1)
        ),
    ];

    public override void Evaluate(ReadOnlySpan<double> sums, double weightedNorm, Span<float> components)
    {
        int[] places = _places;
        for (int k = 0; k < places.Length; k++)
        {
            double sum = signed ? sums[places[k]] : Math.Abs(sums[places[k]]);
            components[k] = (float)(
                places[k] < ScoreSums.FirstTerm ? sum : Math.CopySign(Math.Pow(Math.Abs(sum), 1 / powers[k]), sum)
            );
        }
    }

    public override bool TryCopy(int component, ReadOnlySpan<double> sums, Span<float> values)
    {
        if (_places[component] >= ScoreSums.FirstTerm)
            return false;
        TensorPrimitives.ConvertTruncating(sums.Slice(_places[component] * DrawBlock.Width, DrawBlock.Width), values);
        if (!signed)
            TensorPrimitives.Abs(values, values);
        return true;
    }

    /// <summary>Σ Uⱼ^γ from a stored value.</summary>
    public double Sum(int component, float value) =>
        IsRooted(powers[component]) ? Math.Pow(value, powers[component]) : value;

    protected override float Negligible(int component) => _negligible[component];

    private static bool IsRooted(double power) => power > ScoreSums.FusedPowers && double.IsFinite(power);
}
