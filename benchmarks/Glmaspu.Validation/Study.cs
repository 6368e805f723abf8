using Glmaspu.Numerics;

namespace Glmaspu.Validation;

/// <param name="Scale">What the number of simulated data sets is multiplied by.</param>
/// <param name="Workers">The threads; results do not depend on them.</param>
/// <param name="Only">Runs just the designs whose name holds this.</param>
internal sealed record StudySettings(double Scale, Workers Workers, string Only)
{
    public int Scaled(int replicates) => Math.Max(1, (int)(replicates * Scale));

    public bool Includes(string design) => design.Contains(Only, StringComparison.OrdinalIgnoreCase);
}

/// <summary>A simulation that prints Markdown tables. Derive from it, and the command knows it.</summary>
internal abstract class Study
{
    public abstract string Name { get; }

    public abstract void Run(StudySettings settings);

    protected static void Header(params string[] cells)
    {
        Row(cells);
        Row([.. cells.Select(_ => "---")]);
    }

    protected static void Row(params string[] cells) => Console.WriteLine($"| {string.Join(" | ", cells)} |");

    /// <summary>True size ÷ nominal size, with its exact 95% interval.</summary>
    protected static string SizeRatio(int rejections, int dataSets, double alpha)
    {
        (double low, double high) = Proportion.Interval(rejections, dataSets);
        string Ratio(double share) => (share / alpha).ToString(share < 10 * alpha ? "0.00" : "0");
        return $"{Ratio((double)rejections / dataSets)} ({Ratio(low)}–{Ratio(high)})";
    }
}
