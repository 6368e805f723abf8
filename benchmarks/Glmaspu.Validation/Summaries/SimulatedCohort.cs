using Glmaspu.Numerics;
using Microsoft.Data.Analysis;

namespace Glmaspu.Validation;

/// <summary>One cohort of a meta-analysis, with fixed genotypes and covariates, and numbered null outcomes.</summary>
internal sealed class SimulatedCohort : IDisposable
{
    /// <summary>The log odds ratio for a standard deviation of age, which spreads the risks about tenfold.</summary>
    private const double AgeEffect = 0.7;

    private readonly string _name;
    private readonly long _seed;
    private readonly double[] _ages;
    private readonly double[] _means;
    private readonly double[] _outcome;

    /// <summary>Null for a binary outcome. A table of the errors' quantiles is far quicker than drawing each.</summary>
    private readonly double[]? _errors;
    private readonly (int Subject, double Call)[][] _carriers;
    private readonly Genotypes _genotypes;
    private readonly ScratchFiles _files = new();

    /// <param name="name">Begins its subjects' IDs.</param>
    /// <param name="calls">By variant and subject.</param>
    /// <param name="caseShare">Null for a continuous outcome with lognormal errors.</param>
    /// <param name="seed">Of its covariates and outcomes.</param>
    public SimulatedCohort(string name, double[][] calls, double? caseShare, long seed)
    {
        (_name, _seed) = (name, seed);
        var random = new RandomStream(seed, Purpose.Simulation, -1);
        _ages = random.NextNormals(calls[0].Length);
        double? odds = caseShare / (1 - caseShare) * Math.Exp(-AgeEffect * AgeEffect / 2);
        _means = Array.ConvertAll(_ages, age => 1 / (1 + (Math.Exp(-AgeEffect * age) / odds)) ?? AgeEffect * age);
        _errors = caseShare is null ? Array.ConvertAll(random.NextNormals(1 << 16), Math.Exp) : null;
        _outcome = new double[_ages.Length];
        _carriers = [.. calls.Select(variant => variant.Index().Where(call => call.Item > 0).ToArray())];
        _genotypes = _files.Plink(name, calls);
    }

    /// <summary>Of each score, up to one factor.</summary>
    public double[] Variances =>
        Array.ConvertAll(_carriers, carriers =>
            carriers.Sum(carrier => carrier.Call * carrier.Call * Weight(carrier.Subject))
        );

    /// <summary>Adds a data set's scores, with only the intercept refitted.</summary>
    public void AddRoughScores(int dataSet, double[] scores)
    {
        Draw(dataSet, _outcome);
        double excess = System.Numerics.Tensors.TensorPrimitives.Sum<double>(_outcome) - TotalMean;
        for (int j = 0; j < scores.Length; j++)
        {
            foreach ((int subject, double call) in _carriers[j])
                scores[j] += call * (_outcome[subject] - _means[subject] - (excess * Weight(subject) / TotalWeight));
        }
    }

    /// <summary>Fits a data set's model, and saves its summaries as the cohort would. Gives the file.</summary>
    public string Summarize(int dataSet)
    {
        var y = new double[_ages.Length];
        Draw(dataSet, y);
        var data = new DataFrame(
            new StringDataFrameColumn("IID", y.Select((_, i) => $"{_name}{i}")),
            new DoubleDataFrameColumn("age", _ages),
            new DoubleDataFrameColumn("y", y)
        );
        var options = new ScanOptions
        {
            // The cohort's own test plays no part, so it is the cheapest.
            MaxVariables = 0,
            SaveSummaries = _files.PathOf($"{_name}-{dataSet}.gsum"),
            TestOptions = new() { Threads = 1 },
        };
        NullModel.Fit(data, "y ~ age").Scan(_genotypes, Sets.Chromosomes(_genotypes), options);
        return options.SaveSummaries;
    }

    public void Dispose()
    {
        _genotypes.Dispose();
        _files.Dispose();
    }

    private double TotalMean => field == 0 ? field = _means.Sum() : field;

    private double TotalWeight => field == 0 ? field = Enumerable.Range(0, _means.Length).Sum(Weight) : field;

    private double Weight(int subject) => _errors is null ? _means[subject] * (1 - _means[subject]) : 1;

    private void Draw(int dataSet, double[] y)
    {
        var random = new RandomStream(_seed, Purpose.Simulation, dataSet);
        for (int i = 0; i < y.Length; i++)
            y[i] =
                _errors is not null ? _means[i] + _errors[random.NextIndex(_errors.Length)]
                : random.NextUniform() < _means[i] ? 1
                : 0;
    }
}
