using System.Numerics.Tensors;
using Glmaspu.Models;
using Glmaspu.Numerics;

namespace Glmaspu.SetTests;

/// <summary>Each variable's effect on the two parts, from a fit with that variable alone. It takes a fit per variable, so it waits until it is asked for.</summary>
internal sealed class PartEffects(ZeroInflatedModel model, PreparedSet set)
{
    private readonly Lazy<Effect[]> _all = new(() =>
    {
        var influence = new InfluenceFunction(model.Mixture);
        return [.. Enumerable.Range(0, set.Count).SelectMany(j => Of(model.Mixture, influence, set, j))];
    });

    /// <summary>Variable by variable, the rate and then the susceptible part.</summary>
    public IReadOnlyList<Effect> All => _all.Value;

    private static IEnumerable<Effect> Of(ZeroInflatedFit nullFit, InfluenceFunction influence, PreparedSet set, int j)
    {
        PreparedSet.Variable variable = set.Variables[j];
        var x = new double[nullFit.Design.N];
        set.Read(j, x, adjusted: false);
        ZeroInflatedFit fit = nullFit.Refit(nullFit.Design.With([x]), nullFit.Theta);
        var covariance =
            fit.Status == FitStatus.NotConverged || fit.Information is null ? null : fit.Covariance(sandwich: true);
        foreach (int part in Parts.Both)
        {
            // When the fit runs off to infinity, the predictor that does so has no estimate, and the other has settled.
            bool settled = covariance is not null && (fit.Status == FitStatus.Converged || fit.LastReach[part] < 1e-3);
            (double estimate, double error) = settled
                ? fit.Coefficients(part, covariance!).Last()
                : (double.NaN, double.NaN);
            double z =
                TensorPrimitives.Dot<double>(x, nullFit.Derivatives.Scores[part])
                / Math.Sqrt(influence.Variance(x, part));
            yield return new(
                variable.Name,
                part,
                estimate * variable.Factor,
                error * Math.Abs(variable.Factor),
                LogProbability.TwoSidedNormalTail(z)
            );
        }
    }

    /// <param name="Name">The variable.</param>
    /// <param name="Part">The part.</param>
    /// <param name="Estimate">Per unit of the variable as it is coded; NaN if it is infinite.</param>
    /// <param name="StandardError">From the sandwich, which holds under overdispersion.</param>
    /// <param name="LogP">Of the variance-component test of this variable alone.</param>
    internal sealed record Effect(string Name, int Part, double Estimate, double StandardError, double LogP);
}
