using System.Collections;
using System.Globalization;
using Glmaspu.Data;

namespace Glmaspu.Scans;

/// <summary>Writes down all that decides a scan's results, and nothing that does not (threads, paths, the time).</summary>
internal static class ScanSettings
{
    public const string Test = "test",
        Formula = "formula",
        Summaries = "summaries";

    /// <summary>These have no effect on the results, or are written down on their own.</summary>
    private static readonly string[] WithoutEffect =
    [
        nameof(ScanOptions.Test),
        nameof(ScanOptions.TestOptions),
        nameof(ScanOptions.Masks),
        nameof(ScanOptions.Shard),
        nameof(ScanOptions.Out),
        nameof(ScanOptions.Force),
        nameof(ScanOptions.SaveSummaries),
        nameof(TestOptions.Threads),
        nameof(GenotypeOptions.SampleFile),
    ];

    public static SortedDictionary<string, string> Of(SetTester tester, Genotypes? genotypes, ScanOptions options)
    {
        NullModel model = tester.Models[0];
        Subjects? subjects = model.HasSubjects ? model.Subjects : null;
        bool hasOutcomes = tester.OutcomeNames.Count > 0;
        var settings = new SortedDictionary<string, string>(StringComparer.Ordinal)
        {
            [Test] = string.Join(',', tester.Tests.Select(test => test.Name)),
            [Formula] = hasOutcomes ? Covariates(model) : model.Formula,
            ["family"] = string.Join(',', tester.Models.Select(each => OptionNames.Of(each.Family)).Distinct()),
            ["seed"] = Describe(options.TestOptions.Seed, subjects),
        };
        if (model is SummaryModel summaries)
        {
            // Its files are known by their checksums, and may move.
            (settings[Summaries], settings[Formula]) = (summaries.Kind, summaries.Kind);
            foreach ((string name, string value) in summaries.Settings)
                settings[name] = value;
        }
        else if (!model.IsPlain)
            settings["fit"] = string.Join(
                "; ",
                tester.Models.Select(each =>
                    FormattableString.Invariant($"{each.Coefficients.Count} coefficients, deviance {each.Deviance:g5}")
                )
            );
        foreach (var same in tester.Models.SelectMany(each => each.Inputs).GroupBy(input => input.Name))
            settings[same.Key] = Checksum.Of(same.SelectMany(input => input.Lines));
        if (hasOutcomes)
            settings["outcomes"] = string.Join(',', tester.OutcomeNames);
        foreach ((string name, string value) in options.Masks is null ? [] : Of(options.Masks))
            settings[name] = value;
        foreach (
            (string name, string value) in new object?[] { options, options.TestOptions, genotypes?.Options }
                .OfType<object>()
                .SelectMany(group => Changed(group, subjects))
        )
            settings[name] = value;
        return settings;
    }

    public static (string Name, string Value)[] Of(Masks masks) =>
        [("masks", string.Join(", ", masks.Definitions)), ("mask-limits", string.Join(',', masks.Limits))];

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

    /// <summary>The formula from its tilde on. The outcome's name may hold one too.</summary>
    private static string Covariates(NullModel model) =>
        model.Formula[new Expression.Column(model.OutcomeColumns.First()).Label.Length..].Trim();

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
