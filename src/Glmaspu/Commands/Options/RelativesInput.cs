namespace Glmaspu.Commands;

/// <summary>The options that allow for relatives.</summary>
internal static class RelativesInput
{
    private static readonly CommandOption<string> Source = CommandOption.Text(
        "--kinship",
        "FILE",
        "Allow for relatives with a mixed model: a .kin0 file, GCTA's .grm.sp, SAIGE's .mtx, or a pedigree."
    );
    private static readonly CommandOption<KinshipScale?> Scale = CommandOption.Choice<KinshipScale>(
        "--kinship-scale",
        "With --kinship: whether siblings have 0.25 or twice that, where the file does not say."
    );
    private static readonly CommandOption<string> Ids = CommandOption.Text(
        "--kinship-ids",
        "FILE",
        "With --kinship: the IDs of a matrix's rows, if they are not beside it."
    );
    private static readonly CommandOption<string> Predictions = CommandOption.Text(
        "--loco",
        "FILE",
        "REGENIE's step 1 predictions (a .loco file or the _pred.list), as an offset for each chromosome."
    );

    public static IEnumerable<CommandOption> Options => [Source, Scale, Ids, Predictions];

    /// <summary>Null if none was named.</summary>
    public static Kinship? ReadKinship(Invocation invocation)
    {
        if (invocation.Get(Source) is not string name)
            return null;
        if (invocation.Host.Variable(name) is not null)
            return invocation.Variable<Kinship>(name, "a kinship");
        var options = new KinshipOptions
        {
            Scale = invocation.Get(Scale),
            SampleFile = invocation.Get(Ids),
            IdColumn = invocation.Get(TableInput.IdColumn),
        };
        return Kinship.Read(name, options);
    }

    /// <summary>Before several outcomes are fitted.</summary>
    public static void RequireLocoList(Invocation invocation)
    {
        if (invocation.Get(Predictions) is string path)
            Loco.RequireList(path);
    }

    public static NullModel WithLoco(NullModel model, Invocation invocation) =>
        invocation.Get(Predictions) is string path ? model.WithLoco(path, invocation.Get(TableInput.IdColumn)) : model;
}
