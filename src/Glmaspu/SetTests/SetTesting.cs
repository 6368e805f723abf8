using System.Numerics.Tensors;
using Glmaspu.Data;
using Glmaspu.Numerics;
using Glmaspu.Scores;
using Glmaspu.SetTests;

namespace Glmaspu;

/// <summary>Tests a set of variables against a null model.</summary>
public static class SetTesting
{
    /// <summary>The adaptive sum of powered scores test (Wu, Xu and Pan 2019), which has power whether the signal is sparse or dense.</summary>
    /// <param name="model">The null model.</param>
    /// <param name="set">A column selection such as <c>"x1..x20"</c>, a DataFrame, a matrix or a set of variants.</param>
    /// <param name="options">The settings; null for the defaults.</param>
    /// <param name="progress">Hears how far a long run has come.</param>
    /// <param name="cancellation">Stops the run.</param>
    /// <exception cref="GlmaspuException">The set or an option is unfit; the message says why.</exception>
    public static TestResult Aspu(
        this NullModel model,
        VariableSet set,
        TestOptions? options = null,
        IProgress<WorkProgress>? progress = null,
        CancellationToken cancellation = default
    ) => model.Test(set, "aspu", options, progress, cancellation);

    /// <summary>Runs a test by name.</summary>
    /// <param name="model">The null model.</param>
    /// <param name="set">A column selection such as <c>"x1..x20"</c>, a DataFrame, a matrix or a set of variants.</param>
    /// <param name="test">A name as on the command line, such as <c>"goeman"</c>; null for the model's default test.</param>
    /// <param name="options">The settings; null for the defaults.</param>
    /// <param name="progress">Hears how far a long run has come.</param>
    /// <param name="cancellation">Stops the run.</param>
    /// <exception cref="GlmaspuException">The set or an option is unfit; the message says why.</exception>
    public static TestResult Test(
        this NullModel model,
        VariableSet set,
        string? test = null,
        TestOptions? options = null,
        IProgress<WorkProgress>? progress = null,
        CancellationToken cancellation = default
    ) =>
        test?.Contains(',') == true
            ? throw new GlmaspuException($"'{test}' names several tests. Call Compare to run them side by side.")
            : Run(model, set, test, options, progress, cancellation)[0];

    /// <summary>Runs several tests on one set, to be shown side by side.</summary>
    /// <param name="model">The null model.</param>
    /// <param name="set">A column selection such as <c>"x1..x20"</c>, a DataFrame, a matrix or a set of variants.</param>
    /// <param name="tests">A comma-separated list of names, such as <c>"aspu,goeman"</c>.</param>
    /// <param name="options">The settings, for all of them; null for the defaults.</param>
    /// <param name="progress">Hears how far a long run has come.</param>
    /// <param name="cancellation">Stops the run.</param>
    /// <exception cref="GlmaspuException">The set or an option is unfit; the message says why.</exception>
    public static TestComparison Compare(
        this NullModel model,
        VariableSet set,
        string tests,
        TestOptions? options = null,
        IProgress<WorkProgress>? progress = null,
        CancellationToken cancellation = default
    ) => new(Run(model, set, tests, options, progress, cancellation));

    /// <summary>Runs tests whose options have been checked.</summary>
    internal static TestResult[] Run(
        NullModel model,
        VariableSet set,
        SetTest[] tests,
        TestOptions options,
        Workers workers
    )
    {
        (TestContext context, IColumnSource opened) = TestContext.Open(model, set, options, workers);
        model = context.Model;
        IColumnSource source = VariantBlock.Of(opened, model.N);
        if (options.Beta0 is { } beta0)
            context = new(model.WithOffset(Effects(source, beta0, model.N)), options) { Set = set };
        try
        {
            return
            [
                .. tests.Select(test =>
                    context.Run(test, source, workers, subjects =>
                        Run(model.On(subjects), set, [test], options, new(workers.Threads, default))[0]
                    )
                ),
            ];
        }
        catch (EmptySetException empty)
        {
            throw new GlmaspuException(empty.Message);
        }
    }

    private static TestResult[] Run(
        NullModel model,
        VariableSet set,
        string? tests,
        TestOptions? options,
        IProgress<WorkProgress>? progress,
        CancellationToken cancellation
    )
    {
        ArgumentNullException.ThrowIfNull(model);
        ArgumentNullException.ThrowIfNull(set);
        options ??= new();
        return Run(
            model,
            set,
            TestRegistry.Choose(tests, model, options),
            options,
            OptionRules.WorkersFor(options.Threads, progress, cancellation)
        );
    }

    /// <summary>Xβ₀, for the centred columns as they are coded.</summary>
    private static double[] Effects(IColumnSource source, IReadOnlyList<double> beta0, int subjects)
    {
        OptionRules.Require(
            beta0.Count == 1 || beta0.Count == source.Names.Count,
            $"beta0 has {beta0.Count} values for {source.Names.Count} variables. Give one for all, or one for each."
        );
        double[] effects = new double[subjects],
            x = new double[subjects];
        for (int j = 0; j < source.Names.Count; j++)
        {
            source.Read(j, x);
            if (MissingValues.Fill(x) is double mean and not double.NaN)
            {
                TensorPrimitives.Subtract(x, mean, x);
                TensorPrimitives.MultiplyAdd<double>(x, beta0[beta0.Count == 1 ? 0 : j], effects, effects);
            }
        }
        return effects;
    }
}
