namespace Glmaspu.Commands;

internal sealed class ReadVerb : Verb
{
    public override string Name => "read";

    public override string Description => "Read a table into a DataFrame, or several, joined by sample ID.";

    public override int Step => 1;

    public override bool NeedsNotebook => true;

    public override string Operands => "FILE";

    public override bool TakesFigure => false;

    public override string Example(bool notebook) => "read data/leukemia.csv --name leukemia";

    public override IEnumerable<CommandOption> Options(bool notebook) => TableInput.Options;

    public override object Run(Invocation invocation)
    {
        object data = TableInput.Load(invocation.Operands, invocation);
        invocation.RefuseUnread();
        return data;
    }
}
