using System.Numerics.Tensors;
using Glmaspu.Numerics;
using MathNet.Numerics;

namespace Glmaspu.Models;

/// <summary>
/// A mixed model, in which the working outcome has the covariance W⁻¹ + Σ τₖΦₖ. A Gaussian one is fitted by REML, and the
/// others by penalised quasi-likelihood (Breslow and Clayton 1993; Chen et al. 2016).
/// </summary>
internal sealed class MixedFit
{
    private const int MostRounds = 200;

    /// <summary>The most that one round may move a linear predictor.</summary>
    private const double LongestStep = 2;
    private const double LeastWeight = 1e-12;

    private readonly GlmFit _plain;
    private readonly Relatedness _related;
    private readonly double[] _eta;
    private readonly double[] _mean;
    private readonly double[] _slopes;
    private readonly double[] _weights;

    /// <summary>By place: √W, and √W times an orthonormal basis of Z and the working outcome's excess over the plain fit.</summary>
    private double[] _roots = [];
    private readonly double[][] _columns;
    private readonly double[][] _whitened;

    /// <param name="plain">The fit without random effects.</param>
    /// <param name="related">The terms.</param>
    /// <param name="outcome">Its name, for a message.</param>
    public MixedFit(GlmFit plain, Relatedness related, string outcome)
    {
        (_plain, _related, int n) = (plain, related, plain.N);
        (_eta, _mean, _slopes, _weights) = ([.. plain.Eta], new double[n], new double[n], new double[n]);
        _columns = [.. Enumerable.Range(0, plain.Design.Count + 1).Select(_ => new double[n])];
        _whitened = [.. _columns.Select(_ => new double[n])];
        // A count's variance is known, so an effect of each subject alone can be told from it.
        bool isCount = plain.Family == Family.Poisson;
        var search = new VarianceSearch(related.Terms, plain.Variance.Average(), term => term.Joins || isCount);
        if (!Converges(search))
            throw new GlmaspuException(
                $"The mixed model of '{outcome}' did not converge. That happens when the outcome hardly varies within its groups or families: keep one subject of each."
            );
        Ratios = search.Variances;
        Whitening = new(related, Ratios, _roots);
        (Rows, Estimates) = Whiten();
        Conditional = GlmFit.Working(plain, new(_eta, _mean, _slopes, _weights), plain.Design);
        (_columns, _whitened) = ([], []);
    }

    /// <summary>τ: each variance over the residual's, which is 1 unless the outcome is Gaussian.</summary>
    public double[] Ratios { get; }

    public Whitening Whitening { get; }

    public double[] Estimates { get; }

    /// <summary>The working outcome's fit on uncorrelated rows. Its scores are XᵀPy, with the variance XᵀPX.</summary>
    public GlmFit Rows { get; }

    /// <summary>The subjects' own fit, with the predicted random effects held fixed.</summary>
    public GlmFit Conditional { get; }

    /// <summary>The restricted log-likelihood of a Gaussian outcome. A quasi-likelihood has none.</summary>
    public double LogLikelihood =>
        _plain.Distribution.IsLinear
            ? -0.5
                * (
                    Whitening.LogDeterminant()
                    + Rows.Basis.LogDeterminant
                    + (Freedom * (1 + Math.Log(Constants.Pi2 * Rows.Dispersion)))
                )
            : double.NaN;

    /// <summary>Pearson's dispersion if counts vary clearly more than the model allows; else 1.</summary>
    public double Overdispersion =>
        _plain.Family == Family.Poisson && PoissonLog.IsOverdispersed(Rows) ? Rows.PearsonDispersion : 1;

    private int Freedom => _plain.N - _plain.Design.Count;

    private bool Converges(VarianceSearch search)
    {
        Linearize();
        if (_plain.Distribution.IsLinear)
            search.Minimize(Criterion);
        for (int round = 0; round < MostRounds; round++)
        {
            double ofVariances = _plain.Distribution.IsLinear ? 0 : search.Step(Criterion);
            double ofPredictors = Predict(search.Variances);
            Linearize();
            if (_plain.Distribution.IsLinear || Math.Max(ofVariances, ofPredictors) < VarianceSearch.Settled)
                return true;
        }
        return false;
    }

    /// <summary>Takes the weights and the working outcome at the present linear predictors.</summary>
    private void Linearize()
    {
        _plain.Distribution.Evaluate(_plain.Y, _eta, _mean, _slopes, _weights);
        TensorPrimitives.Max(_weights, LeastWeight, _weights);
        _roots = _related.ByPlace(_weights);
        TensorPrimitives.Sqrt<double>(_roots, _roots);
        int[] order = _related.Order;
        foreach ((double[] scaled, double[] column) in _columns.Zip(_plain.Span.Columns))
        {
            for (int place = 0; place < order.Length; place++)
                scaled[place] = _roots[place] * column[order[place]];
        }
        foreach ((int place, int i) in order.Index())
            _columns[^1][place] = _roots[place] * (_eta[i] - _plain.Eta[i] + (_slopes[i] / _weights[i]));
    }

    /// <summary>Minus twice the working outcome's restricted log-likelihood, but for a constant.</summary>
    private double Criterion(double[] ratios)
    {
        var whitening = new Whitening(_related, ratios, _roots);
        double logDeterminant = whitening.LogDeterminant() + Regress(whitening);
        double squares = TensorPrimitives.SumOfSquares<double>(_whitened[^1]);
        return logDeterminant
            + (_plain.Distribution.IsLinear ? Freedom * Math.Log(squares / _plain.Deviance) : squares);
    }

    /// <summary>Leaves the whitened residuals in the last whitened column, and gives ln det ZᵀΣ⁻¹Z.</summary>
    private double Regress(Whitening whitening)
    {
        foreach ((double[] column, double[] whitened) in _columns.Zip(_whitened))
        {
            column.CopyTo(whitened, 0);
            whitening.Whiten(whitened);
        }
        int q = _columns.Length - 1;
        var products = new double[(q + 1) * (q + 1)];
        for (int first = 0; first < _plain.N; first += TileProducts.Run)
            AddProducts(first, Math.Min(TileProducts.Run, _plain.N - first), products);
        var information = new double[q, q];
        for (int at = 0; at < q * q; at++)
            information[at / q, at % q] = products[(at / q * (q + 1)) + (at % q)];
        var factor = new CholeskyFactor(q);
        if (!factor.TryFactor(information))
            return double.PositiveInfinity;
        Span<double> coefficients = products.AsSpan(q * (q + 1), q);
        factor.Solve(coefficients);
        for (int k = 0; k < q; k++)
            TensorPrimitives.MultiplyAdd<double>(_whitened[k], -coefficients[k], _whitened[q], _whitened[q]);
        return factor.LogDeterminant();
    }

    /// <summary>The lower triangle of the whitened columns' products, over a run of places that stays in the cache.</summary>
    private void AddProducts(int first, int length, double[] products)
    {
        for (int j = 0; j < _whitened.Length; j++)
        {
            for (int k = 0; k <= j; k++)
                products[(j * _whitened.Length) + k] += TensorPrimitives.Dot<double>(
                    _whitened[j].AsSpan(first, length),
                    _whitened[k].AsSpan(first, length)
                );
        }
    }

    /// <summary>Moves each linear predictor to the working outcome less its predicted error, and gives the longest move.</summary>
    private double Predict(double[] ratios)
    {
        var whitening = new Whitening(_related, ratios, _roots);
        Regress(whitening);
        double[] errors = _whitened[^1];
        whitening.WhitenTransposed(errors);
        double longest = _plain.Distribution.IsLinear ? double.MaxValue : LongestStep;
        double moved = 0;
        foreach ((int place, int i) in _related.Order.Index())
        {
            double change = (_slopes[i] / _weights[i]) - (errors[place] / _roots[place]);
            _eta[i] += Math.Clamp(change, -longest, longest);
            moved = Math.Max(moved, Math.Abs(change));
        }
        return moved;
    }

    private (GlmFit Rows, double[] Estimates) Whiten()
    {
        var map = new RowMap(Whitening, _roots, Array.ConvertAll(_roots, root => 1 / root));
        double[] excess = [.. _columns[^1]];
        Whitening.Whiten(excess);
        TensorPrimitives.Multiply<double>(excess, _roots, excess);
        double[] slopes = _related.BySubject(excess);
        GlmFit rows = GlmFit.Working(
            _plain,
            new(_eta, _mean, slopes, _weights),
            [.. _plain.Design.Select(map.Of)],
            map: map
        );
        return (rows, [.. _plain.Estimates().Zip(rows.Basis.Solve(slopes), (start, change) => start + change)]);
    }
}
