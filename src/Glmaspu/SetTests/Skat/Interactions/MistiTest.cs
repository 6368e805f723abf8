using System.Numerics.Tensors;
using Glmaspu.Models;
using Glmaspu.Numerics;
using Microsoft.Data.Analysis;

namespace Glmaspu.SetTests;

/// <summary>
/// MiSTi (Su et al. 2017): a score test of the burden's interaction with each environment, and a variance-component test of the
/// interactions that the burden leaves. The two are independent, so Fisher's method combines them.
/// </summary>
internal sealed class MistiTest : RidgeScoreTest
{
    public override string Name => "misti";

    public override string Title => "MiSTi";

    public override string Citation => "the mixed-effects score test for interaction (MiSTi; Su et al. 2017)";

    public override IReadOnlyList<string> ComponentNames(TestOptions options) => ["burden", "variance"];

    protected override Finding Test(
        Interaction interaction,
        PreparedSet set,
        double[][] columns,
        double[] scores,
        Workers workers
    )
    {
        double Trace() => columns.Sum(column => TensorPrimitives.SumOfSquares<double>(column));
        double trace = Trace(),
            burden = 0,
            variance = 0,
            logVariance = 0;
        // Without an environment there is nothing to tell the products apart by, and they form one burden.
        ProductColumns? products = interaction.Options.Environment is null
            ? null
            : interaction.Tested as ProductColumns;
        List<int[]> burdens = [];
        foreach (
            int[] members in Enumerable
                .Range(0, set.Count)
                .GroupBy(j => products?.Pairs[set.Variables[j].Column].Moderator.Name)
                .Select(same => same.ToArray())
        )
        {
            if (TakeOut(members, columns, scores) is not double z)
                continue;
            burden += z * z;
            burdens.Add(members);
        }
        double logBurden = burdens.Count > 0 ? WeightedChiSquare.LogTail([.. burdens.Select(_ => 1.0)], burden) : 0;
        bool hasRest = Trace() > 1e-12 * trace;
        List<string> notes = [];
        if (hasRest)
        {
            if (Refit(interaction, set, burdens, workers) is { } refit)
                (columns, scores) = ScoresAt(refit, set, workers);
            else
                notes.Add(
                    "MiSTi could not refit the model with the burden, so its variance part takes the burden out of the scores by regression."
                );
            variance = TensorPrimitives.SumOfSquares<double>(scores);
            logVariance = WeightedChiSquare.LogTail(
                new ScoreCovariance(columns, workers.Cancellation).Weights(_ => 1),
                variance
            );
        }
        // The tail of χ²₄ at −2 ln(p₁p₂) is p₁p₂ (1 − ln p₁p₂). A part that does not exist, as for one variant, costs nothing.
        double sum = logBurden + logVariance,
            logP = hasRest && burdens.Count > 0 ? Math.Min(0, sum + Math.Log(1 - sum)) : sum;
        return new(set, PValueMethod.Asymptotic, Finding.Exact(logP, logBurden, logVariance), [burden, variance])
        {
            Notes = notes,
        };
    }

    /// <summary>The ridge fit with the burdens among the covariates; null if they separate the outcome or are collinear with the rest.</summary>
    private static GcvRidge? Refit(Interaction interaction, PreparedSet set, List<int[]> burdens, Workers workers)
    {
        GlmFit plain = interaction.Plain.Glm;
        IEnumerable<double[]> sums = burdens.Select(members =>
        {
            var sum = new double[plain.N];
            set.Summary.Read(set.Sum(members.Select(j => (j, 1.0))), 0, adjusted: false, sum);
            return sum;
        });
        DataFrameColumn[] covariates =
        [
            .. plain
                .Design.Select(column => column.Values)
                .Concat(sums)
                .Select((values, k) => new DoubleDataFrameColumn(FormattableString.Invariant($"z{k}"), values)),
        ];
        var table = new DataFrame([
            new DoubleDataFrameColumn("y", plain.Y),
            new DoubleDataFrameColumn("known", plain.Offset),
            .. covariates,
        ]);
        try
        {
            NullModel model = NullModel.Fit(
                table,
                $"y ~ 0 + offset(known) + {string.Join(" + ", covariates.Select(column => column.Name))}",
                plain.Family
            );
            return GcvRidge.Of(plain.N, penalty =>
                new(model, interaction.Nuisance, _ => interaction.Nuisance, penalty, workers)
            );
        }
        catch (GlmaspuException)
        {
            return null;
        }
    }

    /// <summary>Regresses every score on the sum of the members', and gives that sum's z; null if it has no variance.</summary>
    private static double? TakeOut(int[] members, double[][] columns, double[] scores)
    {
        var burden = new double[columns[0].Length];
        foreach (int j in members)
            TensorPrimitives.Add<double>(burden, columns[j], burden);
        double deviation = TensorPrimitives.Norm<double>(burden),
            z = members.Sum(j => scores[j]) / deviation;
        if (deviation <= 1e-6 * members.Max(j => TensorPrimitives.Norm<double>(columns[j])))
            return null;
        for (int j = 0; j < columns.Length; j++)
        {
            double along = TensorPrimitives.Dot<double>(columns[j], burden) / deviation;
            TensorPrimitives.MultiplyAdd<double>(burden, -along / deviation, columns[j], columns[j]);
            scores[j] -= along * z;
        }
        return z;
    }
}
