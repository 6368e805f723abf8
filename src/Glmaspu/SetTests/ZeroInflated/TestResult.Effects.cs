using Glmaspu.Models;
using Glmaspu.Numerics;
using Glmaspu.SetTests;
using Microsoft.Data.Analysis;

namespace Glmaspu;

public sealed partial class TestResult
{
    internal IReadOnlyList<PartEffects.Effect> Effects =>
        (Details as PartEffects)?.All
        ?? throw new GlmaspuException(
            "Effects on the rate and susceptible parts need a test against a zero-inflated model. Fit with the family zip or zinb."
        );

    /// <summary>
    /// Each variable's effect on each part of a zero-inflated model, fitted one variable at a time: name, part, estimate, standardError
    /// and the pValue of its score test. An estimate is per unit as coded, and missing where it is infinite.
    /// </summary>
    /// <exception cref="GlmaspuException">The null model is not zero-inflated.</exception>
    public DataFrame EffectsToDataFrame() =>
        new(
            new StringDataFrameColumn("name", Effects.Select(effect => effect.Name)),
            new StringDataFrameColumn("part", Effects.Select(effect => Parts.Names[effect.Part])),
            new DoubleDataFrameColumn(
                "estimate",
                Effects.Select(effect => double.IsNaN(effect.Estimate) ? null : (double?)effect.Estimate)
            ),
            new DoubleDataFrameColumn(
                "standardError",
                Effects.Select(effect => double.IsNaN(effect.Estimate) ? null : (double?)effect.StandardError)
            ),
            new DoubleDataFrameColumn("pValue", Effects.Select(effect => LogProbability.ToPValue(effect.LogP)))
        );
}
