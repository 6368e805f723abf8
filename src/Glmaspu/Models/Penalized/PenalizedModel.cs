using System.Numerics.Tensors;
using Glmaspu.Data;
using Glmaspu.Models;
using Glmaspu.Numerics;
using Microsoft.Data.Analysis;

namespace Glmaspu;

/// <summary>
/// A null model with nuisance columns that may outnumber the subjects. Its <see cref="NullModel.Coefficients"/> are the covariates', which
/// are not penalized, then those of the selected columns. They have no standard errors.
/// </summary>
public sealed class PenalizedModel : NullModel
{
    private readonly Func<Subjects, CenteredColumns> _open;
    private readonly Workers _workers;

    /// <param name="plain">The covariates' model.</param>
    /// <param name="nuisance">The penalised columns.</param>
    /// <param name="open">Reads them on fewer subjects.</param>
    /// <param name="options">Already checked.</param>
    /// <param name="workers">The threads.</param>
    /// <param name="addedOffset">What <paramref name="plain"/> has in its offset beyond its formula.</param>
    internal PenalizedModel(
        NullModel plain,
        CenteredColumns nuisance,
        Func<Subjects, CenteredColumns> open,
        PenaltyOptions options,
        Workers workers,
        double[]? addedOffset = null
    )
        : base(plain)
    {
        (Plain, Nuisance, _open, Options, _workers) = (
            plain,
            nuisance,
            open,
            options,
            new(workers.Threads, CancellationToken.None)
        );
        AddedOffset = addedOffset;
        Regression = new(plain.Glm, nuisance.Columns, options, workers);
        double[] effects = Regression.Effects();
        if (addedOffset is not null)
            TensorPrimitives.Add<double>(effects, addedOffset, effects);
        Selected = [.. Regression.Selected.Select(column => column.Name)];
        AtEstimates = Selected.Count == 0 ? plain : plain.WithOffset(effects);
        Coefficients =
        [
            .. AtEstimates.Coefficients.Select(covariate => new Coefficient(
                covariate.Name,
                covariate.Estimate,
                double.NaN
            )),
            .. Selected.Zip(Regression.Estimates.Where(estimate => estimate != 0), (name, estimate) =>
                new Coefficient(name, estimate, double.NaN)
            ),
        ];
        (Deviance, LogLikelihood) = (AtEstimates.Deviance, AtEstimates.LogLikelihood);
        Warnings = [.. AtEstimates.Warnings, .. nuisance.Warnings, .. PenalizedSummary.Warnings(this)];
    }

    /// <summary>The penalty.</summary>
    public Penalty Penalty => Options.Kind;

    /// <summary>λ, as given or chosen; 0 without a penalty.</summary>
    public double Lambda => Regression.Tuning.Lambda;

    /// <summary>τ, as given or chosen; null unless the penalty is the truncated lasso.</summary>
    public double? Tau => TauOf(Regression.Tuning);

    /// <summary>The nuisance columns whose coefficients are not 0.</summary>
    public IReadOnlyList<string> Selected { get; }

    internal NullModel Plain { get; }

    /// <summary>The plain model with the nuisance effects in its offset, which has this model's fitted values and residuals.</summary>
    internal NullModel AtEstimates { get; }

    internal double[]? AddedOffset { get; }

    internal CenteredColumns Nuisance { get; }

    internal PenaltyOptions Options { get; }

    internal PenalizedFit Regression { get; }

    /// <summary>The coefficient path at the chosen τ, a row for each coefficient that is not 0: lambda, name, estimate.</summary>
    public DataFrame PathToDataFrame()
    {
        var rows = Regression
            .Path.SelectMany(point =>
                point.Coefficients.Select(coefficient =>
                    (point.Lambda, Regression.Columns[coefficient.Column].Name, coefficient.Estimate)
                )
            )
            .ToArray();
        return new(
            new DoubleDataFrameColumn("lambda", rows.Select(row => row.Lambda)),
            new StringDataFrameColumn("name", rows.Select(row => row.Name)),
            new DoubleDataFrameColumn("estimate", rows.Select(row => row.Estimate))
        );
    }

    /// <summary>The held-out deviance per subject, a row for each tuning that was tried: lambda, tau, deviance, standardError. Empty if none was.</summary>
    public DataFrame CrossValidationToDataFrame()
    {
        IReadOnlyList<CurvePoint> curve = Regression.Validation?.Curve ?? [];
        return new(
            new DoubleDataFrameColumn("lambda", curve.Select(point => point.Tuning.Lambda)),
            new DoubleDataFrameColumn("tau", curve.Select(point => TauOf(point.Tuning))),
            new DoubleDataFrameColumn("deviance", curve.Select(point => point.Deviance)),
            new DoubleDataFrameColumn("standardError", curve.Select(point => point.StandardError))
        );
    }

    internal CenteredColumns NuisanceOn(Subjects subjects) =>
        ReferenceEquals(subjects, Subjects) ? Nuisance : _open(subjects);

    internal override Summary Summarize() => PenalizedSummary.Of(this);

    internal override NullModel On(Subjects subjects)
    {
        if (ReferenceEquals(subjects, Subjects))
            return this;
        NullModel plain = Plain.On(subjects);
        return new PenalizedModel(plain, _open(plain.Subjects), _open, Options, _workers);
    }

    internal override NullModel WithOffset(double[] offset) =>
        new PenalizedModel(Plain.WithOffset(offset), Nuisance, _open, Options, _workers, offset);

    private static double? TauOf(Tuning tuning) => tuning.Penalty == Penalty.Tlp ? tuning.Shape : null;
}
