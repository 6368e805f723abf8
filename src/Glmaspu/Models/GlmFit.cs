using System.Numerics.Tensors;
using Glmaspu.Data;
using Glmaspu.Numerics;

namespace Glmaspu.Models;

/// <summary>For a variable x with the covariates taken out, a vector c by which scores share less than their rows do: Cov = xⱼᵀWxₖ − cⱼ·cₖ.</summary>
internal delegate double[] ScoreOverlap(ReadOnlySpan<double> adjusted);

/// <summary>A fitted generalised linear model: the numbers that every test starts from.</summary>
/// <remarks>
/// Any other model gives its score tests a <see cref="Working"/> one, whose rows are uncorrelated and have its scores.
/// </remarks>
internal sealed class GlmFit
{
    /// <summary>A further column that adds less than this share of its length would be mostly rounding.</summary>
    private const double LeastFurtherShare = 1e-3;

    private readonly WeightedBasis? _span;
    private Lazy<TamedFit> _tamed;

    private GlmFit(
        Response response,
        Linearization at,
        IReadOnlyList<DesignColumn> design,
        WeightedBasis basis,
        WeightedBasis? span
    )
    {
        (Distribution, Y, Offset) = response;
        (Eta, Mean, Residuals, Variance) = at;
        (Design, Basis, _span) = (design, basis, span);
        PearsonDispersion =
            Enumerable.Range(0, N).Sum(i => Variance[i] > 0 ? Residuals[i] * Residuals[i] / Variance[i] : 0)
            / (N - design.Count);
        _tamed = new(() => TamedFit.Of(this, Design.Count));
    }

    public Family Family => Distribution.Family;

    public Distribution Distribution { get; }

    public int N => Y.Length;

    public double[] Y { get; }

    /// <summary>Z.</summary>
    public IReadOnlyList<DesignColumn> Design { get; }

    public double[] Offset { get; }

    public double[] Eta { get; }

    public double[] Mean { get; }

    /// <summary>r = y − μ̂, or in general the log-likelihood's slope in η.</summary>
    public double[] Residuals { get; }

    /// <summary>W: the variance function at μ̂.</summary>
    public double[] Variance { get; }

    /// <summary>An orthonormal basis of Z.</summary>
    public WeightedBasis Span => _span ?? throw new InvalidOperationException("A working fit cannot be fitted again.");

    /// <summary>A basis of Z that is orthonormal under W.</summary>
    public WeightedBasis Basis { get; }

    public double PearsonDispersion { get; }

    /// <summary>φ̂: the residual variance of a Gaussian fit, else 1.</summary>
    public double Dispersion => Distribution.IsLinear ? PearsonDispersion : 1;

    public double Deviance => Enumerable.Range(0, N).Sum(i => Distribution.UnitDeviance(Y[i], Mean[i]));

    /// <summary>With an intercept alone and no offset, every order of the residuals is equally likely.</summary>
    public bool IsExchangeable =>
        Map is null && Design.Count == 1 && IsConstant(Design[0].Values) && IsConstant(Offset);

    /// <summary>What calibrated p-values use in its place.</summary>
    public TamedFit Tamed => _tamed.Value;

    /// <summary>The curvature of each row's mean score in a shift of η, over its slope. For a canonical link that is κ₃ / κ₂.</summary>
    public double[] Leans => field ??= Distribution.Leans(this);

    /// <summary>Null unless subjects are related. Then a variable must pass through it to become one of these rows.</summary>
    public RowMap? Map { get; private init; }

    /// <summary>Null unless W alone overstates the scores' covariance.</summary>
    public ScoreOverlap? Overlap { get; set; }

    /// <summary>Fits, or throws a message that names the column at fault.</summary>
    public static GlmFit Of(
        Family family,
        double[] y,
        IReadOnlyList<DesignColumn> design,
        double[] offset,
        string outcome
    ) => Of(Distribution.Of(family), y, design, offset, outcome);

    public static GlmFit Of(
        Distribution distribution,
        double[] y,
        IReadOnlyList<DesignColumn> design,
        double[] offset,
        string outcome
    )
    {
        RequireEnoughRows(y.Length, design.Count, outcome);
        WeightedBasis span = SpanOf(design, y.Length);
        var solver = new GlmSolver(distribution, span, y.Length);
        FitStatus status = solver.Fit(y, offset);
        GlmFit? fit = null;
        if (status == FitStatus.Converged)
        {
            var at = new Linearization(solver.Eta, solver.Mean, solver.Slope, solver.Curvature);
            WeightedBasis basis = distribution.IsLinear
                ? span
                : WeightedBasis.Of(design.Select(column => column.Values), at.Weights);
            fit = new(new(distribution, y, offset), at, design, basis, span);
        }
        if (fit is null || fit.Basis.Columns.Count < design.Count)
        {
            string columns = Spelling.Few(Involved(design, span.Coefficients(solver.LastStep)));
            throw new GlmaspuException(
                status == FitStatus.NotConverged
                    ? $"The fit of '{outcome}' did not converge; it was still moving along {columns}. Look for extreme values there and in the offset."
                    : $"Separation: {columns} predicts '{outcome}' perfectly in some rows, so its coefficient is infinite. Remove that covariate, merge its rare levels or leave those rows out."
            );
        }
        if (
            fit.Distribution.IsLinear
            && TensorPrimitives.Norm<double>(fit.Residuals) <= 1e-13 * TensorPrimitives.Norm<double>(y)
        )
            throw new GlmaspuException(
                $"The covariates {Spelling.Few(Involved(design, fit.Estimates()))} fit '{outcome}' exactly, which leaves nothing to test. Remove the one that determines it."
            );
        return fit;
    }

    /// <summary>Rows that were fitted elsewhere. Their residuals are the slopes, with what the columns explain of them taken out.</summary>
    /// <param name="response">The outcome.</param>
    /// <param name="at">The rows.</param>
    /// <param name="design">The covariates, as rows.</param>
    /// <param name="further">Other columns to take out of the scores, as far as they add anything.</param>
    /// <param name="map">What made the rows of the subjects, if they are not the subjects themselves.</param>
    public static GlmFit Working(
        Response response,
        Linearization at,
        IReadOnlyList<DesignColumn> design,
        double[][]? further = null,
        RowMap? map = null
    )
    {
        var basis = new WeightedBasis(at.Weights);
        List<DesignColumn> kept = [.. design.Where(column => basis.TryAdd(column.Values))];
        // A few rows must be left over, or nothing would vary.
        foreach (double[] column in further ?? [])
        {
            if (kept.Count + 2 < at.Slopes.Length && basis.TryAdd(column, LeastFurtherShare))
                kept.Add(new("", column));
        }
        double[] residuals = [.. at.Slopes];
        foreach ((double[] column, double[] weighted) in basis.Columns.Zip(basis.WeightedColumns))
            TensorPrimitives.MultiplyAdd<double>(
                weighted,
                -TensorPrimitives.Dot<double>(column, residuals),
                residuals,
                residuals
            );
        var fit = new GlmFit(response, at with { Slopes = residuals }, kept, basis, span: null) { Map = map };
        fit.TameBy(() => new(fit, []));
        return fit;
    }

    public static void RequireEnoughRows(int rows, int coefficients, string outcome)
    {
        if (rows <= coefficients + 1)
            throw new GlmaspuException(
                $"Only {rows} rows have '{outcome}' and every covariate, too few for {coefficients} coefficients. Use fewer covariates."
            );
    }

    /// <summary>Lets the model that made a working fit say what its calibrated p-values use.</summary>
    public void TameBy(Func<TamedFit> tame) => _tamed = new(tame);

    /// <summary>The same model with some of its data changed; null if that cannot be fitted.</summary>
    public GlmFit? Refit(double[]? y = null, IReadOnlyList<DesignColumn>? design = null, double[]? offset = null)
    {
        try
        {
            return Of(Distribution, y ?? Y, design ?? Design, offset ?? Offset, "the outcome");
        }
        catch (GlmaspuException)
        {
            return null;
        }
    }

    /// <summary>r / √φ̂.</summary>
    public double[] ScaledResiduals() => [.. Residuals.Select(r => r / Math.Sqrt(Dispersion))];

    public double[] Estimates()
    {
        double[] predictor = new double[N];
        TensorPrimitives.Subtract<double>(Eta, Offset, predictor);
        return Span.Solve(predictor);
    }

    public double[] StandardErrors() =>
        [.. Basis.InverseDiagonal().Select(variance => Math.Sqrt(Dispersion * variance))];

    private static bool IsConstant(double[] values) => !values.AsSpan().ContainsAnyExcept(values[0]);

    /// <summary>Refuses a covariate that the others explain.</summary>
    public static WeightedBasis SpanOf(IReadOnlyList<DesignColumn> design, int subjects)
    {
        var span = new WeightedBasis([.. Enumerable.Repeat(1.0, subjects)]);
        foreach (DesignColumn column in design)
        {
            if (span.TryAdd(column.Values))
                continue;
            throw new GlmaspuException(
                IsConstant(column.Values) && (column.Values[0] == 0 || design[0].Name == DesignColumn.Intercept)
                    ? $"The covariate '{column.Name}' is the same in every analysed row. Remove it from the formula."
                    : $"The covariate '{column.Name}' is collinear with {Spelling.Few(Involved(design, span.Solve(column.Values)))}. Remove one of them from the formula."
            );
        }
        return span;
    }

    /// <summary>The columns that matter in a linear combination, the weightiest first; the intercept only if no other does.</summary>
    private static IEnumerable<string> Involved(IReadOnlyList<DesignColumn> design, double[] coefficients)
    {
        double[] sizes =
        [
            .. coefficients.Select(
                (coefficient, k) => Math.Abs(coefficient) * (design[k].Values.Max() - design[k].Values.Min())
            ),
        ];
        double largest = sizes.DefaultIfEmpty().Max();
        return sizes
            .Index()
            .Where(size => size.Item > 0.02 * largest)
            .OrderByDescending(size => size.Item)
            .Select(size => design[size.Index].Name)
            .DefaultIfEmpty(DesignColumn.Intercept);
    }
}
