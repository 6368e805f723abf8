using Glmaspu.Data;

namespace Glmaspu;

/// <summary>
/// The effect of one more counted allele among a set's variants, unweighted and adjusted for the covariates. It describes
/// their burden, and is not what aSPU or SKAT tested: effects in both directions cancel here, and not there.
/// </summary>
public sealed class BurdenEffect
{
    internal BurdenEffect() { }

    /// <summary><c>"odds ratio"</c>, <c>"rate ratio"</c>, <c>"hazard ratio"</c>, or <c>"difference"</c> in a continuous outcome.</summary>
    public string Measure { get; internal init; } = "";

    /// <summary>The ratio, by Firth's method, or the difference; null if the covariates explain the burden.</summary>
    public double? Estimate { get; internal init; }

    /// <summary>The lower end of the 95% interval, which for a ratio is from the profile of the penalised likelihood.</summary>
    public double? Lower { get; internal init; }

    /// <summary>The upper end of the 95% interval.</summary>
    public double? Upper { get; internal init; }

    /// <summary>The standard error of the difference, or of the ratio's natural logarithm.</summary>
    public double? StandardError { get; internal init; }

    /// <summary>The subjects with at least one counted allele.</summary>
    public int Carriers { get; internal init; }

    /// <summary>The carriers who are cases, or who had the event; null unless the outcome is binary or a survival time.</summary>
    public int? CaseCarriers { get; internal init; }

    /// <summary>The other carriers; null unless the outcome is binary or a survival time.</summary>
    public int? ControlCarriers => Carriers - CaseCarriers;

    /// <summary>The copies of the counted alleles. A haploid call has one, and a dosage counts in part.</summary>
    public double AlleleCount { get; internal init; }

    /// <summary>The effect with its interval, and the counts.</summary>
    public override string ToString()
    {
        string effect = Estimate is null ? "no estimate" : $"{Measure} {Interval(Estimate, Lower, Upper)} per allele";
        string split = CaseCarriers is int cases
            ? $" ({Summary.Count(cases, "case")}, {Summary.Count(Carriers - cases, "control")})"
            : "";
        return FormattableString.Invariant(
            $"{effect}; {Summary.Count(Carriers, "carrier")}{split}, allele count {AlleleCount:#,0.#}"
        );
    }

    /// <summary>Such as "2.1 (1.3 to 3.4)"; empty without an estimate.</summary>
    internal static string Interval(double? estimate, double? lower, double? upper) =>
        estimate is null ? "" : $"{ThreeDigits(estimate)} ({ThreeDigits(lower)} to {ThreeDigits(upper)})";

    /// <summary>Such as "3 / 41" for cases and controls, or "44" for an outcome that is not binary.</summary>
    internal static string ShownCarriers(int? carriers, int? cases) =>
        cases is null ? $"{carriers}" : $"{cases} / {carriers - cases}";

    private static string ThreeDigits(double? value) =>
        FormattableString.Invariant($"{ColumnValues.Parse(FormattableString.Invariant($"{value:g3}")):g6}");
}
