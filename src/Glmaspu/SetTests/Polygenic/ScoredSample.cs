using System.Numerics.Tensors;
using Glmaspu.Numerics;
using Glmaspu.Scores;
using Glmaspu.Tails;

namespace Glmaspu.SetTests;

/// <summary>A variable of a set, as a polygenic statistic takes it.</summary>
/// <param name="Index">Its place in the set.</param>
/// <param name="Weight">w, on any scale.</param>
/// <param name="Scale">What its column is multiplied by.</param>
internal sealed record WeightedVariable(int Index, double Weight, double Scale = 1);

/// <summary>Weighted variables on the subjects who test them, and the two ways to find their p-values.</summary>
internal sealed class ScoredSample
{
    private const int MostForRothman = 1000;

    private readonly PreparedSet _set;
    private readonly Subsample _sample;
    private readonly int[] _gammas;

    /// <summary>X̃.</summary>
    private readonly double[][] _columns;

    /// <summary>The weights over their largest magnitude. If all are 0 they are taken to be equal.</summary>
    private readonly double[] _w;

    /// <summary>T₁, then each T_γ times the number of subjects.</summary>
    private readonly double[] _sums;

    public ScoredSample(PreparedSet set, Subsample sample, WeightedVariable[] variables, int[] gammas)
    {
        (_set, _sample, _gammas) = (set, sample, gammas);
        var whole = new double[set.Fit.N];
        List<(WeightedVariable Variable, double[] Column)> varying = [];
        foreach (WeightedVariable variable in variables)
        {
            var x = new double[sample.Rows.Length];
            if (sample.Read(set, variable.Index, whole, x) == 0)
                continue;
            TensorPrimitives.Multiply(x, variable.Scale, x);
            varying.Add((variable, x));
        }
        (Variables, _columns) = ([.. varying.Select(one => one.Variable)], [.. varying.Select(one => one.Column)]);

        double largest = Variables.Select(variable => Math.Abs(variable.Weight)).DefaultIfEmpty().Max();
        _w = Array.ConvertAll(Variables, variable => largest > 0 ? variable.Weight / largest : 1);
        double[] scores = Array.ConvertAll(_columns, sample.Score);
        double Form(int gamma) => _w.Zip(scores, (weight, score) => Math.Pow(weight, gamma - 2) * score * score).Sum();
        _sums = [TensorPrimitives.Dot<double>(_w, scores), .. gammas.Select(Form)];
    }

    /// <summary>Those that vary in these subjects.</summary>
    public WeightedVariable[] Variables { get; }

    /// <summary>Given the weights, the statistics are sums of scores like any other test's.</summary>
    public PolygenicScores Calibrated(TestOptions options, Workers workers)
    {
        NullDraws draws = _sample.Draws;
        SetSummary summary = _sample
            .Block(_set, [.. Variables.Select(one => one.Index)])
            .SummaryUnder(draws.Model!, workers);
        Combination[] view =
        [
            .. Variables.Select((one, k) => Combination.Of(k, one.Scale * _set.Variables[one.Index].Factor)),
        ];
        TailProblem problem = new ScoreMatrix(summary, draws, new(view)).Problem(new PolygenicStatistic(_w, _gammas));
        return With(
            options.Draws is int count
                ? MonteCarlo.Fixed(problem, count, workers)
                : TailSolver.Estimate(problem, options.Precision, workers, options.Level)
        );
    }

    /// <summary>T₁ as a normal variable, and each T_γ as a weighted sum of χ²₁. It uses the columns up, so it is called once.</summary>
    public PolygenicScores Asymptotic(TestOptions options, Workers workers)
    {
        Array.ForEach(_columns, _sample.Weigh);
        var own = new ScoreCovariance(_columns, workers.Cancellation);
        double variance = own.VarianceOf(_w);
        double dispersion = _sample.Fit.Dispersion;
        bool cancels = variance <= 1e-13 * _w.Zip(own.Variances, (weight, each) => weight * weight * each).Sum();
        double linear = cancels ? 0 : LogProbability.TwoSidedNormalTail(_sums[0] / Math.Sqrt(dispersion * variance));

        ScoreCovariance covariance = ForForms(own, options, workers.Cancellation);
        double LogTail(int gamma, int k) =>
            WeightedChiSquare.LogTail(
                covariance.Weights(j => Math.Pow(_w[j], (gamma / 2) - 1)),
                _sums[1 + k] / dispersion
            );
        return With(Finding.Exact(0, [linear, .. _gammas.Select(LogTail)]));
    }

    private PolygenicScores With(TailEstimate tails) =>
        PolygenicScores.Of([_sums[0], .. _sums.Skip(1).Select(form => form / _sample.Rows.Length)], tails);

    /// <summary>The sample's covariance, unless the options give or ask for other correlations.</summary>
    private ScoreCovariance ForForms(ScoreCovariance own, TestOptions options, CancellationToken cancellation)
    {
        if (options.KnownCorrelationRoot is { } root)
        {
            double[] Scaled(double[] column, double variance) =>
                Array.ConvertAll(column, value => value * Math.Sqrt(variance));
            return new([.. root.Zip(own.Variances, Scaled)], cancellation);
        }
        if (!options.Rothman || _gammas.Length == 0 || _columns.Length == 1)
            return own;
        OptionRules.Require(
            _columns.Length <= MostForRothman,
            $"Rothman's estimate is limited to {MostForRothman:N0} variables, and there are {_columns.Length:N0}. Keep fewer, or leave rothman out."
        );
        var random = new RandomStream(_sample.Seed, Purpose.Folds, 1);
        return new(SparseCorrelation.Root(_columns, ref random, cancellation), cancellation);
    }
}
