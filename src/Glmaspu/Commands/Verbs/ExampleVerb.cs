using Glmaspu.Plots;
using Microsoft.Data.Analysis;

namespace Glmaspu.Commands;

internal sealed class ExampleVerb : Verb
{
    private static readonly CommandOption<double?> Effect = CommandOption.Number(
        "--effect",
        "C",
        "The effect size. Default: one that the design's test usually finds."
    );

    public override string Name => "example";

    public override string Description => "Make a simulated data set, to try things without files of your own.";

    public override int Step => 0;

    public override bool TakesFigure => false;

    public override string Example(bool notebook) => notebook ? "example --name study" : "example --out study.csv";

    public override IEnumerable<CommandOption> Options(bool notebook) =>
        [Effect, ScanVerb.Out, ScanVerb.Force, .. DesignInput.Options, .. DesignInput.OptionsForOwnSet];

    public override object Run(Invocation invocation)
    {
        (SimulationDesign design, double? effect, string? output) = (
            DesignInput.Read(invocation),
            invocation.Get(Effect),
            invocation.Get(ScanVerb.Out)
        );
        bool force = output is not null && invocation.Get(ScanVerb.Force);
        invocation.RefuseUnread();
        SimulatedData data = design.Example(effect, RunOptions.Read(invocation).Seed);
        DataFrame table = data.ToDataFrame();
        if (output is not null)
        {
            if (!force && File.Exists(output) && File.ReadAllText(output) != TableText.For(table, output))
                throw new GlmaspuException(
                    $"'{output}' exists and holds something else. Choose another output file, or use --force to replace it."
                );
            table.Save(output);
        }
        invocation.Host.Note(data.ToString());
        return table;
    }
}
