namespace Glmaspu.Commands;

internal sealed class MergeVerb : Verb
{
    public override string Name => "merge";

    public override string Description => "Join the shards of a scan, and adjust the p-values.";

    public override int Step => 6;

    public override string Operands => "SHARD.tsv...";

    public override string Example(bool notebook) => "merge ldl.1.tsv ldl.2.tsv --out ldl.tsv";

    public override IEnumerable<CommandOption> Options(bool notebook) => [ScanVerb.Out, ScanVerb.Force];

    public override object Run(Invocation invocation)
    {
        string output = invocation.Require(ScanVerb.Out, "results.tsv");
        bool force = invocation.Get(ScanVerb.Force);
        invocation.RefuseUnread();
        ScanResult merged = ScanResult.Merge(invocation.Operands);
        merged.Save(output, force);
        return merged;
    }
}
