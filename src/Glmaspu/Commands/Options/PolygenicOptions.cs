namespace Glmaspu.Commands;

/// <summary>The options of double-cauchy, prs and side-information.</summary>
internal sealed class PolygenicOptions : OptionGroup
{
    private static readonly CommandOption<int?> Splits = CommandOption.Whole(
        "--splits",
        "M",
        "For double-cauchy: the number of random splits. Default: 50."
    );
    private static readonly CommandOption<double?> TrainingShare = CommandOption.Number(
        "--training-share",
        "X",
        "For double-cauchy and prs: the share of the subjects to train on. Default: 0.5."
    );
    private static readonly CommandOption<Screening?> Screening = CommandOption.Choice<Screening>(
        "--screening",
        "For double-cauchy and prs: how the training half chooses variables. Default: dc-sis."
    );
    private static readonly CommandOption<int?> Keep = CommandOption.Whole(
        "--keep",
        "J",
        "For double-cauchy and prs: the most variables to keep. Default: as many as the testing half has subjects."
    );
    private static readonly CommandOption<bool> Rothman = CommandOption.Flag(
        "--rothman",
        "For double-cauchy and side-information: use Rothman's sparse estimate of the correlations, as their paper does."
    );

    public override IEnumerable<CommandOption> ForTests =>
        HelpTopic.Polygenic.Of(Splits, TrainingShare, Screening, Keep, Rothman);

    public override TestOptions Apply(TestOptions options, Invocation invocation) =>
        options with
        {
            Splits = invocation.Get(Splits),
            TrainingShare = invocation.Get(TrainingShare),
            Screening = invocation.Get(Screening),
            Keep = invocation.Get(Keep),
            Rothman = invocation.Get(Rothman),
        };
}
