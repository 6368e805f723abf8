using System.Buffers;
using System.Numerics.Tensors;
using Glmaspu.Data;
using Glmaspu.Models;
using Glmaspu.Scores;
using Glmaspu.Tails;

namespace Glmaspu.SetTests;

/// <summary>Some of the subjects, with the null model refitted to them.</summary>
internal sealed class Subsample(int[] rows, GlmFit fit, long seed)
{
    private const long MostValues = 64 << 20;

    private readonly double[] _deviations = [.. fit.Variance.Select(Math.Sqrt)];
    private readonly Lazy<NullDraws> _draws = new(() => NullDraws.Calibrated(fit.Tamed, seed));

    public int[] Rows { get; } = rows;

    public GlmFit Fit { get; } = fit;

    /// <summary>For its own folds and draws.</summary>
    public long Seed { get; } = seed;

    public NullDraws Draws => _draws.Value;

    public static Subsample Whole(GlmFit fit, long seed) => new([.. Enumerable.Range(0, fit.N)], fit, seed);

    /// <exception cref="GlmaspuException">The model cannot be fitted to them.</exception>
    public static Subsample Of(GlmFit whole, int[] rows, string outcome, long seed) =>
        new(rows, whole.On(rows, outcome), seed);

    /// <summary>Some of the set's variables on these rows, as coded, with missing values filled as in the whole set.</summary>
    public VariantBlock Block(PreparedSet set, int[] variables) =>
        VariantBlock.Of(new OnRows(set, Array.ConvertAll(variables, j => set.Variables[j]), Rows), Rows.Length);

    public void RequireRoomFor(int variables) =>
        OptionRules.Require(
            (long)variables * Rows.Length <= MostValues,
            $"This test holds its variables in memory, and {Rows.Length:N0} subjects × {variables:N0} variables is over its limit of {MostValues:N0} values. Keep fewer variables, or use a smaller set."
        );

    /// <summary>Variable j on these rows, with the covariates taken out.</summary>
    /// <param name="set">The set, on every subject.</param>
    /// <param name="j">The variable.</param>
    /// <param name="whole">Scratch, with room for every subject.</param>
    /// <param name="x">Receives X̃ⱼ.</param>
    /// <returns>X̃ⱼᵀWX̃ⱼ; 0 if the variable is constant here or explained by the covariates.</returns>
    public double Read(PreparedSet set, int j, double[] whole, double[] x)
    {
        set.Read(j, whole, adjusted: false);
        int[] rows = Rows;
        for (int i = 0; i < rows.Length; i++)
            x[i] = whole[rows[i]];
        Fit.Basis.Project(x);
        Span<double> weighted = whole.AsSpan(0, rows.Length);
        TensorPrimitives.Multiply<double>(x, _deviations, weighted);
        double variance = TensorPrimitives.SumOfSquares<double>(weighted);
        return variance > 1e-14 * set.Variables[j].ModelVariance ? variance : 0;
    }

    /// <summary>Xᵀr.</summary>
    public double Score(double[] x) => TensorPrimitives.Dot<double>(x, Fit.Residuals);

    /// <summary>x ← √W x.</summary>
    public void Weigh(double[] x) => TensorPrimitives.Multiply<double>(x, _deviations, x);

    private sealed class OnRows(PreparedSet set, PreparedSet.Variable[] variables, int[] rows) : IColumnSource
    {
        public IReadOnlyList<string> Names { get; } = Array.ConvertAll(variables, variable => variable.Name);

        public void Read(int column, Span<double> values)
        {
            double[] whole = ArrayPool<double>.Shared.Rent(set.Fit.N);
            set.Source.Compact(variables[column].Column).Read(0, whole.AsSpan(0, set.Fit.N), variables[column].Mean, 0);
            for (int i = 0; i < rows.Length; i++)
                values[i] = whole[rows[i]];
            ArrayPool<double>.Shared.Return(whole);
        }
    }
}
