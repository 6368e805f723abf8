using Glmaspu.Data;
using MathNet.Numerics;
using MathNet.Numerics.Distributions;

namespace Glmaspu.Models;

/// <summary>Finds the maximum of a zero-inflated likelihood from several starts, or says why it has none.</summary>
/// <param name="poisson">The plain Poisson fit of the rate's covariates.</param>
/// <param name="logistic">The logistic fit of y &gt; 0 on the susceptible part's covariates.</param>
/// <param name="weights">The subjects' weights.</param>
/// <param name="family">Zip or Zinb.</param>
/// <param name="outcome">The outcome's name.</param>
internal sealed class ZeroInflatedSearch(
    GlmFit poisson,
    GlmFit logistic,
    double[] weights,
    Family family,
    string outcome
)
{
    public const string TwoPartHint =
        "The susceptible part's covariates go after a '|', as in y ~ age + sex | age, or y ~ age + sex | 1 for none.";

    private readonly ZeroInflatedDesign _design = new(
        poisson.Y,
        weights,
        [poisson.Span, logistic.Span],
        [poisson.Offset, logistic.Offset]
    );

    private double FirstTheta => family == Family.Zinb ? 2 : double.PositiveInfinity;

    public ZeroInflatedFit Fit(ICollection<string> warnings)
    {
        ZeroInflatedFit plain = ZeroInflatedFit.Plain(poisson, weights, FirstTheta);
        ZeroInflatedFit[] ends =
        [
            .. Starts(plain).Select(start => new ZeroInflatedFit(_design, start)).OrderByDescending(end => end.Height),
        ];
        ZeroInflatedFit? best = ends.FirstOrDefault(end =>
            end.Status == FitStatus.Converged && end.Height > plain.Height
        );
        // Weights that are all small or all large must not decide whether the zeros are in excess.
        double ratio = 2 * ((best ?? ends[0]).Height - plain.Height) / weights.Average();
        bool inflated = ratio > ChiSquared.InvCDF(Math.Max(1, logistic.Design.Count), 0.95);
        string otherwise =
            family == Family.Zip
                ? "Use the poisson family."
                : "Use the zip family, whose zip-vc test allows for overdispersion, or the poisson family if that has no excess either.";
        string count = family == Family.Zip ? "Poisson" : "negative binomial";
        if (best is null && !inflated && plain.Status == FitStatus.Converged)
        {
            throw new GlmaspuException(
                FormattableString.Invariant(
                    $"'{outcome}' has no excess of zeros: there are {CountFrequencies.Observed(_design, 0):0.#}, and a plain {count} fit expects {CountFrequencies.Expected(plain, 0):0.#}. "
                ) + $"The chance of being susceptible is at its boundary of 1, where it cannot be tested. {otherwise}"
            );
        }
        if (best is null)
            throw Failure(ends[0]);
        if (!inflated)
            warnings.Add(
                $"'{outcome}' shows little excess of zeros over a plain {count} fit, so the susceptible part is poorly determined and its p-values are unreliable. {otherwise}"
            );
        return best;
    }

    /// <summary>As if every zero were unaffected; as if half of them were; and as if few were.</summary>
    private IEnumerable<double[]> Starts(ZeroInflatedFit plain)
    {
        double[] amongPositive =
        [
            .. poisson.Eta.Zip(logistic.Mean, (eta, positive) => eta - Math.Log(Math.Max(positive, 0.01))),
        ];
        yield return ZeroInflatedFit.StartAt(_design, amongPositive, logistic.Eta, FirstTheta);
        double pi = (1 + logistic.Y.Average()) / 2;
        yield return ZeroInflatedFit.StartAt(
            _design,
            [.. poisson.Eta.Select(eta => eta - Math.Log(pi))],
            [.. poisson.Y.Select(_ => SpecialFunctions.Logit(pi))],
            FirstTheta
        );
        yield return ZeroInflatedFit.StartAt(
            _design,
            plain.Predictors[Parts.Rate],
            [.. logistic.Eta.Select(zeta => zeta + 2)],
            Math.Min(plain.Theta, 10 * FirstTheta)
        );
    }

    private GlmaspuException Failure(ZeroInflatedFit end)
    {
        // How far the last step moved a predictor through each covariate. The intercept is named only if nothing else moved.
        (int Part, string Name, double Size)[] moves =
        [
            .. Parts.Both.SelectMany(part =>
                (part == Parts.Rate ? poisson : logistic).Design.Zip(
                    _design.Spans[part].Coefficients(end.LastStep.AsSpan(_design.Place(part))),
                    (column, step) =>
                        (part, column.Name, Math.Abs(step) * (column.Values.Max() - column.Values.Min() + 1e-6))
                )
            ),
        ];
        (int worst, _, double largest) = moves.MaxBy(move => move.Size);
        string columns = Spelling.Few(
            moves
                .Where(move => move.Part == worst && !(move.Size < 0.05 * largest))
                .OrderByDescending(move => move.Size)
                .Select(move => move.Name)
        );
        if (worst == Parts.Susceptible && end.Predictors[worst].Any(zeta => Math.Abs(zeta) > 12))
        {
            return new(
                $"Separation in the susceptible part: along {columns}, some rows have no excess of zeros in '{outcome}' or nothing but zeros, so the coefficient is infinite. "
                    + $"Remove that covariate from this part, or merge its rare levels. {TwoPartHint}"
            );
        }
        return new(
            $"The zero-inflated fit of '{outcome}' did not converge; its {Parts.Names[worst]} part was still moving along {columns}. Look for extreme values there and in the offset, or use fewer covariates."
        );
    }
}
