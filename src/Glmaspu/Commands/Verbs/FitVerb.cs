namespace Glmaspu.Commands;

internal sealed class FitVerb : Verb
{
    public override string Name => "fit";

    public override string Description => "Fit the null model: the outcome on the covariates alone.";

    public override int Step => 2;

    public override string Example(bool notebook) =>
        notebook
            ? "fit --data leukemia --formula \"bcr_abl ~ age + sex\" --name model"
            : "fit --data data/leukemia.csv --formula \"bcr_abl ~ age + sex\"";

    public override IEnumerable<CommandOption> Options(bool notebook) => ModelInput.Options(notebook);

    public override object Run(Invocation invocation)
    {
        NullModel model = ModelInput.Read(invocation);
        invocation.RefuseUnread();
        return model;
    }
}
