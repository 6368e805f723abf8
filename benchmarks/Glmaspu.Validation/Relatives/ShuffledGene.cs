using System.Numerics.Tensors;
using Glmaspu.Data;
using Glmaspu.Numerics;
using Glmaspu.Scores;

namespace Glmaspu.Validation;

/// <summary>Null data sets for one fitted outcome, dealt as a <see cref="Pairing"/> is, but a whole family at a time.</summary>
internal sealed class ShuffledGene(OutcomeDesign design, double[][] gene, int copy)
{
    private readonly int _shifts = Pairing.ShiftsOf(design.Families);

    public IColumnSource Columns(int dataSet)
    {
        (int shuffle, int shift) = Math.DivRem(dataSet, _shifts);
        int[][] rings = Rings(shuffle);
        var rowOf = new int[design.Subjects];
        for (int row = 0; row < rowOf.Length; row++)
            rowOf[rings[row % rings.Length][((row / rings.Length) + shift) % rings[0].Length]] = row;
        return new Source(gene, rowOf);
    }

    /// <summary>Those of the first data sets that are among the largest so many in any SPU statistic, by their best rank.</summary>
    public int[] MostExtremeFirst(ScoreModel model, int count, int kept)
    {
        const int Width = DealtScores.Width;
        SparseColumn[] singletons = Singletons(model);
        DealtScores scores = Dealing(gene, i =>
            singletons[i].Rows.Zip(singletons[i].Values, (row, value) => value * model.Residuals[row]).Sum()
        );
        DealtScores[] variances =
        [
            .. Enumerable.Range(0, design.Sibship).Select(apart => PairsApart(apart, singletons, model)),
        ];
        float[][] values = [.. Enumerable.Range(0, DealtScores.Statistics).Select(_ => new float[count])];
        int[] variables = [.. Enumerable.Range(0, gene.Length)];
        var block = new float[values.Length * Width];
        for (int start = 0; start < count; start += Width)
        {
            foreach (DealtScores dealt in variances.Append(scores))
            {
                if (start % _shifts == 0)
                    dealt.Deal(Rings(start / _shifts));
                dealt.Shift(start % _shifts);
            }
            scores.Summarize(variables, block);
            LargestSquaredZ(scores.Scores, variances, block.AsSpan(^Width));
            for (int k = 0; k < values.Length; k++)
                block.AsSpan(k * Width, Math.Min(Width, count - start)).CopyTo(values[k].AsSpan(start));
        }
        Dictionary<int, int> best = [];
        foreach (float[] statistic in values)
        {
            float least = OrderStatistics.Largest(statistic.ToArray(), kept);
            IEnumerable<int> largest = Enumerable
                .Range(0, count)
                .Where(k => statistic[k] >= least)
                .OrderByDescending(k => statistic[k]);
            foreach ((int rank, int dataSet) in largest.Index())
                best[dataSet] = Math.Min(best.GetValueOrDefault(dataSet, rank), rank);
        }
        return [.. best.OrderBy(one => one.Value).Select(one => one.Key)];
    }

    /// <summary>SPU(∞) divides by a variance that depends on who the carriers are.</summary>
    private static void LargestSquaredZ(ReadOnlySpan<float> scores, DealtScores[] terms, Span<float> largest)
    {
        Span<float> variances = stackalloc float[scores.Length];
        foreach (DealtScores term in terms)
            TensorPrimitives.MultiplyAdd(term.Scores, 1 / term.Unit, variances, variances);
        largest.Clear();
        for (int at = 0; at < scores.Length; at++)
        {
            if (variances[at] > 0)
                largest[at % DealtScores.Width] = Math.Max(
                    largest[at % DealtScores.Width],
                    scores[at] * scores[at] / variances[at]
                );
        }
    }

    private DealtScores Dealing(double[][] columns, Func<int, double> ofSubject) =>
        new(
            AwkwardGenes.AsMatrix(columns),
            [.. Enumerable.Range(0, design.Subjects).Select(ofSubject)],
            standardize: false,
            2 * design.Sibship
        );

    /// <summary>The part of each score's variance that comes from siblings so many places apart.</summary>
    private DealtScores PairsApart(int apart, SparseColumn[] singletons, ScoreModel model)
    {
        bool HasPartner(int i) => (i % design.Sibship) + apart < design.Sibship;
        double Covariance(SparseColumn a, SparseColumn b) =>
            a
                .Rows.Zip(a.Values)
                .Join(
                    b.Rows.Zip(b.Values),
                    own => own.First,
                    other => other.First,
                    (own, other) => own.Second * other.Second * model.Covariances[0][own.First]
                )
                .Sum();
        return Dealing(
            [.. gene.Select(calls => calls.Select((call, i) => HasPartner(i) ? call * calls[i + apart] : 0).ToArray())],
            i => HasPartner(i) ? (apart == 0 ? 1 : 2) * Covariance(singletons[i], singletons[i + apart]) : 0
        );
    }

    /// <summary>For each subject, a variant that it alone carries, on the model's rows. Any variant's score is a sum of theirs.</summary>
    private static SparseColumn[] Singletons(ScoreModel model) =>
        [
            .. Enumerable
                .Range(0, model.Rows)
                .Select(i => new SparseColumn(model.Rows, 0, [i], [1]))
                .Select(own => model.Map?.Of(own) as SparseColumn ?? own),
        ];

    /// <summary>A ring for each population and each place in a sibship. Those of a population have its families in one order.</summary>
    private int[][] Rings(int shuffle) =>
        [
            .. from families in Pairing.Rings(design.Families, copy, shuffle)
            from member in Enumerable.Range(0, design.Sibship)
            select Array.ConvertAll(families, family => (family * design.Sibship) + member),
        ];

    private sealed class Source(double[][] gene, int[] rowOf) : IColumnSource
    {
        public IReadOnlyList<string> Names { get; } = [.. gene.Select((_, j) => $"v{j}")];

        public void Read(int column, Span<double> values)
        {
            for (int i = 0; i < rowOf.Length; i++)
                values[i] = gene[column][rowOf[i]];
        }
    }
}
