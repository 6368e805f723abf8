using Glmaspu.Data;
using Glmaspu.Numerics;
using Glmaspu.Scores;
using Glmaspu.SetTests;
using Glmaspu.Tails;

namespace Glmaspu.Validation;

/// <summary>Null data sets for one fitted outcome: data set k gives each family the genotypes of another of its population.</summary>
internal sealed class ShuffledGene(OutcomeDesign design, double[][] gene, long seed)
{
    public IColumnSource Columns(long dataSet) => new Source(gene, TargetsOf(dataSet), design.Sibship);

    /// <summary>The first data sets, by their best rank in any SPU statistic. The few that can reject at a small α come first.</summary>
    public int[] MostExtremeFirst(NullModel model, int count, Workers workers)
    {
        var context = new TestContext(model, new());
        double[] scores = SubjectScores(context.Draws(PValueMethod.Calibrated).Model!);
        double[][] varying = [.. gene.Where(column => column.Distinct().Skip(1).Any())];
        var draws = new NullDraws(new Shuffles(this, scores), scores, seed, 0);
        double[] inverseDeviations = Array.ConvertAll(varying, column =>
            1
            / Math.Sqrt(
                MathNet.Numerics.Statistics.ArrayStatistics.Variance(column) * scores.Sum(score => score * score)
            )
        );
        double unit = inverseDeviations.Min();
        var matrix = PackedMatrix.Of(
            scores.Length,
            [.. varying.Select(column => Array.ConvertAll(column, x => x * unit))]
        );
        var statistic = new SpuStatistic(
            Powers.Of(new()),
            Array.ConvertAll(inverseDeviations, inverse => inverse / unit)
        );
        var table = new DrawTable(new(draws, new WholeMatrix(matrix), statistic, new double[varying.Length]), workers);
        table.ExtendTo(count);
        return Screening.MostExtremeFirst(table, count);
    }

    /// <summary>The score of a variant that one subject alone carries. Any variant's is a sum of those.</summary>
    private static double[] SubjectScores(ScoreModel model) =>
        [
            .. Enumerable
                .Range(0, model.Rows)
                .Select(i =>
                    model.Map?.Of(new SparseColumn(model.Rows, 0, [i], [1])) is SparseColumn rows
                        ? rows.Rows.Zip(rows.Values, (row, value) => value * model.Residuals[row]).Sum()
                        : model.Residuals[i]
                ),
        ];

    /// <summary>The family that gets each family's genotypes.</summary>
    private int[] TargetsOf(long dataSet)
    {
        var random = new RandomStream(seed, Purpose.Simulation, dataSet);
        int[] targets = [.. Enumerable.Range(0, design.Families)];
        random.Shuffle(targets.AsSpan(0, targets.Length / 2));
        random.Shuffle(targets.AsSpan(targets.Length / 2));
        return targets;
    }

    private sealed class Shuffles(ShuffledGene gene, double[] scores) : NullLaw(scores.Length, null)
    {
        public override void Fill(DrawBlock block, long seed, long firstDraw)
        {
            var run = new float[DrawBlock.Run * Subjects];
            for (int draw = 0; draw < DrawBlock.Width; draw++)
            {
                int[] targets = gene.TargetsOf(firstDraw + draw);
                (int size, int at) = (Subjects / targets.Length, draw % DrawBlock.Run * Subjects);
                foreach (int target in targets)
                {
                    for (int member = 0; member < size; member++)
                        run[at++] = (float)scores[(target * size) + member];
                }
                if (at == run.Length)
                    block.SetDraws(draw + 1 - DrawBlock.Run, run);
            }
        }
    }

    private sealed class Source(double[][] gene, int[] targets, int size) : IColumnSource
    {
        public IReadOnlyList<string> Names { get; } = [.. gene.Select((_, j) => $"v{j}")];

        public void Read(int column, Span<double> values)
        {
            double[] own = gene[column];
            for (int family = 0, at = 0; family < targets.Length; family++)
            {
                for (int member = 0; member < size; member++)
                    values[(targets[family] * size) + member] = own[at++];
            }
        }
    }
}
