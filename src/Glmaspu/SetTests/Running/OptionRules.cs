using Glmaspu.Data;
using Glmaspu.Numerics;
using Glmaspu.Tails;

namespace Glmaspu.SetTests;

/// <summary>Refuses options that are out of range, and those that would be silently ignored.</summary>
internal static class OptionRules
{
    public static Workers WorkersFor(int? threads, IProgress<WorkProgress>? progress, CancellationToken cancellation)
    {
        Require(threads is null or >= 1, $"threads must be at least 1, not {threads}.");
        return new(Math.Min(threads ?? Environment.ProcessorCount, 1024), cancellation, progress);
    }

    public static void Check(TestOptions options, IReadOnlyList<SetTest> tests)
    {
        foreach (SetTest test in tests)
        {
            Require(
                test.Methods.Contains(test.MethodFor(options)),
                $"The test '{test.Name}' has no '{OptionNames.Of(test.MethodFor(options))}' p-value. It has {string.Join(", ", test.Methods.Select(OptionNames.Of))}."
            );
        }
        bool AnyUses(PValueMethod method) => tests.Any(test => test.MethodFor(options) == method);
        Require(
            options.Draws is null or (>= 10 and <= MonteCarlo.MostDraws),
            $"draws must be from 10 to {MonteCarlo.MostDraws:N0}, not {options.Draws}."
        );
        Require(
            options.Draws is null || tests.Any(test => test.UsesDraws(test.MethodFor(options))),
            $"This p-value method makes no draws. Leave draws out, or choose another method."
        );
        Require(
            options.Precision is null or (>= 0.01 and <= 0.5),
            $"precision is a relative error from 0.01 to 0.5 (0.1 means 10%), not {options.Precision}."
        );
        Require(
            options.Precision is null || AnyUses(PValueMethod.Calibrated),
            $"precision applies only to calibrated p-values. Set draws instead."
        );
        Require(
            options.Precision is null || options.Draws is null,
            $"draws fixes the number of draws and precision lets it vary. Give one or the other."
        );
        Require(options.Bandwidth is null or >= 0, $"bandwidth must be 0 or more, not {options.Bandwidth}.");
        Require(
            options.Bandwidth is null || AnyUses(PValueMethod.Banded),
            $"bandwidth applies only to banded p-values. Choose that method, or leave bandwidth out."
        );
        Require(
            options.Powers is null || tests.Any(test => test.UsesPowers),
            $"The test '{tests[0].Name}' has no powers. Leave them out, or use aspu."
        );
        Require(options.Beta0 is null || options.Beta0.All(double.IsFinite), $"beta0 must be finite.");
        Powers.Of(options);
        foreach (SetTest test in TestRegistry.All)
            test.CheckOptions(options, tests);
    }

    public static void Require(bool holds, FormattableString message)
    {
        if (!holds)
            throw new GlmaspuException(FormattableString.Invariant(message));
    }
}
