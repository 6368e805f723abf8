using Glmaspu.Commands;
using Glmaspu.Data;

namespace Glmaspu.Cli;

/// <summary>Runs a command with results on standard output, and everything else on standard error.</summary>
internal sealed class Terminal : ICommandHost
{
    private const int Done = 0,
        Failed = 1,
        BadInput = 2;

    private readonly TextWriter _output,
        _error;
    private int _barLength;

    public Terminal(TextWriter output, TextWriter error, bool canRedraw, CancellationToken cancellation)
    {
        (_output, _error, Cancellation) = (output, error, cancellation);
        Progress = canRedraw
            ? new ProgressLine(TimeSpan.FromSeconds(0.5), Redraw)
            : new ProgressLine(TimeSpan.FromSeconds(10), error.WriteLine);
    }

    public bool IsNotebook => false;

    public IProgress<WorkProgress> Progress { get; }

    public CancellationToken Cancellation { get; }

    public object? Variable(string name) => null;

    public void Note(string text)
    {
        Redraw("");
        _error.WriteLine(text);
    }

    public void Warn(string text) => Note($"Warning: {text}");

    /// <summary>Gives the exit code.</summary>
    public int Run(IReadOnlyList<string> words)
    {
        try
        {
            CommandOutput result = CommandLine.Run(words, this);
            Summary summary = Views.SummaryOf(result.Value);
            Redraw("");
            _output.WriteLine(result.Formatted() ?? summary.ToText(withWarnings: false));
            foreach (string warning in summary.Warnings)
                Warn(warning);
            return Done;
        }
        catch (Exception failure)
        {
            Note(
                failure switch
                {
                    OperationCanceledException => "Cancelled.",
                    GlmaspuException or IOException or UnauthorizedAccessException => $"Error: {failure.Message}",
                    _ => $"Error: this is a fault in Glmaspu; please report it.\n{failure}",
                }
            );
            return failure is GlmaspuException ? BadInput : Failed;
        }
    }

    private void Redraw(string bar)
    {
        if (bar.Length + _barLength > 0)
            _error.Write($"\r{bar.PadRight(_barLength)}\r");
        _barLength = bar.Length;
    }
}
