using Glmaspu.Data;
using Glmaspu.Scans;

namespace Glmaspu.Simulation;

internal static class SimulationSummary
{
    public static Summary Of(SimulationResult result)
    {
        SimulationOptions options = result.Options;
        bool bySubjects = options.TargetPower is not null;
        string Setting(SimulationRow row) =>
            bySubjects ? FormattableString.Invariant($"n = {row.Subjects:N0}") : $"effect {Summary.Number(row.Effect)}";
        IGrouping<string, SimulationRow>[] curves = [.. result.Rows.GroupBy(row => row.Test)];
        string[] settings = [.. result.Rows.Select(Setting).Distinct()];
        return new(
            bySubjects
                ? FormattableString.Invariant(
                    $"Subjects for {100 * options.TargetPower:0.#}% power at α = {options.Alpha:g3} and effect {result.Rows[0].Effect:g5}"
                )
                : FormattableString.Invariant($"Size and power at α = {options.Alpha:g3}"),
            [
                .. result.SampleSizes.Select(size => Describe(size, result[size.Test], options.TargetPower)),
                DescribeDesign(result),
                "The table gives the rejections in percent, with 95% intervals.",
            ],
            [
                ["test", .. settings],
                .. curves.Select(
                    string[] (curve) =>
                        [
                            curve.Key,
                            .. settings.Select(setting => Cell(curve.FirstOrDefault(row => Setting(row) == setting))),
                        ]
                ),
            ],
            result.Warnings
        );
    }

    public static string DescribeDesign(SimulationResult result)
    {
        SimulationDesign design = result.Sampler.Design;
        IEnumerable<string> settings = ScanSettings
            .Changed(
                design with
                {
                    Set = null,
                    Name = "planted",
                    Subjects = result.Options.TargetPower is null ? design.Subjects : null,
                },
                subjects: null
            )
            .Where(setting => setting.Value.Length > 0)
            .Select(setting => $"{setting.Name} {setting.Value}");
        return FormattableString.Invariant(
                $"{Summary.Count(result.Options.Replicates, "data set")} at each setting, simulated under {result.Sampler.Recipe.Description}"
            )
            + FormattableString.Invariant(
                $"{(design.Set is null ? "" : "; subjects are resampled from a given set")} ({string.Join(", ", settings)}; seed {result.Options.TestOptions.Seed})."
            );
    }

    private static string Describe(SampleSize size, IReadOnlyList<SimulationRow> curve, double? power)
    {
        static string Bound(int? subjects, string otherwise) =>
            subjects is null ? otherwise : FormattableString.Invariant($"{subjects:N0}");
        string fewer = FormattableString.Invariant($"fewer than {curve[0].Subjects:N0}"),
            more = FormattableString.Invariant($"more than {curve[^1].Subjects:N0}");
        return size.Subjects is null
            ? $"{size.Test}: {(curve[^1].Power >= power ? fewer : more)} subjects."
            : $"{size.Test}: {Bound(size.Subjects, "")} subjects (95% interval {Bound(size.Lower, fewer)} to {Bound(size.Upper, more)}).";
    }

    private static string Cell(SimulationRow? row) =>
        row is not { Replicates: > 0 } ? "NA" : $"{Percent(row.Power)} ({Percent(row.Lower)}–{Percent(row.Upper)})";

    private static string Percent(double share) =>
        share is > 0 and < 0.01
            ? FormattableString.Invariant($"{100 * share:g2}")
            : FormattableString.Invariant($"{100 * share:0.0}");
}
