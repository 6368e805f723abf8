using Glmaspu.SetTests;

namespace Glmaspu.Commands;

/// <summary>The options that choose a test and its settings.</summary>
internal static class TestInput
{
    private static readonly CommandOption<string> Test = CommandOption.Text(
        "--test",
        "NAME",
        $"The test, or several separated by commas: {string.Join(", ", TestRegistry.Names)}. Default: aspu, or the one made for the model."
    ) with
    {
        Choices = [.. TestRegistry.Names],
    };
    private static readonly CommandOption<PValueMethod?> PValue = CommandOption.Choice<PValueMethod>(
        "--pvalue",
        "How the p-value is found. Default: the test's own, which is calibrated for most."
    );
    private static readonly CommandOption<int?> Draws = CommandOption.Whole(
        "--draws",
        "B",
        "Exactly this many null draws of all the subjects, and no far-tail method."
    );
    private static readonly CommandOption<double?> Precision = CommandOption.Number(
        "--precision",
        "P",
        "The relative error that a calibrated p-value should reach. Default: 0.1, looser below 1e-5."
    );
    private static readonly CommandOption<int?> Bandwidth = CommandOption.Whole(
        "--bandwidth",
        "K",
        "For --pvalue banded. Default: chosen by cross-validation."
    );
    private static readonly CommandOption<double[]> Powers = CommandOption.Numbers(
        "--powers",
        "1,2,inf",
        "aSPU's powers. Default: 1 to 6 and inf."
    );
    private static readonly CommandOption<double[]> Beta0 = CommandOption.Numbers(
        "--beta0",
        "B,...",
        "The coefficients under the null hypothesis: one for all, or one for each. Default: 0."
    );
    private static readonly CommandOption<string> WeightsSource = CommandOption.Text(
        "--weights",
        "FILE",
        "A file of names and weights, or \"beta(1,25)\" for weights from allele frequencies."
    ) with
    {
        Takes = [typeof(Weights), typeof(IEnumerable<double>)],
    };
    private static readonly CommandOption<bool> Standardize = CommandOption.Flag(
        "--standardize",
        "Scale each variable to unit variance before weighting."
    );

    public static IEnumerable<CommandOption> Options =>
        [
            Test,
            .. HelpTopic.Test.Of(WeightsSource, Standardize, Powers, PValue, Precision, Draws, Bandwidth, Beta0),
            .. OptionGroup.All.SelectMany(group => group.ForTests),
        ];

    /// <summary>Those of the tests that run on summaries.</summary>
    public static IEnumerable<CommandOption> SummaryOptions =>
        [Test, .. HelpTopic.Test.Of(PValue, Draws, Precision, Powers, WeightsSource, Standardize)];

    public static (string? Tests, TestOptions Options) Read(Invocation invocation)
    {
        TestOptions options = RunOptions.Read(invocation) with
        {
            PValue = invocation.Get(PValue),
            Draws = invocation.Get(Draws),
            Precision = invocation.Get(Precision),
            Bandwidth = invocation.Get(Bandwidth),
            Powers = invocation.Get(Powers),
            Beta0 = invocation.Get(Beta0),
            Weights = invocation.Get(WeightsSource) is string source ? ReadWeights(source, invocation) : null,
            Standardize = invocation.Get(Standardize),
        };
        return (
            invocation.Get(Test),
            OptionGroup.All.Aggregate(options, (sofar, group) => group.Apply(sofar, invocation))
        );
    }

    private static Weights ReadWeights(string source, Invocation invocation) =>
        invocation.Host.Variable(source) switch
        {
            IEnumerable<double> inOrder => Weights.InOrder(inOrder),
            IReadOnlyDictionary<string, double> byName => Weights.ByName(byName),
            not null => invocation.Variable<Weights>(source, "weights"),
            _ when source.Equals("beta", StringComparison.OrdinalIgnoreCase) => Weights.Beta(),
            _ when source.StartsWith("beta(", StringComparison.OrdinalIgnoreCase) => source[5..]
                .TrimEnd(')')
                .Split(',')
                .Select(Data.ColumnValues.Parse)
                .ToArray()
                is [double a, double b]
                ? Weights.Beta(a, b)
                : throw new GlmaspuException(
                    $"--weights cannot be '{source}': Beta weights are written as beta(1,25)."
                ),
            _ => Weights.Read(source),
        };
}
