namespace Glmaspu.Plots;

/// <summary>Each test's rate of rejection against the effect, or against the number of subjects.</summary>
internal sealed class PowerChart : ChartKind<SimulationResult>
{
    public override string Name => "power";

    protected override Figure Draw(SimulationResult value)
    {
        SimulationOptions options = value.Options;
        bool bySubjects = options.TargetPower is not null;
        string setting = value.Sampler.Design.Sparsity is double share
            ? FormattableString.Invariant($", sparsity {share}")
            : "";
        var figure = new Figure(
            FormattableString.Invariant($"Power at α = {options.Alpha:g3}{setting}, with 95% intervals"),
            bySubjects ? "subjects" : "effect size",
            "share of data sets rejected"
        );
        foreach (
            (int k, IGrouping<string, SimulationRow> curve) in value
                .Rows.Where(row => row.Replicates > 0)
                .GroupBy(row => row.Test)
                .Index()
        )
        {
            double[] power = [.. curve.Select(row => row.Power)];
            figure.Series(
                k,
                curve.Key,
                [.. curve.Select(object (row) => bySubjects ? row.Subjects : row.Effect)],
                power,
                joined: true,
                Figure.ErrorBars(power, curve.Select(row => (row.Lower, row.Upper)))
            );
        }
        if (bySubjects)
            figure.Layout(
                new
                {
                    xaxis = new
                    {
                        type = "log",
                        tickvals = value.Rows.Select(row => row.Subjects).Distinct().ToArray(),
                    },
                }
            );
        return figure
            .Threshold(options.TargetPower ?? options.Alpha, bySubjects ? "target" : "α")
            .Layout(new { yaxis = new { tickformat = "~%", rangemode = "tozero" } });
    }
}
