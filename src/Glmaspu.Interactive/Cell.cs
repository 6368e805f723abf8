using Glmaspu.Commands;
using Microsoft.DotNet.Interactive;
using Microsoft.DotNet.Interactive.Commands;
using Microsoft.DotNet.Interactive.CSharp;
using Microsoft.DotNet.Interactive.Events;
using Microsoft.DotNet.Interactive.Formatting;

namespace Glmaspu.Interactive;

/// <summary>Runs one magic command, with the C# kernel's variables in place of files.</summary>
internal sealed class Cell : ICommandHost
{
    private readonly KernelInvocationContext _context;
    private readonly CSharpKernel? _csharp;
    private DisplayedValue? _bar;

    public Cell(Kernel root, KernelInvocationContext context)
    {
        _context = context;
        _csharp = CSharpOf(root);
        Progress = new ProgressLine(TimeSpan.FromSeconds(1), ShowBar);
    }

    public bool IsNotebook => true;

    public IProgress<WorkProgress> Progress { get; }

    public CancellationToken Cancellation => _context.CancellationToken;

    /// <summary>The variables that hold something. Of two with one name, the later hides the earlier.</summary>
    public static Dictionary<string, object> VariablesOf(Kernel root) =>
        (CSharpOf(root)?.ScriptState?.Variables ?? [])
            .Reverse()
            .DistinctBy(variable => variable.Name)
            .Where(variable => variable.Value is not null)
            .ToDictionary(variable => variable.Name, variable => variable.Value);

    public object? Variable(string name) => _csharp?.ScriptState?.GetVariable(name)?.Value;

    public void Note(string text) => _context.Display(text, [PlainTextFormatter.MimeType]);

    public void Warn(string text) => Note($"Warning: {text}");

    public async Task RunAsync(KernelCommand command)
    {
        try
        {
            // The kernel's own parser cuts values at spaces and drops options, so the line is taken as it was typed.
            CommandOutput output = CommandLine.Run(MagicLine.WordsOf(command.ToString()!), this);
            _bar?.Update("");
            if (output.Format == OutputFormat.Methods)
                ShowProse(output.Formatted()!);
            else if ((output.Formatted() ?? output.Value as string) is string text)
                Note(text);
            else
                _context.Display(output.Value, [HtmlFormatter.MimeType, PlainTextFormatter.MimeType]);
            if (output.Name is not null)
                await KeepAsync(output.Name, output.Value).ConfigureAwait(false);
        }
        catch (Exception failure)
            when (failure
                    is GlmaspuException
                        or IOException
                        or UnauthorizedAccessException
                        or OperationCanceledException
            )
        {
            _context.Fail(command, message: failure is OperationCanceledException ? "Cancelled." : failure.Message);
        }
    }

    private static CSharpKernel? CSharpOf(Kernel root) =>
        root as CSharpKernel ?? root.FindKernels(kernel => kernel is CSharpKernel).FirstOrDefault() as CSharpKernel;

    private async Task KeepAsync(string name, object value)
    {
        Type type = value.GetType();
        // A chart's own type is a case of an F# union, which C# code does not name.
        while (type.IsNested || !type.IsPublic)
            type = type.BaseType!;
        if (_csharp is null || Microsoft.CodeAnalysis.CSharp.SyntaxFacts.GetKeywordKind(name) != default)
            throw new GlmaspuException(
                $"The result cannot be kept as '{name}'. It needs a C# kernel, and a name that is not a C# keyword."
            );
        await _csharp.SetValueAsync(name, value, type).ConfigureAwait(false);
    }

    /// <summary>Jupyter breaks plain text in the middle of words.</summary>
    private void ShowProse(string text) =>
        _context.Publish(
            new DisplayedValueProduced(
                text,
                _context.Command,
                [new(HtmlFormatter.MimeType, Plots.Html.Paragraphs(text)), new(PlainTextFormatter.MimeType, text)]
            )
        );

    private void ShowBar(string text)
    {
        if (_bar is null)
            _bar = _context.Display(text, [PlainTextFormatter.MimeType]);
        else
            _bar.Update(text);
    }
}
