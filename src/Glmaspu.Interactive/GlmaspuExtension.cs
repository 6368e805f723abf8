using Glmaspu.Commands;
using Microsoft.DotNet.Interactive;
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
        foreach (Type type in Views.Types)
        {
            Formatter.Register(type, (value, writer) => writer.Write(Views.HtmlOf(value)), HtmlFormatter.MimeType);
            Formatter.Register(type, (value, writer) => writer.Write(Views.SummaryOf(value).ToText()), PlainTextFormatter.MimeType);
            Formatter.SetPreferredMimeTypesFor(type, HtmlFormatter.MimeType, PlainTextFormatter.MimeType);
        }
        Kernel root = kernel.RootKernel;
        if (root.KernelInfo.SupportedDirectives.All(directive => directive.Name != Magic))
            root.AddDirective(new KernelActionDirective(Magic, $"Set-based association tests. See '{Magic} help'."), (command, context) => new Cell(root, context).RunAsync(command));
    }
}
