namespace Glmaspu.Commands;

/// <summary>
/// The options of one kind of model or test. Derive from it, and every command that fits or tests takes them.
/// An option that was given and never read is reported to the user as having no effect.
/// </summary>
internal abstract class OptionGroup
{
    public static IReadOnlyList<OptionGroup> All { get; } = Registered.Instances<OptionGroup>();

    /// <summary>Taken by fit, test and scan.</summary>
    public virtual IEnumerable<CommandOption> ForModels => [];

    /// <summary>Taken by test and scan.</summary>
    public virtual IEnumerable<CommandOption> ForTests => [];

    /// <summary>Builds on the fitted model.</summary>
    public virtual NullModel Apply(NullModel model, Invocation invocation) => model;

    public virtual TestOptions Apply(TestOptions options, Invocation invocation) => options;
}
