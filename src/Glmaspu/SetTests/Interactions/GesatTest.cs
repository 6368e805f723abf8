using Glmaspu.Data;
using Glmaspu.Models;
using Glmaspu.Numerics;
using Glmaspu.Tails;

namespace Glmaspu.SetTests;

/// <summary>The gene-environment set association test (Lin et al. 2013): Q = rᵀXXᵀr after a ridge fit of the main effects, as a weighted sum of χ²₁.</summary>
internal sealed class GesatTest : InteractionTest
{
    /// <summary>In Table 1 of Wu, Xu, Shen and Pan (2020) it holds its size with 50 variants in 2,000 subjects, and not with 70.</summary>
    public const double MostColumnsPerSubject = 0.03;

    public override string Name => "gesat";

    public override string Title => "GESAT";

    public override string Citation => "the gene-environment set association test (GESAT; Lin et al. 2013)";

    public override IReadOnlyList<PValueMethod> Methods { get; } = [PValueMethod.Asymptotic];

    public static double Statistic(PreparedSet set) => AspuTest.Statistic(set, 2, set.Fit.N);

    public override IReadOnlyList<string> ComponentNames(TestOptions options) => [Name];

    protected override Finding Run(Interaction interaction, Workers workers)
    {
        GcvRidge ridge = interaction.Ridge(workers);
        PreparedSet set = interaction.Prepare(ridge.Fit, workers);
        double[][] columns = set.ReadAll(adjusted: false);
        workers.For(columns.Length, j => ridge.Whiten(columns[j]));
        double statistic = Statistic(set),
            logP = WeightedChiSquare.LogTail(Gram.Eigenvalues(Gram.Smaller(columns)), statistic / ridge.Dispersion);
        int count = interaction.Nuisance.Columns.Count;
        string[] warnings =
            count <= MostColumnsPerSubject * set.Fit.N
                ? []
                :
                [
                    $"GESAT fits {Summary.Count(count, "nuisance column")} to {Summary.Count(set.Fit.N, "subject")}. Above 3 per 100 subjects its p-values can be far too small: with a binary outcome "
                        + "Wu et al. (2020) found a size of 10% at 5 per 100, and 64% at 15 per 100. Use aispu or gesat-sim.",
                ];
        TailEstimate tails = Finding.Exact(logP, logP) with { Warnings = warnings };
        return new(set, PValueMethod.Asymptotic, tails, [statistic]) { Model = ridge.Model };
    }
}
