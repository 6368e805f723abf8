using Glmaspu.Plots;

namespace Glmaspu.Commands;

internal enum OutputFormat
{
    Text,
    Json,
    Csv,
    Markdown,
    Latex,
    Methods,
}

/// <param name="Value">A model, result, table, chart or text.</param>
/// <param name="Format">How to show it.</param>
/// <param name="Name">The kernel variable to keep it in.</param>
internal sealed record CommandOutput(object Value, OutputFormat Format = OutputFormat.Text, string? Name = null)
{
    /// <summary>The value in the format that was asked for; null if that is text, which a terminal and a notebook show differently.</summary>
    public string? Formatted() =>
        Format switch
        {
            OutputFormat.Json => JsonOutput.Of(Value),
            OutputFormat.Csv => TableText.Delimited(Views.TableOf(Value), ',').TrimEnd('\n'),
            OutputFormat.Markdown => Views.TableOf(Value).ToMarkdown().TrimEnd('\n'),
            OutputFormat.Latex => Views.TableOf(Value).ToLatex().TrimEnd('\n'),
            OutputFormat.Methods => Views.MethodsOf(Value),
            _ => null,
        };
}
