namespace Glmaspu.Commands;

internal sealed class SimulateVerb : Verb
{
    private static readonly CommandOption<double[]> Effects = CommandOption.Numbers(
        "--effects",
        "C,...",
        "The effect sizes; 0 gives the size. Default: the design's."
    );
    private static readonly CommandOption<int?> Replicates = CommandOption.Whole(
        "--replicates",
        "R",
        "The number of data sets at each effect. Default: 1000."
    );
    private static readonly CommandOption<double?> Alpha = CommandOption.Number(
        "--alpha",
        "A",
        "The significance level. Default: 0.05."
    );
    private static readonly CommandOption<double?> TargetPower = CommandOption.Number(
        "--target-power",
        "X",
        "Find the number of subjects that reaches this power, at one effect."
    );
    private static readonly CommandOption<string[]> Components = CommandOption.Names(
        "--components",
        "NAMES",
        "Components to report too, such as 2,inf."
    );

    public override string Name => "simulate";

    public override string Description => "Measure the size and power of tests, or find a sample size.";

    public override int Step => 9;

    public override string Example(bool notebook) =>
        "simulate --design planted --sparsity 0.02 --effects 0,0.5,1 --test aspu,skat,burden --replicates 200";

    public override IEnumerable<CommandOption> Options(bool notebook) =>
        [
            Effects,
            Replicates,
            Alpha,
            TargetPower,
            Components,
            .. DesignInput.Options,
            .. DesignInput.OptionsForOwnSet,
            .. TestInput.Options,
            .. InteractionOptions.Tuning,
        ];

    public override object Run(Invocation invocation)
    {
        (string? tests, TestOptions testOptions) = TestInput.Read(invocation);
        SimulationDesign design = DesignInput.Read(invocation);
        var defaults = new SimulationOptions();
        var options = new SimulationOptions
        {
            Test = tests,
            TestOptions = testOptions,
            Effects = invocation.Get(Effects),
            Replicates = invocation.Get(Replicates) ?? defaults.Replicates,
            Alpha = invocation.Get(Alpha) ?? defaults.Alpha,
            TargetPower = invocation.Get(TargetPower),
            Components = invocation.Get(Components),
        };
        invocation.RefuseUnread();
        return design.Simulate(options, invocation.Host.Progress, invocation.Host.Cancellation);
    }
}
