namespace Glmaspu.Models;

/// <summary>Cox's model at its fitted baseline: an event is a Poisson count whose mean is the subject's cumulative hazard.</summary>
internal sealed class ProportionalHazards : PoissonLog
{
    public override Family Family => Family.Cox;

    public override string EffectMeasure => "hazard ratio";

    /// <summary>Each subject's relative hazard, on any scale.</summary>
    public double[] Risks { get; init; } = [];

    /// <summary>The means of calibrated draws: Λ̂, but for a subject with an event no less than the usual chance of one at that risk.</summary>
    /// <remarks>
    /// An early event cuts its own subject's Λ̂ short, and no draw could do that for another. A singleton with one would then seem
    /// the only variant that could be so extreme, and a gene would not pay for its other singletons.
    /// </remarks>
    public double[] DrawnMeans(GlmFit fit)
    {
        double usual = fit.Mean.Sum() / Risks.Sum();
        double Chance(int i) => -double.ExpM1(-usual * Risks[i]);
        double[] raised = [.. fit.Mean.Select((hazard, i) => fit.Y[i] == 1 ? Math.Max(hazard, Chance(i)) : hazard)];
        // With more events than the data have, rescaling would shrink every drawn event below an observed one.
        double share = fit.Mean.Sum() / raised.Sum();
        return Array.ConvertAll(raised, mean => share * mean);
    }
}
