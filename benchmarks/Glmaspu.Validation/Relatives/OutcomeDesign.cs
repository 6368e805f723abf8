using Glmaspu.Numerics;
using Glmaspu.Simulation;
using MathNet.Numerics.Statistics;
using Microsoft.Data.Analysis;

namespace Glmaspu.Validation;

/// <summary>A simulated outcome that no variant affects. Every other family is of a second population, with other risks and frequencies.</summary>
/// <param name="Name">What it is.</param>
/// <param name="Subjects">A multiple of twice <paramref name="Sibship"/>.</param>
/// <param name="Sibship">The size of a family; 1 for unrelated subjects.</param>
/// <param name="Family">The family that is fitted.</param>
/// <param name="Draw">The outcome, from the covariates' effect and a standard normal of which siblings share 30%.</param>
internal sealed record OutcomeDesign(string Name, int Subjects, int Sibship, Family Family, OutcomeDesign.Drawing Draw)
{
    private const double Shared = 0.3;

    /// <summary>Gives y, or a status and a time.</summary>
    public delegate double[][] Drawing(double[] usual, double[] noise, ref RandomStream random);

    public static OutcomeDesign[] All { get; } =
    [
        new(
            "siblings, skewed",
            4000,
            4,
            Family.Gaussian,
            Each((usual, noise) => usual + (Math.Exp(0.4 * noise) / 0.45))
        ),
        new("siblings, 5% cases", 4000, 4, Family.Binomial, (usual, noise, ref _) => [Top(Sum(usual, noise), 0.05)]),
        new("survival, 2% events", 5000, 1, Family.Cox, Survival(0.02)),
        new("negative binomial", 3000, 1, Family.Negbin, (usual, _, ref random) =>
            [Signal.Outcome(Family.Negbin, usual, ref random)]
        ),
        new("ordinal", 3000, 1, Family.Ordinal, (usual, _, ref random) =>
            [Signal.Outcome(Family.Ordinal, [.. usual.Select(eta => eta - 1.5)], ref random)]
        ),
        new("siblings, counts", 4000, 4, Family.Poisson, (usual, noise, ref random) =>
            [Signal.Outcome(Family.Poisson, [.. usual.Zip(noise, (a, b) => a + (0.7 * b))], ref random)]
        ),
        new("survival, 50% events", 2000, 1, Family.Cox, Survival(0.5)),
    ];

    public int Families => Subjects / Sibship;

    /// <summary>The model of one outcome, and the plain one that ignores any relatives.</summary>
    public (NullModel Model, Lazy<NullModel> Ignoring) Fit(ref RandomStream random)
    {
        (double[] age, double[] own, double[] shared) = (
            random.NextNormals(Subjects),
            random.NextNormals(Subjects),
            random.NextNormals(Families)
        );
        double[] population = [.. Enumerable.Range(0, Subjects).Select(i => (double)(i / Sibship % 2))];
        double[] usual = [.. age.Zip(population, (a, p) => (0.3 * a) + (0.4 * p))];
        double[] noise =
        [
            .. own.Select((z, i) => (Math.Sqrt(Shared) * shared[i / Sibship]) + (Math.Sqrt(1 - Shared) * z)),
        ];
        double[][] outcome = Draw(usual, noise, ref random);
        var data = new DataFrame(
            new StringDataFrameColumn("id", Enumerable.Range(0, Subjects).Select(i => $"s{i}")),
            new DoubleDataFrameColumn("y", outcome[0]),
            new DoubleDataFrameColumn("time", outcome[^1]),
            new DoubleDataFrameColumn("age", age),
            new DoubleDataFrameColumn("population", population)
        );
        string formula = $"{(Family == Family.Cox ? "Surv(time, y)" : "y")} ~ age + population";
        var plain = new Lazy<NullModel>(() => NullModel.Fit(data, formula, Family));
        return (Sibship == 1 ? plain.Value : NullModel.Fit(data, formula, ReadKinship(), Family), plain);
    }

    /// <summary>20 variants with 1 to 60 copies among the founders, or 12 common SNPs. The second population has a third fewer.</summary>
    public double[][] Gene(bool isRare, ref RandomStream random)
    {
        int founders = Sibship == 1 ? Subjects : 2 * Families;
        double[][] x = isRare
            ? AwkwardGenes.Rare(founders, 20, 60, ref random)
            : AwkwardGenes.Common(founders, 12, ref random);
        for (int founder = 0; founder < founders; founder++)
        {
            if (founder / (founders / Families) % 2 == 1 && random.NextIndex(3) == 0)
                Array.ForEach(x, column => column[founder] = 0);
        }
        return Sibship == 1
            ? x
            : SiblingsRecipe.Inherit(x, [.. Enumerable.Range(0, Subjects).Select(i => i / Sibship)], ref random);
    }

    private static Drawing Each(Func<double, double, double> value) =>
        (usual, noise, ref _) =>
            [
                [.. usual.Zip(noise, value)],
            ];

    private static Drawing Survival(double share) =>
        (usual, _, ref random) =>
        {
            (double[] times, double[] events) = Signal.Survival(usual, share, ref random);
            return [events, times];
        };

    private static double[] Sum(double[] a, double[] b) => [.. a.Zip(b, (x, y) => x + y)];

    private static double[] Top(double[] liability, double share)
    {
        double cut = liability.Quantile(1 - share);
        return Array.ConvertAll(liability, value => value > cut ? 1.0 : 0);
    }

    private Kinship ReadKinship()
    {
        string path = Path.GetTempFileName();
        IEnumerable<string> pairs = Enumerable
            .Range(0, Subjects)
            .SelectMany(i => Enumerable.Range(i - (i % Sibship), i % Sibship).Select(j => $"s{i}\ts{j}\t0.25"));
        File.WriteAllLines(path, pairs.Prepend("ID1\tID2\tKinship"));
        var kinship = Kinship.Read(path);
        File.Delete(path);
        return kinship;
    }
}
