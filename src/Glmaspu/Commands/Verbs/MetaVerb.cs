using Glmaspu.Scans;

namespace Glmaspu.Commands;

internal sealed class MetaVerb : Verb
{
    private static readonly CommandOption<string> Set = CommandOption.Text(
        "--set",
        "NAME",
        "Test only this set, in place of a scan."
    );

    public override string Name => "meta";

    public override string Description =>
        "Meta-analyse the summaries that cohorts saved with scan. Run it again to resume.";

    public override int Step => 7;

    public override string Operands => "SUMMARIES...";

    public override IReadOnlyList<Type> TakesAsOperand => [typeof(Cohorts)];

    public override string Example(bool notebook) =>
        notebook ? "meta north.gsum south.gsum --name pooled" : "meta north.gsum south.gsum --out pooled.tsv";

    public override IEnumerable<CommandOption> Options(bool notebook) =>
        [
            Set,
            .. ScanVerb.RunningOptions,
            .. TestInput.SummaryOptions,
            .. GenotypeInput.SummaryOptions,
            .. MaskInput.Options,
            .. TestVerb.TableOptions,
        ];

    public override object Run(Invocation invocation)
    {
        string? set = invocation.Get(Set);
        if (set is null && !invocation.Host.IsNotebook)
            invocation.Require(ScanVerb.Out, "results.tsv");
        Cohorts cohorts =
            invocation.Operands is [string name] && invocation.Host.Variable(name) is not null
                ? invocation.Variable<Cohorts>(name, "opened cohorts")
                : Cohorts.Open(
                    invocation.Operands,
                    GenotypeInput.ReadOptions(invocation),
                    invocation.Host.Cancellation
                );
        GenotypeInput.Imply(cohorts.Variants, invocation);
        if (set is not null)
            return TestVerb.Test(invocation, cohorts[set], () => cohorts);

        ScanOptions options = ScanVerb.ReadOptions(invocation);
        invocation.RefuseUnread();
        return new Scanner(cohorts, null, cohorts.Sets, options).Run(
            invocation.Host.Progress,
            invocation.Host.Cancellation
        );
    }
}
