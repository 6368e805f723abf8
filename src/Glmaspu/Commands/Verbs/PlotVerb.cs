using Glmaspu.Plots;

namespace Glmaspu.Commands;

internal sealed class PlotVerb : Verb
{
    private static readonly CommandOption<string> Kind = CommandOption.Text(
        "--kind",
        string.Join('|', ChartKind.Names),
        "Which chart. A wrong name lists those that the value has."
    );

    public override string Name => "plot";

    public override string Description =>
        "Draw a chart of a model, a result, a scan or a simulation. --out also saves it.";

    public override int Step => 5;

    public override bool NeedsNotebook => true;

    public override string Operands => "VARIABLE";

    public override string Example(bool notebook) => "plot result --kind scores";

    public override IEnumerable<CommandOption> Options(bool notebook) => [Kind, ScanVerb.Out];

    public override object Run(Invocation invocation)
    {
        Plotly.NET.GenericChart chart = invocation.Operands is [string name]
            ? ChartKind.Draw(invocation.Variable<object>(name, "a model or a result"), invocation.Get(Kind))
            : throw new GlmaspuException($"plot takes one variable, as in '{Example(true)}'.");
        if (invocation.Get(ScanVerb.Out) is string output)
            chart.Save(output);
        return chart;
    }
}
