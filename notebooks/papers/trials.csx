// Simulated data sets and the rates that they give, for the papers' notebooks.
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;
using Microsoft.Data.Analysis;

// "quick" takes a minute or two, "medium" is what the notebooks are saved from, and "full" has the paper's number of data sets.
string size = Environment.GetEnvironmentVariable("GLMASPU_SIZE") ?? "quick";

T Pick<T>(T quick, T medium, T full) =>
    size switch
    {
        "quick" => quick,
        "medium" => medium,
        "full" => full,
        _ => throw new ArgumentException("The size is quick, medium or full."),
    };

DataFrame Grid(string corner, string[] rows, IEnumerable<string> columns, Func<int, int, string> cell) =>
    new(
        columns
            .Select((name, column) => new StringDataFrameColumn(name, rows.Select((_, row) => cell(row, column))))
            .Prepend(new StringDataFrameColumn(corner, rows))
    );

void PowerChart(string title, IEnumerable<(double Effect, Trials Trials)> points, params string[] labels)
{
    var rows = labels.SelectMany(label =>
        points.Select(point => (label, point.Effect, point.Trials.Rate(label).Value))
    );
    new DataFrame(
        new StringDataFrameColumn("test", rows.Select(row => row.label)),
        new DoubleDataFrameColumn("effect size", rows.Select(row => row.Effect)),
        new DoubleDataFrameColumn("rejected at 5% (%)", rows.Select(row => row.Value))
    )
        .Plot("effect size", "rejected at 5% (%)", by: "test", title: title)
        .Display();
}

/// <summary>Tests by label. Each gets a data set, and the options that hold its seed.</summary>
class Analyses : Dictionary<string, Func<SimulatedData, TestOptions, TestResult>>
{
    public Analyses Only(params string[] labels)
    {
        Analyses some = new();
        Array.ForEach(labels, label => some[label] = this[label]);
        return some;
    }
}

/// <summary>The p-values of some analyses of the same data sets. A component's label is as in "aSPU:2".</summary>
class Trials(Dictionary<string, double>[] pValues)
{
    public int DataSets => pValues.Length;

    /// <summary>Data sets of one number share their random numbers, whatever the effect.</summary>
    public static Trials Of(SimulationDesign design, double effect, int dataSets, Analyses analyses)
    {
        var pValues = new Dictionary<string, double>[dataSets];
        Parallel.For(0, dataSets, new() { MaxDegreeOfParallelism = Environment.ProcessorCount }, k =>
        {
            SimulatedData data = design.Example(effect, seed: k + 1);
            pValues[k] = analyses.SelectMany(analysis => Run(analysis.Key, analysis.Value, data)).ToDictionary();
        });
        return new(pValues);
    }

    /// <summary>The percentage of rejections, among the data sets that the test did not refuse.</summary>
    public Estimate Rate(string label, double alpha = 0.05) =>
        Estimate.Of(DataSets, sample => Percent(Found(label, sample), alpha));

    /// <summary>The power at the threshold that gives a true size of 5%, by a normal law fitted to the null p-values' z-scores.</summary>
    public Estimate PowerAtEqualSize(string label, Trials ofNull) => Estimate.Of(DataSets, sample =>
        {
            (double mean, double deviation) = ofNull
                .Found(label, sample)
                .Select(p => Normal.InvCDF(0, 1, Math.Clamp(p, 1e-4, 0.999)))
                .MeanStandardDeviation();
            return Percent(Found(label, sample), Normal.CDF(0, 1, mean - (1.645 * deviation)));
        });

    private static (string, double)[] Run(
        string label,
        Func<SimulatedData, TestOptions, TestResult> analysis,
        SimulatedData data
    )
    {
        try
        {
            TestResult result = analysis(data, data.Options with { Threads = 1 });
            return [(label, result.PValue), .. result.Components.Select(part => ($"{label}:{part.Name}", part.PValue))];
        }
        catch (GlmaspuException)
        {
            return [];
        }
    }

    // A counted p-value that equals α can come back from its logarithm a hair above it.
    private static double Percent(IEnumerable<double> found, double alpha) =>
        found.Select(p => p <= alpha * (1 + 1e-12) ? 100.0 : 0).Mean();

    private IEnumerable<double> Found(string label, int[] sample) =>
        pValues.Any(ofDataSet => ofDataSet.ContainsKey(label))
            ? sample.Where(k => pValues[k].ContainsKey(label)).Select(k => pValues[k][label])
            : throw new InvalidOperationException($"'{label}' ran on no data set.");
}

/// <summary>A percentage, with its value in each bootstrap sample of the data sets. Equally many data sets get the same samples, so differences are paired.</summary>
record Estimate(double Value, double[] Resampled, int DataSets)
{
    private const int Samples = 200;

    /// <summary>At least one data set's worth, since the samples cannot vary where every data set agrees.</summary>
    public double Error => double.Hypot(Resampled.Where(double.IsFinite).StandardDeviation(), 100.0 / DataSets);

    public static Estimate Of(int dataSets, Func<int[], double> statistic)
    {
        int[] all = [.. Enumerable.Range(0, dataSets)];
        var random = new Random(1);
        return new(
            statistic(all),
            [.. Enumerable.Range(0, Samples).Select(_ => statistic(random.GetItems(all, dataSets)))],
            dataSets
        );
    }

    public static Estimate Mean(IEnumerable<Estimate> parts) => Joined([.. parts], values => values.Average());

    public static Estimate Largest(IEnumerable<Estimate> parts) => Joined([.. parts], values => values.Max());

    public static Estimate operator -(Estimate a, Estimate b) => Joined([a, b], values => values[0] - values[1]);

    public static Estimate operator -(Estimate a, double b) => Joined([a], values => values[0] - b);

    public override string ToString() => $"{Value:0.#} ± {Error:0.#}";

    private static Estimate Joined(Estimate[] parts, Func<double[], double> join) =>
        new(
            join([.. parts.Select(part => part.Value)]),
            [.. Enumerable.Range(0, Samples).Select(k => join([.. parts.Select(part => part.Resampled[k])]))],
            parts.Min(part => part.DataSets)
        );
}
