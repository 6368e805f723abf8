namespace Glmaspu.Models;

/// <summary>A penalty with its parameters. <paramref name="Shape"/> is τ for TLP, α for the elastic net and γ for SCAD and MCP.</summary>
internal readonly record struct Tuning(Penalty Penalty, double Lambda, double Shape = 0)
{
    public bool IsConcave => Penalty is Penalty.Tlp or Penalty.Scad or Penalty.Mcp;

    /// <summary>The multiplier of θ² / 2.</summary>
    public double Ridge =>
        Penalty switch
        {
            Penalty.Ridge => Lambda,
            Penalty.ElasticNet => Lambda * (1 - Shape),
            _ => 0,
        };

    /// <summary>The slope of the rest of the penalty at |θ| = <paramref name="size"/>.</summary>
    public double Slope(double size) =>
        Penalty switch
        {
            Penalty.Lasso => Lambda,
            Penalty.ElasticNet => Lambda * Shape,
            Penalty.Tlp => size <= Shape ? Lambda : 0,
            Penalty.Scad => Math.Clamp(((Shape * Lambda) - size) / (Shape - 1), 0, Lambda),
            Penalty.Mcp => Math.Max(0, Lambda - (size / Shape)),
            _ => 0,
        };
}
