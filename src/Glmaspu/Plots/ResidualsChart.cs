using Glmaspu.Models;

namespace Glmaspu.Plots;

/// <summary>Pearson residuals against the fit, which shows outliers and a variance that changes.</summary>
internal sealed class ResidualsChart : ChartKind<NullModel>
{
    private const int MostPoints = 20_000;

    public override string Name => "residuals";

    protected override bool Suits(NullModel value) => value.IsPlain;

    protected override Figure Draw(NullModel value)
    {
        GlmFit fit = value.Glm;
        double[] pearson = [.. fit.ScaledResiduals().Zip(fit.Variance, (r, variance) => variance > 0 ? r / Math.Sqrt(variance) : 0)];
        // A large study shows its largest residuals and an even sample of the rest.
        int step = (fit.N + MostPoints - 1) / MostPoints;
        int[] shown = [.. Enumerable.Range(0, fit.N).OrderByDescending(i => Math.Abs(pearson[i])).Where((_, rank) => rank < 200 || rank % step == 0)];
        return new Figure("Residuals against the fit", "fitted mean", "Pearson residual").Add("scatter", new
        {
            mode = "markers",
            x = shown.Select(i => (float)fit.Mean[i]).ToArray(),
            y = shown.Select(i => Math.Round(pearson[i], 3)).ToArray(),
            customdata = shown.Select(i => value.Subjects.Rows[i] + 1).ToArray(),
            marker = new { size = 5, opacity = 0.7 },
            hovertemplate = "row %{customdata}: fitted %{x:.3g}, residual %{y}<extra></extra>",
        });
    }
}
