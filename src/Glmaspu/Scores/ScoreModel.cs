using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using Glmaspu.Models;

namespace Glmaspu.Scores;

/// <summary>All that a score test needs of a null model, whatever its family.</summary>
/// <remarks>
/// A subject has one residual for each part of the model, and vectors have a row for each: subject i's part a is row
/// i × parts + a. A centred variable x has the score xᵀr in each part. Under the null that is x̃ᵀe, where e has the
/// covariance Ω, and x̃ = x − L Fᵀx takes the covariates out.
/// </remarks>
internal sealed class ScoreModel
{
    private static readonly ConditionalWeakTable<GlmFit, ScoreModel> OfFits = [];

    private readonly Lazy<ModelProbes> _probes;

    /// <param name="residuals">r, in the units of e.</param>
    /// <param name="basis">L, which spans the covariates.</param>
    /// <param name="duals">F, with FᵀL = I.</param>
    /// <param name="covariances">Ω as [part][row]: the covariance of a row with its subject's row in that part.</param>
    public ScoreModel(
        double[] residuals,
        IReadOnlyList<double[]> basis,
        IReadOnlyList<double[]> duals,
        double[][] covariances
    )
    {
        (Residuals, Basis, Duals, Covariances) = (residuals, basis, duals, covariances);
        _probes = new(() => new(this));
    }

    public int Parts => Covariances.Length;

    public int Rows => Residuals.Length;

    public int Subjects => Rows / Parts;

    public double[] Residuals { get; }

    public IReadOnlyList<double[]> Basis { get; }

    public IReadOnlyList<double[]> Duals { get; }

    public double[][] Covariances { get; }

    /// <summary>Null unless e has a law that can be drawn for some subjects alone.</summary>
    public LawShape? Shape { get; init; }

    /// <summary>Null if the rows are the subjects. Otherwise x is what this makes of a variable, and needs no centring.</summary>
    public RowMap? Map { get; private init; }

    /// <summary>Null unless Ω alone overstates the scores' covariance.</summary>
    public ScoreOverlap? Overlap { get; private init; }

    public ModelProbes Probes => _probes.Value;

    /// <summary>The model of the large-sample tests, whose variances are the fit's own.</summary>
    public static ScoreModel Of(GlmFit fit) => OfFits.GetValue(fit, _ => Of(fit, fit.Variance, shape: null));

    /// <summary>With Var(yᵢ) / φ̂ given.</summary>
    public static ScoreModel Of(GlmFit fit, double[] variances, LawShape? shape) =>
        new(fit.ScaledResiduals(), fit.Basis.Columns, fit.Basis.WeightedColumns, [variances])
        {
            Shape = shape,
            Map = fit.Map,
            Overlap = fit.Overlap,
        };

    /// <summary>One part's rows of a vector.</summary>
    public double[] PartOf(double[] rows, int part)
    {
        if (Parts == 1)
            return rows;
        var own = new double[Subjects];
        for (int i = 0; i < own.Length; i++)
            own[i] = rows[(i * Parts) + part];
        return own;
    }

    /// <summary>Puts a value for each subject in one part's rows, and 0 in the others.</summary>
    public void Embed(ReadOnlySpan<double> x, int part, Span<double> rows)
    {
        if (Parts == 1)
        {
            x.CopyTo(rows);
            return;
        }
        rows.Clear();
        for (int i = 0; i < x.Length; i++)
            rows[(i * Parts) + part] = x[i];
    }

    /// <summary>x ← x̃.</summary>
    public void Adjust(Span<double> rows)
    {
        for (int k = 0; k < Basis.Count; k++)
            TensorPrimitives.MultiplyAdd<double>(Basis[k], -TensorPrimitives.Dot<double>(Duals[k], rows), rows, rows);
    }

    /// <summary>Ωv.</summary>
    public double[] Weigh(ReadOnlySpan<double> rows)
    {
        var weighed = new double[Rows];
        if (Parts == 1)
        {
            TensorPrimitives.Multiply(rows, Covariances[0], weighed);
            return weighed;
        }
        for (int row = 0; row < Rows; row++)
        {
            for (int part = 0; part < Parts; part++)
                weighed[row] += Covariances[part][row] * rows[row - (row % Parts) + part];
        }
        return weighed;
    }

    /// <summary>The variance of x̃'s score: x̃ᵀΩx̃, less any overlap.</summary>
    public double VarianceOf(ReadOnlySpan<double> rows)
    {
        double variance = 0;
        for (int part = 0; part < Parts; part++)
        {
            double[] covariances = Covariances[part];
            for (int first = 0; first < Rows; first += Parts)
            {
                for (int row = first; row < first + Parts; row++)
                    variance += rows[row] * covariances[row] * rows[first + part];
            }
        }
        return Overlap is null ? variance : variance - TensorPrimitives.SumOfSquares<double>(Overlap(rows));
    }
}
