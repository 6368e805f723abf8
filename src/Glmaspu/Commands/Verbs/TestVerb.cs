namespace Glmaspu.Commands;

internal sealed class TestVerb : Verb
{
    public override string Name => "test";

    public override string Description => "Test one set of variables.";

    public override int Step => 3;

    public override string Example(bool notebook) =>
        notebook
            ? "test --model model --set \"*_at\" --name result"
            : "test --data data/leukemia.csv --formula \"bcr_abl ~ age + sex\" --set \"*_at\"";

    public override IEnumerable<CommandOption> Options(bool notebook) =>
        [.. ModelInput.Options(notebook), .. SetInput.OptionsForOne, .. TestInput.Options, .. GenotypeInput.Options];

    public override object Run(Invocation invocation)
    {
        (string? tests, TestOptions options) = TestInput.Read(invocation);
        VariableSet set = SetInput.ReadOne(invocation);
        NullModel model = ModelInput.Read(invocation);
        invocation.RefuseUnread();
        if (invocation.Host.IsNotebook)
            invocation.KeepOpen();
        return tests?.Contains(',') == true
            ? model.Compare(set, tests, options, invocation.Host.Progress, invocation.Host.Cancellation)
            : model.Test(set, tests, options, invocation.Host.Progress, invocation.Host.Cancellation);
    }
}
