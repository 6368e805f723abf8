namespace Glmaspu.Commands;

/// <summary>Conditioning, which only test and scan offer. Groups apply in order of their names, so a model is conditioned before it is penalised.</summary>
internal sealed class ConditionOptions : OptionGroup
{
    public static readonly CommandOption<string[]> Condition = CommandOption.Names(
        "--condition",
        "VARIANTS",
        "With --genotypes: variants to add to the covariates, separated by commas."
    ) with
    {
        Topic = HelpTopic.Model,
    };

    public override NullModel Apply(NullModel model, Invocation invocation)
    {
        if (invocation.Get(Condition) is not string[] variants)
            return model;
        Genotypes genotypes = GenotypeInput.Read(invocation)
            ?? throw new GlmaspuException(
                "--condition names variants, so it needs --genotypes. Put a column of the table in the formula."
            );
        return model.Condition(genotypes, variants);
    }
}
