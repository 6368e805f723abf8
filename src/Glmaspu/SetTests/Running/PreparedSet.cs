using System.Numerics.Tensors;
using Glmaspu.Data;
using Glmaspu.Genetics;
using Glmaspu.Models;
using Glmaspu.Numerics;

namespace Glmaspu.SetTests;

/// <summary>
/// The tested matrix X: missing values filled with the mean, then centred, standardised if asked, and weighted, without the columns
/// that cannot be tested. A large set keeps only a few numbers per variable and reads its columns again when they are needed.
/// </summary>
internal sealed class PreparedSet
{
    private const long MostValuesKept = 4 << 20;
    private const long MostValuesAtOnce = 64 << 20;
    private const int ColumnsPerTask = 32;
    private const string NoWeight = "no weight given";

    private readonly TestOptions _options;
    private readonly double[] _squaredResiduals,
        _subjectVariances;
    private readonly Variable[] _variables;

    /// <param name="source">The raw columns.</param>
    /// <param name="fit">The null fit.</param>
    /// <param name="options">Says how to scale and weight.</param>
    /// <param name="subjectVariances">Var(yᵢ) / φ̂, for the scores' model variances.</param>
    /// <param name="workers">The threads.</param>
    /// <exception cref="EmptySetException">No variable can be tested.</exception>
    public PreparedSet(
        IColumnSource source,
        GlmFit fit,
        TestOptions options,
        double[] subjectVariances,
        Workers workers
    )
    {
        (Source, Fit, _options, _subjectVariances) = (source, fit, options, subjectVariances);
        options.Weights?.CheckAgainst(source);
        _squaredResiduals = new double[fit.N];
        TensorPrimitives.Multiply<double>(fit.Residuals, fit.Residuals, _squaredResiduals);
        int count = source.Names.Count;
        bool keep = (long)count * fit.N <= MostValuesKept;
        var variables = new Variable?[count];
        var reasons = new string?[count];
        workers.For(
            (count + ColumnsPerTask - 1) / ColumnsPerTask,
            () => (X: new double[fit.N], Scratch: new double[fit.N]),
            (task, buffers) =>
            {
                for (int j = task * ColumnsPerTask; j < Math.Min(count, (task + 1) * ColumnsPerTask); j++)
                    variables[j] = Describe(
                        j,
                        keep ? GC.AllocateUninitializedArray<double>(fit.N) : buffers.X,
                        buffers.Scratch,
                        keep,
                        out reasons[j]
                    );
            }
        );
        _variables = [.. variables.OfType<Variable>()];
        Dropped =
        [
            .. source.Dropped,
            .. reasons
                .Index()
                .Where(reason => reason.Item is not null)
                .Select(reason => new DroppedVariable(source.Names[reason.Index], reason.Item!)),
        ];
        if (_variables.Length == 0)
            throw new EmptySetException(Dropped, source.Dropped.Count);
        string[] unweighted =
        [
            .. Dropped.Where(variable => variable.Reason == NoWeight).Select(variable => variable.Name),
        ];
        Warnings =
            unweighted.Length == 0
                ? source.Warnings
                : [.. source.Warnings, $"No weight was given for {Spelling.Few(unweighted)}, which the test left out."];
    }

    public IColumnSource Source { get; }

    public GlmFit Fit { get; }

    public int Count => _variables.Length;

    public IReadOnlyList<Variable> Variables => _variables;

    public IReadOnlyList<DroppedVariable> Dropped { get; }

    public IReadOnlyList<string> Warnings { get; }

    /// <summary>Column j of X, or of X̃ (the covariates taken out) if <paramref name="adjusted"/>.</summary>
    public void Read(int j, Span<double> x, bool adjusted)
    {
        Variable variable = _variables[j];
        if (variable.Values is { } values)
        {
            values.CopyTo(x);
        }
        else
        {
            Source.Read(variable.Column, x);
            TensorPrimitives.Subtract(x, MissingValues.Fill(x), x);
            TensorPrimitives.Multiply(x, variable.Factor, x);
        }
        if (adjusted)
            Fit.Basis.Project(x);
    }

    /// <summary>Every column at once, for the methods that need a whole matrix.</summary>
    public double[][] ReadAll(bool adjusted)
    {
        if ((long)Count * Fit.N > MostValuesAtOnce)
            throw new GlmaspuException(
                FormattableString.Invariant(
                    $"This method holds the set in memory, and {Fit.N:N0} subjects × {Count:N0} variables is over its limit of {MostValuesAtOnce:N0} values. Use calibrated p-values, or a smaller set."
                )
            );
        double[][] columns = [.. _variables.Select(_ => new double[Fit.N])];
        for (int j = 0; j < Count; j++)
            Read(j, columns[j], adjusted);
        return columns;
    }

    private Variable? Describe(int column, double[] x, double[] scratch, bool keep, out string? reason)
    {
        string name = Source.Names[column];
        int n = x.Length;
        Source.Read(column, x);
        double mean = MissingValues.Fill(x);
        TensorPrimitives.Subtract(x, mean, scratch);
        double spread = Math.Sqrt(TensorPrimitives.SumOfSquares<double>(scratch) / (n - 1));
        reason =
            double.IsNaN(mean) ? "always missing"
            : spread <= 1e-12 * Math.Abs(mean) ? VariantFilters.Constant
            : null;
        if (reason is not null)
            return null;
        double? weight = _options.Weights is null ? 1 : _options.Weights.Of(Source, column, x, mean);
        reason = weight switch
        {
            null => NoWeight,
            0 => "weight 0",
            _ => null,
        };
        if (reason is not null)
            return null;

        double factor = weight!.Value / (_options.Standardize ? spread : 1);
        TensorPrimitives.Multiply(scratch, factor, x);
        double score = TensorPrimitives.Dot<double>(x, Fit.Residuals) / n;
        TensorPrimitives.Multiply<double>(x, x, scratch);
        double squares = TensorPrimitives.Dot<double>(scratch, _squaredResiduals),
            before = TensorPrimitives.Dot<double>(scratch, _subjectVariances);
        if (!double.IsFinite(squares + before))
            throw new GlmaspuException(
                $"The values of '{name}' are too large to square. Rescale the column or its weight."
            );
        x.CopyTo(scratch, 0);
        Fit.Basis.Project(scratch);
        TensorPrimitives.Multiply<double>(scratch, scratch, scratch);
        double after = TensorPrimitives.Dot<double>(scratch, _subjectVariances);
        reason = after <= 1e-14 * before ? "explained by the covariates" : null;
        // When every subject's score is the same, their variance is rounding error; the floor keeps the statistic finite.
        return reason is null
            ? new(
                column,
                name,
                mean,
                factor,
                score,
                Math.Max(squares - (n * score * score), 1e-12 * squares) / (n - 1),
                after,
                keep ? x : null
            )
            : null;
    }

    /// <param name="Column">Its place in the source.</param>
    /// <param name="Name">Its name.</param>
    /// <param name="Mean">Its mean as coded.</param>
    /// <param name="Factor">What it was multiplied by after centring.</param>
    /// <param name="Score">Uⱼ = Xⱼᵀr / n.</param>
    /// <param name="SampleVariance">sⱼⱼ, the sample variance of the subjects' scores.</param>
    /// <param name="ModelVariance">X̃ⱼᵀWX̃ⱼ, the variance of nUⱼ / √φ̂ under the model.</param>
    /// <param name="Values">Xⱼ, if the set is small enough to keep.</param>
    internal sealed record Variable(
        int Column,
        string Name,
        double Mean,
        double Factor,
        double Score,
        double SampleVariance,
        double ModelVariance,
        double[]? Values
    );
}
