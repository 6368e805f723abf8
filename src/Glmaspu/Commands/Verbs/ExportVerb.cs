using Plotly.NET;

namespace Glmaspu.Commands;

internal sealed class ExportVerb : Verb
{
    public override string Name => "export";

    public override string Description => "Save a table or a chart with --out, or print a result in another --format.";

    public override int Step => 8;

    public override bool NeedsNotebook => true;

    public override string Operands => "VARIABLE";

    public override string Example(bool notebook) => "export result --format methods";

    public override IEnumerable<CommandOption> Options(bool notebook) => [ScanVerb.Out];

    public override object Run(Invocation invocation)
    {
        object value = invocation.Operands is [string name]
            ? invocation.Variable<object>(name, "a result, a table or a chart")
            : throw new GlmaspuException($"export takes one variable, as in '{Example(true)}'.");
        if (invocation.Get(ScanVerb.Out) is not string output)
            return value;
        if (value is GenericChart chart)
            chart.Save(output);
        else
            Views.TableOf(value).Save(output);
        return $"Wrote {output}.";
    }
}
