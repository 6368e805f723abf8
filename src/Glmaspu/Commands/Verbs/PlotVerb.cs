using Glmaspu.Plots;
using Plotly.NET;

namespace Glmaspu.Commands;

internal sealed class PlotVerb : Verb
{
    private static readonly CommandOption<string> Set = CommandOption.Text(
        "--set",
        "NAME",
        "For a scan: the set whose masks, outcomes or cohorts to draw. Default: the top one."
    );
    private static readonly CommandOption<string> Outcome = CommandOption.Text(
        "--outcome",
        "COLUMN",
        "For a scan of several outcomes: the one to draw."
    );

    public override string Name => "plot";

    public override string Description => "Draw a chart of a scan's file or of a notebook's result. --out saves it.";

    public override int Step => 5;

    public override string Operands => "RESULT";

    public override IReadOnlyList<Type> TakesAsOperand => [.. ChartKind.Types, typeof(GenericChart)];

    public override bool TakesFigure => false;

    public override string Example(bool notebook) =>
        notebook ? "plot result --kind scores" : "plot ldl.tsv --kind qq --out qq.pdf --width-mm 85";

    public override IEnumerable<CommandOption> Options(bool notebook) =>
        [FigureInput.Kind, ScanVerb.Out, Set, Outcome, .. FigureInput.Options];

    public override object Run(Invocation invocation)
    {
        bool notebook = invocation.Host.IsNotebook;
        object value = ResultInput.Read(invocation, this);
        string? output = notebook ? invocation.Get(ScanVerb.Out) : invocation.Require(ScanVerb.Out, "figure.pdf");
        var figure = new FigureInput(invocation, output);
        GenericChart chart = value switch
        {
            GenericChart drawn => drawn,
            ScanResult scan => scan.Plot(
                invocation.Get(FigureInput.Kind),
                invocation.Get(Set),
                invocation.Get(Outcome)
            ),
            _ => ChartKind.Draw(value, invocation.Get(FigureInput.Kind)),
        };
        invocation.RefuseUnread();
        chart = figure.Finish(chart);
        return notebook ? chart : $"Wrote {output}.";
    }
}
