using Glmaspu.Data;
using Glmaspu.Simulation;
using Microsoft.Data.Analysis;

namespace Glmaspu;

/// <summary>One simulated study. Its outcome is <c>y</c>.</summary>
public sealed class SimulatedData
{
    private readonly Sample _sample;
    private readonly string[] _names;
    private readonly Lazy<NullModel> _model;

    internal SimulatedData(Sample sample, string[] names, Family family, TestOptions options)
    {
        (_sample, _names, Family) = (sample, names, family);
        Options = options with
        {
            Environment = sample.Environment ?? options.Environment,
            Penalty = sample.Nuisance is null ? options.Penalty : null,
        };
        _model = new(() =>
        {
            NullModel plain = NullModel.Fit(sample.Table, Formula, family);
            return sample.Nuisance is null
                ? plain
                : plain.Penalize(
                    new Columns(NuisanceNames, sample.Nuisance),
                    (options.Penalty ?? new()) with
                    {
                        Seed = options.Seed,
                        Threads = options.Threads,
                    }
                );
        });
    }

    /// <summary>The null model's formula.</summary>
    public string Formula => _sample.Formula;

    /// <summary>The outcome's distribution.</summary>
    public Family Family { get; }

    /// <summary>The null model, fitted when it is first asked for. In <c>aispu-linear</c> it has the nuisance columns penalized.</summary>
    public NullModel Model => _model.Value;

    /// <summary>The variables to test.</summary>
    public VariableSet Set => new Columns(_names, _sample.Set);

    /// <summary>The names of the variables that carry the signal; none if the effect is 0.</summary>
    public IReadOnlyList<string> Causal => [.. _names.Where((_, j) => _sample.Coefficients[j] != 0)];

    /// <summary>The simulation's test options, with this data set's own seed and the design's environment.</summary>
    public TestOptions Options { get; }

    private string[] NuisanceNames => [.. (_sample.Nuisance ?? []).Select((_, j) => $"z{j + 1}")];

    /// <summary>The whole study as one table: the outcome, the covariates, then the variables.</summary>
    public DataFrame ToDataFrame() =>
        new([
            .. _sample.Table.Columns.Select(column => column.Clone()),
            .. NuisanceNames
                .Concat(_names)
                .Zip([.. _sample.Nuisance ?? [], .. _sample.Set], (name, values) =>
                    new DoubleDataFrameColumn(name, values)
                ),
        ]);

    /// <summary>What the study holds, in a sentence or two.</summary>
    public override string ToString() =>
        $"Simulated: {Summary.Count(_sample.Table.Rows.Count, "subject")}, family {OptionNames.Of(Family)}, formula \"{Formula}\", set \"{_names[0]}..{_names[^1]}\""
        + $"{(_sample.Environment is null ? "" : $", environment {_sample.Environment}")}{(_sample.Nuisance is null ? "" : ", columns to penalize \"z*\"")}. "
        + (Causal.Count == 0 ? "There is no signal." : $"The signal is in {Spelling.Few(Causal)}.");

    private sealed class Columns(string[] names, double[][] values) : VariableSet
    {
        internal override IColumnSource Open(Subjects subjects)
        {
            subjects.RequireSameRows(values[0].Length, "simulated study");
            return new Source(names, values, subjects.Rows);
        }
    }

    private sealed class Source(string[] names, double[][] columns, int[] rows) : IColumnSource
    {
        public IReadOnlyList<string> Names => names;

        public void Read(int column, Span<double> values)
        {
            double[] all = columns[column];
            for (int i = 0; i < rows.Length; i++)
                values[i] = all[rows[i]];
        }
    }
}
