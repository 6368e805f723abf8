namespace Glmaspu.Models;

/// <summary>Cox's model at its fitted baseline: an event is a Poisson count whose mean is the subject's cumulative hazard.</summary>
internal sealed class ProportionalHazards : PoissonLog
{
    public override Family Family => Family.Cox;

    public override string EffectMeasure => "hazard ratio";
}
