namespace Glmaspu.Commands;

/// <summary>A command of the CLI and of <c>#!glmaspu</c>.</summary>
internal abstract class Verb
{
    public abstract string Name { get; }

    public abstract string Description { get; }

    /// <summary>Its place in an analysis, and so in help.</summary>
    public abstract int Step { get; }

    public virtual bool NeedsNotebook => false;

    public virtual bool NeedsTerminal => false;

    /// <summary>Whether its result has charts, which <c>--figure</c> then saves.</summary>
    public virtual bool TakesFigure => true;

    /// <summary>What help calls the words that are not options; null if there are none.</summary>
    public virtual string? Operands => null;

    /// <summary>The types of the kernel variables that can be an operand.</summary>
    public virtual IReadOnlyList<Type> TakesAsOperand => [];

    public abstract string Example(bool notebook);

    public abstract IEnumerable<CommandOption> Options(bool notebook);

    public abstract object Run(Invocation invocation);
}
