namespace Glmaspu.Commands;

/// <summary>The basis of the zero-inflated variance-component test.</summary>
internal sealed class KernelOptions : OptionGroup
{
    private static readonly CommandOption<BasisKernel?> Kind = CommandOption.Choice<BasisKernel>(
        "--kernel",
        "For zip-vc: test this kernel's principal components in place of the variables."
    );
    private static readonly CommandOption<double?> Share = CommandOption.Number(
        "--kernel-share",
        "SHARE",
        "The share of the kernel's variance that its components hold. Default: 0.99."
    );
    private static readonly CommandOption<int?> Degree = CommandOption.Whole(
        "--kernel-degree",
        "D",
        "The polynomial kernel's degree. Default: 2."
    );
    private static readonly CommandOption<string> Variable = CommandOption.Text(
        "--basis",
        "VARIABLE",
        "For zip-vc in a notebook: a variable that holds a Basis, such as Basis.Of(function)."
    ) with
    {
        Takes = [typeof(Basis)],
    };

    public override IEnumerable<CommandOption> ForTests => HelpTopic.Counts.Of(Kind, Share, Degree, Variable);

    public override TestOptions Apply(TestOptions options, Invocation invocation)
    {
        if (invocation.Get(Variable) is string name)
        {
            return invocation.Host.IsNotebook
                ? options with
                {
                    Basis = invocation.Variable<Basis>(name, "a basis"),
                }
                : throw new GlmaspuException(
                    "--basis names a notebook's variable. On the command line, use --kernel, or put your functions' values in columns and test those."
                );
        }
        return invocation.Get(Kind) is BasisKernel kernel
            ? options with
            {
                Basis = Basis.KernelComponents(
                    kernel,
                    invocation.Get(Share) ?? Basis.DefaultShare,
                    invocation.Get(Degree)
                ),
            }
            : options;
    }
}
