using Glmaspu.Numerics;
using Glmaspu.Simulation;
using MathNet.Numerics;
using MathNet.Numerics.LinearAlgebra;
using Microsoft.Data.Analysis;

namespace Glmaspu.Validation;

internal delegate double OutcomeDraw(int subject, ref RandomStream random);

/// <summary>Fixed variables and covariates, and an outcome that does not depend on the variables.</summary>
internal sealed record NullDesign(Family Family, Matrix<double> Set, double[] Z1, double[] Z2, OutcomeDraw Draw)
{
    /// <summary>How many outcomes a study by <see cref="Screening"/> should draw. It takes more where one outcome says little of the next.</summary>
    public int Outcomes { get; init; } = 16;

    public double[] Outcome(long seed, long dataSet)
    {
        var random = new RandomStream(seed, Purpose.Simulation, dataSet);
        var y = new double[Z1.Length];
        for (int i = 0; i < y.Length; i++)
            y[i] = Draw(i, ref random);
        return y;
    }

    public NullModel Fit(long seed, long dataSet) =>
        NullModel.Fit(
            new DataFrame(
                new DoubleDataFrameColumn("y", Outcome(seed, dataSet)),
                new DoubleDataFrameColumn("z1", Z1),
                new DoubleDataFrameColumn("z2", Z2)
            ),
            "y ~ z1 + z2",
            Family
        );
}

/// <summary>The designs of the size study. Each is made several times over, with other genes and covariates.</summary>
internal static class NullDesigns
{
    private const int Small = 200;
    private const int Large = 20_000;

    private static readonly Lazy<double[][][]> Genes = new(ReadGenes);

    public static IReadOnlyList<(string Name, Func<int, NullDesign> Make)> Usual { get; } =
    [
        ("the paper's", Paper),
        ("real LD", copy => OnGene(copy, Family.Binomial, z => Bernoulli(i => 0.5 * z[i]))),
        ("7% cases", copy => OnGene(copy, Family.Binomial, z => Bernoulli(i => -2.7 + (0.5 * z[i])))),
        ("rare variants", RareVariants),
        ("two populations", TwoPopulations),
        ("skewed outcome", copy =>
            OnGene(copy, Family.Gaussian, z =>
                (int i, ref RandomStream random) => (0.5 * z[i]) - Math.Log(random.NextUniform())
            )
        ),
        ("unequal variance", UnequalVariance),
        ("Poisson counts", copy =>
            OnGene(copy, Family.Poisson, z => Poisson([.. z.Select(value => Math.Exp(0.3 + (0.4 * value)))]))
        ),
        ("2% cases of 5,000", FewCases),
    ];

    public static IReadOnlyList<(string Name, Func<int, NullDesign> Make)> All { get; } =
    [
        .. Usual,
        ("Gaussian errors, n = 200", copy => Mixed(copy, Small, Family.Gaussian, Normal)),
        ("Gaussian errors, n = 20,000", copy => Mixed(copy, Large, Family.Gaussian, Normal)),
        ("t₃ errors, n = 200", copy => Mixed(copy, Small, Family.Gaussian, T3)),
        // Heavy tails make even common variants rough, and then each test draws all of so many subjects.
        ("t₃ errors, n = 20,000, rare only", copy => Rare(copy, Large, Family.Gaussian, T3)),
        ("lognormal errors, n = 200", copy => Mixed(copy, Small, Family.Gaussian, Lognormal)),
        ("lognormal errors, n = 20,000, rare only", copy => Rare(copy, Large, Family.Gaussian, Lognormal)),
        ("one gross outlier, n = 200", copy => Mixed(copy, Small, Family.Gaussian, OneOutlier)),
        ("one gross outlier, n = 20,000", copy => Mixed(copy, Large, Family.Gaussian, OneOutlier)),
        ("1% cases, n = 200", copy => Mixed(copy, Small, Family.Binomial, OnePercentCases)),
        ("1% cases, n = 20,000", copy => Mixed(copy, Large, Family.Binomial, OnePercentCases)),
    ];

    /// <summary>20 variants with 1 to 50 carriers.</summary>
    public static NullDesign Rare(int copy, int subjects, Family family, Func<double[], OutcomeDraw> outcome)
    {
        RandomStream random = RandomFor(copy);
        double[] z1 = random.NextNormals(subjects);
        return new(family, Columns(AwkwardGenes.Rare(subjects, 20, 50, ref random)), z1, Halves(subjects), outcome(z1));
    }

    public static OutcomeDraw TwoPercentCases(double[] z) => Bernoulli(i => -4 + (0.5 * z[i]));

    /// <summary>One subject in twenty can have a count.</summary>
    public static OutcomeDraw FewSusceptible(double[] z)
    {
        OutcomeDraw isSusceptible = Bernoulli(i => -3 + (0.3 * z[i]));
        OutcomeDraw count = Poisson([.. z.Select(value => Math.Exp(1.2 + (0.3 * value)))]);
        return (int i, ref RandomStream random) => isSusceptible(i, ref random) * count(i, ref random);
    }

    private static NullDesign Paper(int copy)
    {
        RandomStream random = RandomFor(copy);
        double[][] x = AspuDesign.Variables(200, 2000, ref random);
        (double[] z1, double[] z2, double[] chance) = AspuDesign.Covariates(200, ref random);
        return new(Family.Binomial, Columns(x), z1, z2, (int i, ref RandomStream stream) =>
            stream.NextUniform() < chance[i] ? 1 : 0
        );
    }

    private static NullDesign OnGene(int copy, Family family, Func<double[], OutcomeDraw> outcome)
    {
        RandomStream random = RandomFor(copy);
        double[][] gene = Genes.Value[copy % Genes.Value.Length];
        double[] z1 = random.NextNormals(gene[0].Length);
        return new(family, Columns(gene), z1, Halves(z1.Length), outcome(z1));
    }

    /// <summary>1,000 subjects, a fifth of them cases; 30 variants with frequencies spread evenly in log from 0.1% to 1%.</summary>
    private static NullDesign RareVariants(int copy)
    {
        RandomStream random = RandomFor(copy);
        double[] z1 = random.NextNormals(1000);
        return new(
            Family.Binomial,
            Genotypes(z1.Length, 30, (_, j) => 0.001 * Math.Pow(10, j / 29.0), random),
            z1,
            Halves(z1.Length),
            Bernoulli(i => -1.45 + (0.5 * z1[i]))
        );
    }

    /// <summary>12 variants with 1 to 10 carriers, and 4 common ones.</summary>
    private static NullDesign Mixed(int copy, int subjects, Family family, Func<double[], OutcomeDraw> outcome)
    {
        RandomStream random = RandomFor(copy);
        double[] z1 = random.NextNormals(subjects);
        double[][] set =
        [
            .. AwkwardGenes.Rare(subjects, 12, 10, ref random),
            .. AwkwardGenes.Common(subjects, 4, ref random),
        ];
        return new(family, Columns(set), z1, Halves(subjects), outcome(z1)) { Outcomes = subjects < 1000 ? 64 : 16 };
    }

    private static OutcomeDraw Normal(double[] z) =>
        (int i, ref RandomStream random) => (0.5 * z[i]) + random.NextNormal();

    private static OutcomeDraw T3(double[] z) =>
        (int i, ref RandomStream random) => (0.5 * z[i]) + StudentT3(ref random);

    private static OutcomeDraw Lognormal(double[] z) =>
        (int i, ref RandomStream random) => (0.5 * z[i]) + Math.Exp(random.NextNormal());

    private static OutcomeDraw OneOutlier(double[] z) =>
        (int i, ref RandomStream random) => (0.5 * z[i]) + (random.NextNormal() + (i == 0 ? 20 : 0));

    private static OutcomeDraw OnePercentCases(double[] z) => Bernoulli(i => -4.7 + (0.5 * z[i]));

    /// <summary>20 variants with 1 to 50 carriers, and 6 common ones.</summary>
    private static NullDesign FewCases(int copy)
    {
        RandomStream random = RandomFor(copy);
        double[] z1 = random.NextNormals(5000);

        double[][] set =
        [
            .. AwkwardGenes.Rare(z1.Length, 20, 50, ref random),
            .. AwkwardGenes.Common(z1.Length, 6, ref random),
        ];
        return new(Family.Binomial, Columns(set), z1, Halves(z1.Length), TwoPercentCases(z1));
    }

    private static double StudentT3(ref RandomStream random) =>
        random.NextNormal() / Math.Sqrt(random.NextNormals(3).Average(z => z * z));

    /// <summary>Allele frequencies and prevalence (18% and 50%) both differ between the populations.</summary>
    private static NullDesign TwoPopulations(int copy)
    {
        RandomStream random = RandomFor(copy);
        double[] z1 = random.NextNormals(500),
            population = Halves(500);
        return new(
            Family.Binomial,
            Diverged(population, random),
            z1,
            population,
            Bernoulli(i => -1.5 + (1.5 * population[i]) + (0.3 * z1[i]))
        );
    }

    /// <summary>The standard deviation is three times as large in the population where the alleles are commoner.</summary>
    private static NullDesign UnequalVariance(int copy)
    {
        RandomStream random = RandomFor(copy);
        double[] z1 = random.NextNormals(400),
            population = Halves(400);
        return new(Family.Gaussian, Diverged(population, random), z1, population, (int i, ref RandomStream stream) =>
            (0.5 * z1[i]) + ((1 + (2 * population[i])) * stream.NextNormal())
        );
    }

    private static Matrix<double> Diverged(double[] population, RandomStream random) =>
        Genotypes(population.Length, 30, (i, j) => population[i] == 0 ? 0.05 + (0.005 * j) : 0.5 - (0.01 * j), random);

    private static Matrix<double> Genotypes(
        int subjects,
        int variants,
        Func<int, int, double> frequency,
        RandomStream random
    )
    {
        Matrix<double> set = Matrix<double>.Build.Dense(subjects, variants);
        for (int j = 0; j < variants; j++)
        {
            for (int i = 0; i < subjects; i++)
                set[i, j] =
                    (random.NextUniform() < frequency(i, j) ? 1 : 0) + (random.NextUniform() < frequency(i, j) ? 1 : 0);
        }
        return set;
    }

    private static OutcomeDraw Bernoulli(Func<int, double> logOdds) =>
        (int i, ref RandomStream random) => random.NextUniform() < SpecialFunctions.Logistic(logOdds(i)) ? 1 : 0;

    private static OutcomeDraw Poisson(double[] mean) =>
        (int i, ref RandomStream random) => random.NextPoisson(mean[i], Math.Exp(-mean[i]));

    private static double[] Halves(int subjects) => [.. Enumerable.Range(0, subjects).Select(i => (double)(i % 2))];

    private static Matrix<double> Columns(double[][] columns) => Matrix<double>.Build.DenseOfColumnArrays(columns);

    private static RandomStream RandomFor(int copy) => new(-1, Purpose.Simulation, copy);

    /// <summary>The example genes that hold 20 to 60 SNPs, in file order.</summary>
    private static double[][][] ReadGenes() =>
        ExampleGenotypes.Read(genotypes =>
            Sets.Genes("data/genes.loc")
                .Where(gene => genotypes.CountVariants(gene) is >= 20 and <= 60)
                .Select(genotypes.Select)
        );
}
