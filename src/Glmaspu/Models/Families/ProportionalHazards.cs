namespace Glmaspu.Models;

/// <summary>Cox's model at its fitted baseline: an event is a Poisson count whose mean is the subject's cumulative hazard.</summary>
internal sealed class ProportionalHazards : PoissonLog
{
    /// <summary>Events are rare if the cumulative hazard, averaged over the expected events, is no more.</summary>
    private const double RareHazard = 0.1;
    private const double LargestChance = 0.9;

    public override Family Family => Family.Cox;

    public override string EffectMeasure => "hazard ratio";

    /// <summary>Each subject's relative hazard, on any scale.</summary>
    public double[] Risks { get; init; } = [];

    /// <summary>The means of calibrated draws: Λ̂, but for a subject with an event no less than the usual chance of one at that risk.</summary>
    /// <remarks>
    /// An early event cuts its own subject's Λ̂ short, and no draw could do that for another. A singleton with one would then seem
    /// the only variant that could be so extreme, and a gene would not pay for its other singletons.
    /// </remarks>
    public double[] DrawnMeans(double[] hazards, double[] events)
    {
        double usual = UsualHazard(hazards.Sum());
        double Chance(int i) => -double.ExpM1(-usual * Risks[i]);
        double[] raised = [.. hazards.Select((hazard, i) => events[i] == 1 ? Math.Max(hazard, Chance(i)) : hazard)];
        // With more events than the data have, rescaling would shrink every drawn event below an observed one.
        double share = hazards.Sum() / raised.Sum();
        return Array.ConvertAll(raised, mean => share * mean);
    }

    /// <summary>Each subject's chance of the event; null unless events are rare.</summary>
    /// <remarks>The time of a rare event says next to nothing, so calibrated tests take the event for a binary outcome. The data are then one of the possible draws.</remarks>
    public double[]? ChancesIfRare(double[] hazards, double[] events)
    {
        double[] means = DrawnMeans(hazards, events);
        return means.Sum(mean => mean * mean) <= RareHazard * means.Sum()
            ? Array.ConvertAll(means, mean => Math.Min(mean, LargestChance))
            : null;
    }

    /// <summary>The one baseline hazard at which the subjects' chances add up to this many events, by Newton's method from below.</summary>
    private double UsualHazard(double events)
    {
        const int Steps = 8;
        double usual = events / Risks.Sum();
        for (int step = 0; step < Steps; step++)
        {
            (double expected, double slope) = (0, 0);
            foreach (double risk in Risks)
            {
                double spared = Math.Exp(-usual * risk);
                (expected, slope) = (expected + 1 - spared, slope + (risk * spared));
            }
            // Where everyone has the event there is no root, and the last step is near enough.
            if (events - expected < 0.01 * events)
                break;
            usual += (events - expected) / slope;
        }
        return usual;
    }
}
