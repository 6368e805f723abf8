using Glmaspu.Data;

namespace Glmaspu.SetTests;

/// <summary>Every test, by name. Two may share a name if they serve different kinds of model.</summary>
internal static class TestRegistry
{
    public static IReadOnlyList<SetTest> All { get; } = Registered.Instances<SetTest>();

    public static IEnumerable<string> Names => All.Select(test => test.Name).Distinct();

    /// <summary>The tests of a comma-separated list, or the default one, with the options checked against them.</summary>
    public static SetTest[] Choose(string? names, NullModel model, TestOptions options)
    {
        names ??= All.FirstOrDefault(test => test.IsDefaultFor(model, options))?.Name ?? "aspu";
        SetTest[] chosen =
        [
            .. names.Split(',', StringSplitOptions.TrimEntries).Select(name => Find(name, model, options)).Distinct(),
        ];
        OptionRules.Check(options, chosen);
        if (model is { IsPlain: false, HasScores: true })
            Array.ForEach(chosen, test => RequireScoreMethod(test, model, options));
        return chosen;
    }

    private static void RequireScoreMethod(SetTest test, NullModel model, TestOptions options) =>
        OptionRules.Require(
            test.SummaryMethods.Contains(test.MethodFor(options)),
            $"The {OptionNames.Of(test.MethodFor(options))} p-value of '{test.Name}' does not hold for {model.Noun}: it needs a plain model of unrelated subjects. Use {string.Join(" or ", test.SummaryMethods.Select(OptionNames.Of))} p-values."
        );

    private static SetTest Find(string name, NullModel model, TestOptions options)
    {
        SetTest[] named = [.. All.Where(test => test.Name.Equals(name, StringComparison.OrdinalIgnoreCase))];
        if (named.Length == 0)
            throw new GlmaspuException(
                $"There is no test '{name}'.{Spelling.Suggest(name, Names)} The tests are {string.Join(", ", Names)}."
            );
        if (model is SummaryModel)
        {
            SetTest ofSummaries = named.MaxBy(test => test.SummaryMethods.Count)!;
            SummaryModel.RequireFit(ofSummaries, options);
            return ofSummaries;
        }
        return named.FirstOrDefault(test => test.Supports(model, options))
            ?? throw new GlmaspuException(
                $"The test '{name}' needs {string.Join(" or ", named.Select(test => test.NeededModel))}. "
                    + $"For this model, use {string.Join(", ", All.Where(test => test.Supports(model, options)).Select(test => test.Name))}."
            );
    }
}
