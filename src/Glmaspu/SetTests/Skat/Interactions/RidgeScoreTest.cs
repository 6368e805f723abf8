using System.Numerics.Tensors;
using Glmaspu.Data;
using Glmaspu.Models;
using Glmaspu.Numerics;

namespace Glmaspu.SetTests;

/// <summary>What iSKAT and MiSTi share: the scores of the products after a ridge fit of the main effects, taken to be Gaussian.</summary>
internal abstract class RidgeScoreTest : InteractionTest
{
    /// <summary>GESAT's limit, since its null model and the covariance of its scores are the same.</summary>
    private const double MostColumnsPerSubject = 0.03;

    public override IReadOnlyList<PValueMethod> Methods { get; } = [PValueMethod.Asymptotic];

    protected sealed override Finding Run(Interaction interaction, Workers workers)
    {
        GcvRidge ridge = interaction.Ridge(workers);
        PreparedSet set = interaction.Prepare(ridge.Fit, workers);
        (double[][] columns, double[] scores) = ScoresAt(ridge, set, workers);
        Finding finding = Test(interaction, set, columns, scores, workers);
        int count = interaction.Nuisance.Columns.Count;
        string[] crowded =
            count <= MostColumnsPerSubject * set.Fit.N
                ? []
                :
                [
                    $"{Title} fits {Summary.Count(count, "nuisance column")} to {Summary.Count(set.Fit.N, "subject")}. Above 3 per 100 subjects its p-values can be too small, above all with a binary outcome. Use aispu.",
                ];
        return finding with
        {
            Model = ridge.Model,
            Tails = finding.Tails with { Warnings = [.. finding.Tails.Warnings, .. crowded] },
            Pattern = finding.Pattern is null ? null : $"{interaction.Conclusion} {finding.Pattern}".TrimStart(),
        };
    }

    /// <summary>The scores Xᵀr / √φ̂ at a ridge fit, and columns A whose AᵀA is their covariance.</summary>
    protected static (double[][] Columns, double[] Scores) ScoresAt(GcvRidge ridge, PreparedSet set, Workers workers)
    {
        double[][] columns = set.ReadAll(adjusted: false);
        double[] scores =
        [
            .. columns.Select(x => TensorPrimitives.Dot<double>(x, ridge.Fit.Residuals) / Math.Sqrt(ridge.Dispersion)),
        ];
        workers.For(columns.Length, j => ridge.Whiten(columns[j]));
        return (columns, scores);
    }

    /// <summary>Tests what <see cref="ScoresAt"/> gave for the null model, which it may overwrite.</summary>
    protected abstract Finding Test(
        Interaction interaction,
        PreparedSet set,
        double[][] columns,
        double[] scores,
        Workers workers
    );
}
