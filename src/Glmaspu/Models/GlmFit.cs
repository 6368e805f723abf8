using System.Numerics.Tensors;
using Glmaspu.Data;
using Glmaspu.Numerics;

namespace Glmaspu.Models;

/// <summary>A fitted generalised linear model: the numbers that every test starts from.</summary>
internal sealed class GlmFit
{
    private GlmFit(
        Family family,
        double[] y,
        IReadOnlyList<DesignColumn> design,
        double[] offset,
        WeightedBasis span,
        GlmSolver solver
    )
    {
        (Family, Y, Design, Offset, Span) = (family, y, design, offset, span);
        Distribution = Distribution.Of(family);
        (Eta, Mean, Residuals, Variance) = (solver.Eta, solver.Mean, solver.Slope, solver.Curvature);
        Basis = Distribution.IsLinear ? span : WeightedBasis.Of(design.Select(column => column.Values), Variance);
        PearsonDispersion =
            Enumerable.Range(0, N).Sum(i => Variance[i] > 0 ? Residuals[i] * Residuals[i] / Variance[i] : 0)
            / (N - design.Count);
    }

    public Family Family { get; }

    public Distribution Distribution { get; }

    public int N => Y.Length;

    public double[] Y { get; }

    /// <summary>Z.</summary>
    public IReadOnlyList<DesignColumn> Design { get; }

    public double[] Offset { get; }

    public double[] Eta { get; }

    public double[] Mean { get; }

    /// <summary>r = y − μ̂.</summary>
    public double[] Residuals { get; }

    /// <summary>W: the variance function at μ̂.</summary>
    public double[] Variance { get; }

    /// <summary>An orthonormal basis of Z.</summary>
    public WeightedBasis Span { get; }

    /// <summary>A basis of Z that is orthonormal under W.</summary>
    public WeightedBasis Basis { get; }

    public double PearsonDispersion { get; }

    /// <summary>φ̂: the residual variance of a Gaussian fit, else 1.</summary>
    public double Dispersion => Distribution.IsLinear ? PearsonDispersion : 1;

    public double Deviance => Enumerable.Range(0, N).Sum(i => Distribution.UnitDeviance(Y[i], Mean[i]));

    /// <summary>With an intercept alone and no offset, every order of the residuals is equally likely.</summary>
    public bool IsExchangeable => Design.Count == 1 && IsConstant(Design[0].Values) && IsConstant(Offset);

    /// <summary>What calibrated p-values use in its place.</summary>
    public TamedFit Tamed => field ??= TamedFit.Of(this, Design.Count);

    /// <summary>Fits, or throws a message that names the column at fault.</summary>
    public static GlmFit Of(
        Family family,
        double[] y,
        IReadOnlyList<DesignColumn> design,
        double[] offset,
        string outcome
    )
    {
        if (y.Length <= design.Count + 1)
            throw new GlmaspuException(
                $"Only {y.Length} rows have '{outcome}' and every covariate, too few for {design.Count} coefficients. Use fewer covariates."
            );
        WeightedBasis span = SpanOf(design, y.Length);
        var solver = new GlmSolver(Distribution.Of(family), span, y.Length);
        FitStatus status = solver.Fit(y, offset);
        var fit = status == FitStatus.Converged ? new GlmFit(family, y, design, offset, span, solver) : null;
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

    /// <summary>The same model with some of its data changed; null if that cannot be fitted.</summary>
    public GlmFit? Refit(double[]? y = null, IReadOnlyList<DesignColumn>? design = null, double[]? offset = null)
    {
        try
        {
            return Of(Family, y ?? Y, design ?? Design, offset ?? Offset, "the outcome");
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

    private static WeightedBasis SpanOf(IReadOnlyList<DesignColumn> design, int subjects)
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
