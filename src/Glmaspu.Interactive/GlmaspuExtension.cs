using Glmaspu.Commands;
using Microsoft.DotNet.Interactive;
using Microsoft.DotNet.Interactive.Commands;
using Microsoft.DotNet.Interactive.Directives;
using Microsoft.DotNet.Interactive.Formatting;

namespace Glmaspu.Interactive;

/// <summary>Adds Glmaspu to a .NET Interactive kernel. <c>#r "nuget:Glmaspu.Interactive"</c> does this by itself.</summary>
public static class GlmaspuExtension
{
    internal const string Magic = "#!glmaspu";

    /// <summary>Registers the <c>#!glmaspu</c> magic command and the formatters.</summary>
    public static void Load(Kernel kernel)
    {
        ArgumentNullException.ThrowIfNull(kernel);
        var charts = new NotebookCharts();
        foreach (Type type in Views.Types)
        {
            Formatter.Register(
                type,
                (value, writer) => writer.Write(Views.HtmlOf(value, charts.HtmlOf)),
                HtmlFormatter.MimeType
            );
            Formatter.Register(
                type,
                (value, writer) => writer.Write(Views.SummaryOf(value).ToText()),
                PlainTextFormatter.MimeType
            );
            Formatter.SetPreferredMimeTypesFor(type, HtmlFormatter.MimeType, PlainTextFormatter.MimeType);
        }
        Kernel root = kernel.RootKernel;
        if (root.KernelInfo.SupportedDirectives.Any(directive => directive.Name == Magic))
            return;
        root.AddDirective(Directive(), (command, context) => new Cell(root, context).RunAsync(command));
        root.AddMiddleware(ExplainOptions);
        root.AddMiddleware(MagicCompletion.Answer);
    }

    /// <summary>The kernel answers an unknown option with a command of its own that only fails. This says what to type instead.</summary>
    private static Task ExplainOptions(
        KernelCommand command,
        KernelInvocationContext context,
        KernelPipelineContinuation next
    )
    {
        try
        {
            if (command.GetType().Name == "AnonymousKernelCommand" && context.Command is SubmitCode cell)
            {
                foreach (
                    string line in cell
                        .Code.Split('\n')
                        .Where(line => line.StartsWith(Magic + " ", StringComparison.Ordinal))
                )
                    CommandLine.CheckSpelling(MagicLine.WordsOf(line));
            }
        }
        catch (GlmaspuException wrong)
        {
            context.Fail(context.Command, message: wrong.Message);
            return Task.CompletedTask;
        }
        return next(command, context);
    }

    /// <summary>The kernel refuses options that it was not told of. Their values are parsed later, by us.</summary>
    private static KernelActionDirective Directive()
    {
        Verb[] verbs = [.. CommandLine.VerbsFor(notebook: true)];
        var directive = new KernelActionDirective(Magic, $"Set-based association tests. See '{Magic} help'.");
        directive.Parameters.Add(
            new KernelDirectiveParameter("--command", "What to do.")
            {
                AllowImplicitName = true,
                MaxOccurrences = int.MaxValue,
            }
        );
        CommandOption[] help =
        [
            CommandOption.Flag("--help", "List a command's options."),
            CommandOption.Flag("--version", "Show the version."),
        ];
        foreach (
            CommandOption option in verbs
                .SelectMany(verb => CommandLine.OptionsOf(verb, notebook: true))
                .Concat(help)
                .DistinctBy(option => option.Name)
        )
        {
            directive.Parameters.Add(
                new KernelDirectiveParameter(option.Name, option.Description)
                {
                    MaxOccurrences = int.MaxValue,
                    Flag = option.ValueName is null,
                }
            );
        }
        return directive;
    }
}
