using Glmaspu.Data;
using Glmaspu.Models;
using Glmaspu.Numerics;

namespace Glmaspu;

/// <summary>Adds high-dimensional nuisance columns to a null model.</summary>
public static class Penalizing
{
    /// <summary>Fits the model again with these columns penalized. The covariates are not. A missing value takes its column's mean.</summary>
    /// <param name="model">A plain gaussian, binomial or poisson model.</param>
    /// <param name="nuisance">A column selection such as <c>"x1..x20"</c>, a DataFrame, a matrix or a set of variants.</param>
    /// <param name="options">The settings; null for the truncated lasso, tuned by cross-validation.</param>
    /// <param name="progress">Hears how far cross-validation has come.</param>
    /// <param name="cancellation">Stops the fit.</param>
    /// <exception cref="GlmaspuException">The columns or an option are unfit; the message says why.</exception>
    public static PenalizedModel Penalize(
        this NullModel model,
        VariableSet nuisance,
        PenaltyOptions? options = null,
        IProgress<WorkProgress>? progress = null,
        CancellationToken cancellation = default
    )
    {
        ArgumentNullException.ThrowIfNull(model);
        ArgumentNullException.ThrowIfNull(nuisance);
        options ??= new();
        options.Check();
        if (!model.IsPlain)
            throw new GlmaspuException(
                "Only a plain gaussian, binomial or poisson model can be penalized, and only once. Give all the nuisance columns together."
            );
        var workers = new Workers(
            Math.Min(options.Threads ?? Environment.ProcessorCount, 1024),
            cancellation,
            progress
        );
        NullModel plain = model.On(nuisance.Cover(model.Subjects));
        IColumnSource source = nuisance.Open(plain.Subjects);
        if (plain.OutcomeColumns.FirstOrDefault(source.Names.Contains) is string outcome)
            throw new GlmaspuException(
                $"The columns to penalize include the outcome '{outcome}'. Leave it out of the selection."
            );
        var columns = CenteredColumns.Of(source, plain.N, workers);
        if (columns.Columns.Count == 0)
            throw new GlmaspuException(
                $"No column to penalize varies among the analyzed rows{(columns.Dropped.Count > 0 ? $": {Spelling.Few(columns.Dropped.Select(column => column.ToString()))}" : "")}. Check the selection."
            );
        return new(
            plain,
            columns,
            subjects => CenteredColumns.Of(nuisance.Open(subjects), subjects.Count, new(1, CancellationToken.None)),
            options,
            workers
        );
    }
}
