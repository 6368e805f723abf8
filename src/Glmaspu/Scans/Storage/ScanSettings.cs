using System.Collections;
using System.Globalization;
using Glmaspu.Data;

namespace Glmaspu.Scans;

/// <summary>Writes down all that decides a scan's results, and nothing that does not (threads, paths, the time).</summary>
internal static class ScanSettings
{
    public const string Test = "test",
        Formula = "formula";

    private static readonly string[] WithoutEffect =
    [
        nameof(ScanOptions.Test),
        nameof(ScanOptions.TestOptions),
        nameof(ScanOptions.Shard),
        nameof(ScanOptions.Out),
        nameof(ScanOptions.Force),
        nameof(TestOptions.Threads),
        nameof(GenotypeOptions.SampleFile),
    ];

    public static SortedDictionary<string, string> Of(SetTester tester, Genotypes? genotypes, ScanOptions options)
    {
        NullModel model = tester.Model;
        var settings = new SortedDictionary<string, string>(StringComparer.Ordinal)
        {
            [Test] = string.Join(',', tester.Tests.Select(test => test.Name)),
            [Formula] = model.Formula,
            ["family"] = OptionNames.Of(model.Family),
            ["seed"] = Describe(options.TestOptions.Seed, model.Subjects),
        };
        if (!model.IsPlain)
            settings["fit"] = FormattableString.Invariant(
                $"{model.Coefficients.Count} coefficients, deviance {model.Deviance:g5}"
            );
        foreach (
            (string name, string value) in new object?[] { options, options.TestOptions, genotypes?.Options }
                .OfType<object>()
                .SelectMany(group => Changed(group, model.Subjects))
        )
            settings[name] = value;
        return settings;
    }

    /// <summary>The options of a record that are not at their defaults. A set among them needs <paramref name="subjects"/> to be told from another.</summary>
    public static IEnumerable<(string Name, string Value)> Changed(object options, Subjects? subjects)
    {
        object defaults = Activator.CreateInstance(options.GetType())!;
        return options
            .GetType()
            .GetProperties()
            .Where(option =>
                !WithoutEffect.Contains(option.Name) && !Equals(option.GetValue(options), option.GetValue(defaults))
            )
            .Select(option => (SettingKeys.Of(option.Name), Describe(option.GetValue(options), subjects)));
    }

    private static string Describe(object? value, Subjects? subjects) =>
        value switch
        {
            null => "none",
            string text => text,
            bool truth => truth ? "true" : "false",
            Enum choice => OptionNames.Of(choice.ToString()),
            IFormattable number => number.ToString(null, CultureInfo.InvariantCulture),
            Weights weights => weights.Identity.Take(2).ToArray() is [string only]
                ? only
                : Checksum.Of(weights.Identity),
            VariableSet set => subjects is null ? "a second set" : Checksum.Of(set, subjects),
            IReadOnlySet<string> names => Checksum.Of(names.Order(StringComparer.Ordinal)),
            Basis basis => basis.ToString(),
            LdPruning pruning => FormattableString.Invariant($"{pruning.Window},{pruning.Step},{pruning.R2}"),
            PenaltyOptions penalty =>
                $"({string.Join(", ", Changed(penalty, subjects).Select(setting => $"{setting.Name} {setting.Value}"))})",
            IEnumerable items => string.Join(',', items.Cast<object?>().Select(item => Describe(item, subjects))),
            _ => throw new InvalidOperationException($"An option of type {value.GetType().Name} has no stored form."),
        };
}
