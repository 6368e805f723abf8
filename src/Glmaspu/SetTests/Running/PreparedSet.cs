using System.Numerics.Tensors;
using Glmaspu.Data;
using Glmaspu.Genetics;
using Glmaspu.Models;
using Glmaspu.Numerics;
using Glmaspu.Scores;

namespace Glmaspu.SetTests;

/// <summary>
/// The tested matrix X: missing values filled with the mean, then centred, standardised if asked, and weighted, without the
/// columns that cannot be tested. It only picks and scales what the set's summary holds.
/// </summary>
internal sealed class PreparedSet
{
    private const long MostValuesAtOnce = 64 << 20;
    private const string NoWeight = "no weight given";

    private readonly GlmFit? _fit;
    private readonly TestOptions _options;
    private readonly Variable[] _variables;

    /// <param name="source">The raw columns.</param>
    /// <param name="fit">The null fit.</param>
    /// <param name="options">Says how to scale and weight.</param>
    /// <param name="workers">The threads.</param>
    /// <param name="model">The fit with the variances of some null draws; null for its own.</param>
    /// <exception cref="EmptySetException">No variable can be tested.</exception>
    public PreparedSet(IColumnSource source, GlmFit fit, TestOptions options, Workers workers, ScoreModel? model = null)
        : this(source, fit, fit.N, options, workers, model ?? ScoreModel.Of(fit)) { }

    /// <summary>For some or all of the columns of a stand-in study.</summary>
    public PreparedSet(IColumnSource source, StandInStudy study, TestOptions options, Workers workers)
        : this(source, null, Math.Max(1, study.Subjects), options, workers, study.Model) { }

    private PreparedSet(
        IColumnSource source,
        GlmFit? fit,
        int n,
        TestOptions options,
        Workers workers,
        ScoreModel model
    )
    {
        (Source, _fit, N, _options) = (VariantBlock.Of(source, model.Subjects), fit, n, options);
        options.Weights?.CheckAgainst(source);
        Summary = Source.SummaryUnder(model, workers);

        List<DroppedVariable> dropped = [.. source.Dropped];
        _variables =
        [
            .. Enumerable.Range(0, Summary.Count).Select(column => Describe(column, dropped)).OfType<Variable>(),
        ];
        Dropped = dropped;
        if (_variables.Length == 0)
            throw new EmptySetException(Dropped, source.Dropped.Count) { Warnings = source.Warnings };
        string[] unweighted =
        [
            .. Dropped.Where(variable => variable.Reason == NoWeight).Select(variable => variable.Name),
        ];
        Warnings =
            unweighted.Length == 0
                ? source.Warnings
                : [.. source.Warnings, $"No weight was given for {Spelling.Few(unweighted)}, which the test left out."];
    }

    public VariantBlock Source { get; }

    public SetSummary Summary { get; }

    public bool HasSubjects => _fit is not null;

    public GlmFit Fit => _fit ?? throw NullModel.NoSubjects();

    /// <summary>The n of U = Xᵀr / n.</summary>
    public int N { get; }

    /// <summary>φ̂. A summary's scores have been divided by theirs.</summary>
    public double Dispersion => _fit?.Dispersion ?? 1;

    public int Count => _variables.Length;

    public IReadOnlyList<Variable> Variables => _variables;

    public IReadOnlyList<DroppedVariable> Dropped { get; }

    public IReadOnlyList<string> Warnings { get; }

    /// <summary>Each variable with its weight.</summary>
    public Combination[] Weighted() =>
        [.. _variables.Select(variable => Combination.Of(variable.Column, variable.Factor))];

    /// <summary>The sum of some weighted variables, each times a further factor.</summary>
    public Combination Sum(IEnumerable<(int Variable, double Factor)> members)
    {
        (int Variable, double Factor)[] terms = [.. members];
        return new(
            [.. terms.Select(term => _variables[term.Variable].Column)],
            [.. terms.Select(term => term.Factor * _variables[term.Variable].Factor)]
        );
    }

    /// <summary>The signed sum of some weighted variables; null if there are none, or if the covariates leave nothing of it.</summary>
    public Combination? Pool(IEnumerable<(int Variable, double Sign)> members)
    {
        Combination pool = Sum(members);
        double apart = pool
            .Columns.Zip(pool.Weights, (column, weight) => weight * weight * Summary[column].Powers.Second)
            .Sum();
        return pool.Columns.Length > 0 && Summary.VarianceOf(pool) > 1e-13 * apart ? pool : null;
    }

    /// <summary>Column j of X, or of X̃ (the covariates taken out) if <paramref name="adjusted"/>.</summary>
    public void Read(int j, Span<double> x, bool adjusted)
    {
        Variable variable = _variables[j];
        if (adjusted && Summary.Model.Map is not null)
        {
            Summary.Read(Combination.Of(variable.Column, variable.Factor), part: 0, adjusted, x);
            return;
        }
        CompactColumn column = Source.Compact(variable.Column);
        column.Read(0, x[..column.Length], column.Mean, column.Mean);
        TensorPrimitives.Multiply(x, variable.Factor, x);
        if (adjusted)
            Fit.Basis.Project(x);
    }

    /// <summary>Every column at once, for the methods that need a whole matrix.</summary>
    public double[][] ReadAll(bool adjusted)
    {
        OptionRules.Require(
            (long)Count * Fit.N <= MostValuesAtOnce,
            $"This method holds the set in memory, and {Fit.N:N0} subjects × {Count:N0} variables is over its limit of {MostValuesAtOnce:N0} values. Use calibrated p-values, or a smaller set."
        );
        double[][] columns = [.. _variables.Select(_ => new double[Fit.N])];
        for (int j = 0; j < Count; j++)
            Read(j, columns[j], adjusted);
        return columns;
    }

    private Variable? Describe(int column, List<DroppedVariable> dropped)
    {
        string name = Source.Names[column];
        Variable? Drop(string reason)
        {
            dropped.Add(new(name, reason));
            return null;
        }

        ColumnFacts facts = Summary.Facts[column];
        if (double.IsNaN(facts.Mean))
            return Drop("always missing");
        if (facts.Deviation <= 1e-12 * Math.Abs(facts.Mean))
            return Drop(VariantFilters.Constant);
        double? weight = _options.Weights is null
            ? 1
            : _options.Weights.Of(Source, column, [facts.Range.Least, facts.Range.Greatest], facts.Mean);
        if (weight is null or 0)
            return Drop(weight is null ? NoWeight : "weight 0");

        ScoreMoments moments = Summary[column];
        double factor = weight.Value / (_options.Standardize ? facts.Deviation : 1);
        double squares = factor * factor * Dispersion * moments.Powers.Observed;
        if (!double.IsFinite(squares + (factor * factor * moments.Powers.Second) + moments.Powers.Second))
            throw new GlmaspuException(
                $"The values of '{name}' are too large to square. Rescale the column or its weight."
            );
        if (moments.Unexplained <= 1e-14)
            return Drop("explained by the covariates");

        double score = factor * moments.Score * Math.Sqrt(Dispersion) / N;
        double variance = factor * factor * moments.Variance;
        // When every subject's score is the same, their variance is rounding error; the floor keeps the statistic finite.
        double sampleVariance = HasSubjects
            ? Math.Max(squares - (N * score * score), 1e-12 * squares) / (N - 1)
            : variance / N;
        return new(column, name, facts.Mean, factor, score, sampleVariance, variance);
    }

    /// <param name="Column">Its place in the source.</param>
    /// <param name="Name">Its name.</param>
    /// <param name="Mean">Its mean as coded.</param>
    /// <param name="Factor">What it was multiplied by after centring.</param>
    /// <param name="Score">Uⱼ = Xⱼᵀr / n.</param>
    /// <param name="SampleVariance">sⱼⱼ, the sample variance of the subjects' scores.</param>
    /// <param name="ModelVariance">X̃ⱼᵀWX̃ⱼ, the variance of nUⱼ / √φ̂ under the model.</param>
    internal sealed record Variable(
        int Column,
        string Name,
        double Mean,
        double Factor,
        double Score,
        double SampleVariance,
        double ModelVariance
    );
}
