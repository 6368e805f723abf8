using System.Numerics.Tensors;
using Glmaspu.Data;
using Glmaspu.SetTests;

namespace Glmaspu.Plots;

/// <summary>The correlations of the set's variables, which for variants is their linkage disequilibrium.</summary>
internal sealed class CorrelationChart : ChartKind<TestResult>
{
    private const int MostVariables = 100;

    public override string Name => "correlation";

    public override int Rank => -1;

    protected override bool Suits(TestResult value) => value.Variables > 1;

    protected override Figure Draw(TestResult value)
    {
        PreparedSet set = value.Finding.Set;
        int[] shown =
        [
            .. Enumerable
                .Range(0, set.Count)
                .OrderByDescending(j => Math.Abs(value.Scores[j].Z))
                .Take(MostVariables)
                .Order(),
        ];
        double[][] columns =
        [
            .. shown.Select(j =>
            {
                var x = new double[set.Summary.Model.Subjects];
                set.Read(j, x, adjusted: false);
                value.Context.StandIn?.Whiten(x);
                TensorPrimitives.Divide(x, Math.CopySign(TensorPrimitives.Norm<double>(x), set.Variables[j].Factor), x);
                return x;
            }),
        ];
        string[] names = [.. shown.Select(j => Figure.Label(set.Variables[j].Name))];
        bool variants = value.Scores[0].Locus is not null;
        string noun = variants ? "variant" : "variable";
        object axis = new
        {
            type = "category",
            showgrid = false,
            tickfont = new { size = 9 },
            constrain = "domain",
        };
        return new Figure(
            $"{(variants ? "Linkage disequilibrium" : "Correlation")}{(shown.Length < set.Count ? $" of the {shown.Length} strongest of {Summary.Count(set.Count, noun)}" : "")}",
            noun,
            noun
        )
            .Add(
                "heatmap",
                new
                {
                    x = names,
                    y = names,
                    z = columns
                        .Select(row =>
                            columns.Select(column => Math.Round(TensorPrimitives.Dot<double>(row, column), 2)).ToArray()
                        )
                        .ToArray(),
                    zmin = -1,
                    zmax = 1,
                    colorscale = new object[][] { [0, Figure.Blue], [0.5, "#F0F0F0"], [1, Figure.Vermilion] },
                    colorbar = new
                    {
                        title = new { text = "r" },
                        thickness = 12,
                        outlinewidth = 0,
                    },
                    hovertemplate = "%{x} and %{y}: r = %{z}<extra></extra>",
                }
            )
            .Layout(
                new
                {
                    height = 620,
                    xaxis = axis,
                    yaxis = axis,
                }
            )
            .Layout(new { yaxis = new { autorange = "reversed", scaleanchor = "x" } });
    }
}
