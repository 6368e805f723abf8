using System.Globalization;
using Glmaspu.Numerics;
using MathNet.Numerics;

namespace Glmaspu.Genetics;

/// <summary>A two-sided p-value as a file spells it, which can be far below the smallest double.</summary>
/// <param name="LogP">Its natural logarithm; −∞ for 0.</param>
/// <param name="Rounding">Half a unit of its last digit, as a share of it; for 0, that half unit itself.</param>
internal readonly record struct WrittenPValue(double LogP, double Rounding)
{
    /// <summary>Null if the text is no number of 0 or more.</summary>
    public static WrittenPValue? Parse(ReadOnlySpan<char> text)
    {
        text = text.TrimStart("< ");
        int split = text.IndexOfAny('e', 'E');
        ReadOnlySpan<char> digits = split < 0 ? text : text[..split];
        int exponent = 0;
        bool isNumber =
            double.TryParse(digits, NumberStyles.Float, CultureInfo.InvariantCulture, out double mantissa)
            && (split < 0 || int.TryParse(text[(split + 1)..], CultureInfo.InvariantCulture, out exponent));
        if (!isNumber || !(mantissa >= 0))
            return null;
        int decimals = digits.IndexOf('.') is >= 0 and int point ? digits.Length - point - 1 : 0;
        double halfUnit = 0.5 * double.Exp10(-decimals);
        return mantissa == 0
            ? new(double.NegativeInfinity, split < 0 ? halfUnit : 0)
            : new(Math.Log(mantissa) + (exponent * LogProbability.Ln10), halfUnit / mantissa);
    }

    /// <summary>The |z| with this two-sided tail.</summary>
    public static double DeviateOf(double logP)
    {
        if (logP > -600)
            return Constants.Sqrt2 * SpecialFunctions.ErfcInv(Math.Exp(Math.Min(logP, 0)));
        // Newton's method: this far out, the slope of ln p is −z to three digits.
        double z = Math.Sqrt(-2 * logP);
        for (int step = 0; step < 4; step++)
            z += (LogProbability.TwoSidedNormalTail(z) - logP) / z;
        return z;
    }

    /// <summary>Whether the p-value of this z would have been written the same.</summary>
    public bool IsRoundedFrom(double z) =>
        Math.Abs(Math.Exp(LogProbability.TwoSidedNormalTail(z) - LogP) - 1) <= Rounding;
}
