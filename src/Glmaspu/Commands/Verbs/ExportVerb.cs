using Plotly.NET;

namespace Glmaspu.Commands;

internal sealed class ExportVerb : Verb
{
    public override string Name => "export";

    public override string Description => "Save a table or a chart with --out, or print a result in another --format.";

    public override int Step => 8;

    public override string Operands => "RESULT";

    public override IReadOnlyList<Type> TakesAsOperand => Views.Types;

    public override bool TakesFigure => false;

    public override string Example(bool notebook) => $"export {(notebook ? "result" : "ldl.tsv")} --format methods";

    public override IEnumerable<CommandOption> Options(bool notebook) =>
        [ScanVerb.Out, .. notebook ? FigureInput.Options : []];

    public override object Run(Invocation invocation)
    {
        object value = ResultInput.Read(invocation, this);
        string? output = invocation.Get(ScanVerb.Out);
        FigureInput? figure = value is GenericChart ? new(invocation, output) : null;
        invocation.RefuseUnread();
        if (output is not null && File.Exists(output + ".json"))
            throw new GlmaspuException($"'{output}' is a scan's own table. Choose another output file.");
        if (figure is not null)
            value = figure.Finish((GenericChart)value);
        else if (output is not null)
            Views.TableOf(value).Save(output);
        return output is null ? value : $"Wrote {output}.";
    }
}
