using Glmaspu.Plots;

namespace Glmaspu.Commands;

internal sealed class PlotVerb : Verb
{
    private static readonly CommandOption<string> Kind = CommandOption.Text(
        "--kind",
        string.Join('|', ChartKind.Names),
        "Which chart. A wrong name lists those that the value has."
    );

    private static readonly CommandOption<string> Set = CommandOption.Text(
        "--set",
        "NAME",
        "For a scan: the set whose masks or outcomes to draw. Default: the top one."
    );
    private static readonly CommandOption<string> Outcome = CommandOption.Text(
        "--outcome",
        "COLUMN",
        "For a scan of several outcomes: the one to draw."
    );

    public override string Name => "plot";

    public override string Description =>
        "Draw a chart of a model, a result, a scan or a simulation. --out also saves it.";

    public override int Step => 5;

    public override bool NeedsNotebook => true;

    public override string Operands => "VARIABLE";

    public override string Example(bool notebook) => "plot result --kind scores";

    public override IEnumerable<CommandOption> Options(bool notebook) => [Kind, Set, Outcome, ScanVerb.Out];

    public override object Run(Invocation invocation)
    {
        object value = invocation.Operands is [string name]
            ? invocation.Variable<object>(name, "a model or a result")
            : throw new GlmaspuException($"plot takes one variable, as in '{Example(true)}'.");
        Plotly.NET.GenericChart chart = value is ScanResult scan
            ? scan.Plot(invocation.Get(Kind), invocation.Get(Set), invocation.Get(Outcome))
            : ChartKind.Draw(value, invocation.Get(Kind));
        string? output = invocation.Get(ScanVerb.Out);
        invocation.RefuseUnread();
        if (output is not null)
            chart.Save(output);
        return chart;
    }
}
