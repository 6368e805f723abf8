using Glmaspu.Plots;
using Plotly.NET;

namespace Glmaspu.Commands;

/// <summary>The options that choose a chart, label it and size its file.</summary>
internal sealed class FigureInput
{
    public static readonly CommandOption<string> Figure = CommandOption.Text(
        "--figure",
        "FILE",
        "Also save a chart of the result: .pdf, .svg, .png or .html."
    );
    public static readonly CommandOption<string> Kind = CommandOption.Text(
        "--kind",
        string.Join('|', ChartKind.Names),
        "Which chart. A wrong name lists those that the result has."
    );

    private static readonly CommandOption<string> Title = CommandOption.Text(
        "--title",
        "TEXT",
        "The title; \"\" for none."
    );
    private static readonly CommandOption<string> XLabel = CommandOption.Text(
        "--x-label",
        "TEXT",
        "The horizontal axis's label."
    );
    private static readonly CommandOption<string> YLabel = CommandOption.Text(
        "--y-label",
        "TEXT",
        "The vertical axis's label."
    );
    private static readonly CommandOption<double?> Width = CommandOption.Number(
        "--width-mm",
        "MM",
        "The printed width, such as 85 for one column or 180 for two."
    );
    private static readonly CommandOption<double?> Height = CommandOption.Number(
        "--height-mm",
        "MM",
        "The printed height. Default: one that suits the chart."
    );
    private static readonly CommandOption<int?> Dpi = CommandOption.Whole(
        "--dpi",
        "N",
        "A PNG's dots per inch. Default: 300."
    );
    private static readonly CommandOption<double?> FontSize = CommandOption.Number(
        "--font-size",
        "PT",
        "The printed size of the type, in points. Default: 7."
    );

    private readonly string? _title,
        _xLabel,
        _yLabel;
    private readonly FigureOptions? _print;

    /// <summary>Reads the options, and refuses a file that cannot be made, before any long work.</summary>
    public FigureInput(Invocation invocation, string? path)
    {
        (Path, _title) = (path, invocation.Get(Title));
        (_xLabel, _yLabel) = (invocation.Get(XLabel), invocation.Get(YLabel));
        if (path is null)
            return;
        var defaults = new FigureOptions();
        if (new CommandOption[] { Width, Height, Dpi, FontSize }.Any(invocation.Has))
            _print = new()
            {
                WidthMm = invocation.Get(Width) ?? defaults.WidthMm,
                HeightMm = invocation.Get(Height),
                Dpi = invocation.Get(Dpi) ?? defaults.Dpi,
                FontSize = invocation.Get(FontSize) ?? defaults.FontSize,
            };
        Scans.WholeFile.RequireWritable(path);
        ChartImage.Check(path, _print);
    }

    public static IEnumerable<CommandOption> Options =>
        HelpTopic.Figure.Of(Title, XLabel, YLabel, Width, Height, Dpi, FontSize);

    /// <summary>Where the chart is saved; null if it is only shown.</summary>
    public string? Path { get; }

    /// <summary>Runs a verb, and saves the chart that <c>--figure</c> asks for while its files are open.</summary>
    public static object Beside(Verb verb, Invocation invocation)
    {
        if (invocation.Get(Figure) is not string path)
            return verb.Run(invocation);
        (var figure, string? kind) = (new FigureInput(invocation, path), invocation.Get(Kind));
        if (kind is not null && !Kind.Choices.Contains(kind, StringComparer.OrdinalIgnoreCase))
            throw new GlmaspuException($"There is no '{kind}' chart.{Data.Spelling.Suggest(kind, Kind.Choices)}");
        object result = verb.Run(invocation);
        figure.Finish(ChartKind.Draw(result, kind));
        return result;
    }

    /// <summary>Labels the chart, and saves it if there is a file.</summary>
    public GenericChart Finish(GenericChart chart)
    {
        if (_title is not null)
            chart = chart.WithTitle(_title);
        if ((_xLabel ?? _yLabel) is not null)
            chart = chart.WithAxisLabels(_xLabel, _yLabel);
        if (Path is not null)
            Scans.WholeFile.Write(Path, ChartImage.Of(chart, Path, _print));
        return chart;
    }
}
