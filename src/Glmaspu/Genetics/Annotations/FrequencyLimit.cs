namespace Glmaspu.Genetics;

/// <summary>How rare a variant must be to enter a mask.</summary>
/// <param name="MaxMaf">The highest frequency; null for singletons.</param>
internal sealed record FrequencyLimit(double? MaxMaf)
{
    public const string Singleton = "singleton";

    /// <summary>Every minor allele is within it.</summary>
    public const double None = 0.5;

    /// <summary>A frequency that equals its limit on paper passes despite rounding.</summary>
    private const double Slack = 1 + 1e-12;

    /// <param name="frequency">The allele's frequency, among the subjects or in an outside file.</param>
    /// <param name="count">Its copies among the subjects. Dosages make a singleton if they round to one copy.</param>
    public bool Admits(double frequency, double count) =>
        MaxMaf is double limit ? limit == None || frequency <= limit * Slack : count is >= 0.5 and < 1.5;

    public override string ToString() =>
        MaxMaf?.ToString("0.###############", System.Globalization.CultureInfo.InvariantCulture) ?? Singleton;
}
