using Glmaspu.Plots;
using Microsoft.DotNet.Interactive;
using Microsoft.DotNet.Interactive.Commands;
using Plotly.NET;

namespace Glmaspu.Interactive;

/// <summary>
/// Decides which outputs carry plotly.js (3.6 MB): those of the first two cells that draw, so that clearing one loses nothing, and
/// such a cell's again when it is run again, since that replaces its output.
/// </summary>
internal sealed class NotebookCharts
{
    public const string Variable = "GLMASPU_CHARTS";

    private const int Copies = 2;

    private readonly Lock _lock = new();
    private readonly HashSet<string> _carriers = [];
    private KernelCommand? _lastCarrier;

    public string HtmlOf(GenericChart chart) =>
        Environment.GetEnvironmentVariable(Variable) == "static"
            ? $"<img class=\"glmaspu-image\" alt=\"chart\" src=\"data:image/png;base64,{Convert.ToBase64String(ChartImage.Png(chart, scale: 1))}\">"
            : (Carries(KernelInvocationContext.Current?.Command) ? ChartHtml.Library(keep: true) : "")
                + ChartHtml.WithoutLibrary(chart);

    private bool Carries(KernelCommand? cell)
    {
        if (cell is not SubmitCode { Code: string code })
            return true;
        lock (_lock)
        {
            if (ReferenceEquals(cell, _lastCarrier) || (_carriers.Count >= Copies && !_carriers.Contains(code)))
                return false;
            _carriers.Add(code);
            _lastCarrier = cell;
            return true;
        }
    }
}
