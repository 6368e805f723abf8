using Glmaspu.Simulation;
using MathNet.Numerics.LinearAlgebra;

namespace Glmaspu.Validation;

/// <summary>One simulated gene × environment study. The cross-validated TLP fit is made once, for all the p-value methods.</summary>
internal sealed class InteractionSample
{
    private readonly Lazy<PenalizedModel> _tlp;

    public InteractionSample(InteractionDesign design, long seed, int index)
    {
        (Microsoft.Data.Analysis.DataFrame data, Genotypes) = design.Draw(seed, index);
        (Plain, Options) = (
            NullModel.Fit(data, InteractionDesign.Formula),
            new()
            {
                Environment = InteractionDesign.Environment,
                Seed = index,
                Threads = 1,
            }
        );
        _tlp = new(() => Plain.Penalize(Genotypes, new() { Seed = index, Threads = 1 }));
    }

    public NullModel Plain { get; }

    public PenalizedModel Tlp => _tlp.Value;

    public Matrix<double> Genotypes { get; }

    public TestOptions Options { get; }

    /// <summary>aiSPU by the bootstrap. A data set that 128 draws show to be far from significant gets no more.</summary>
    public TestResult Bootstrap(int draws) =>
        Test(Tlp, method: PValueMethod.Bootstrap, draws: 128) is { PValue: > 0.12 } early
            ? early
            : Test(Tlp, method: PValueMethod.Bootstrap, draws: draws);

    public TestResult Test(
        NullModel model,
        string test = "aispu",
        PValueMethod? method = null,
        int? draws = null,
        PenaltyOptions? penalty = null
    ) => model.Test(Genotypes, test, Options with { PValue = method, Draws = draws, Penalty = penalty });
}

/// <summary>A study of interaction tests.</summary>
internal abstract class InteractionStudy : Study
{
    /// <summary>What <paramref name="measure"/> gives for each of so many data sets.</summary>
    protected static T[] Simulate<T>(
        InteractionDesign design,
        long seed,
        int dataSets,
        StudySettings settings,
        Func<InteractionSample, T> measure
    )
    {
        var results = new T[settings.Scaled(dataSets)];
        settings.Workers.For(results.Length, k => results[k] = measure(new(design, seed, k)));
        return results;
    }
}
