using Glmaspu.Numerics;
using Glmaspu.Scans;
using Glmaspu.SetTests;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Statistics;
using Microsoft.Data.Analysis;

namespace Glmaspu.Validation;

/// <summary>Scans of the example's genes for `plaques`, and for fresh traits drawn like it: what λ and what false findings does chance give?</summary>
internal sealed class InflationStudy : Study
{
    private const int Traits = 30;
    private const string Formula = "plaques ~ age + sex";
    private const string PlantedSnp = "rs2419247";
    private const string PlantedGene = "CACNA1A";

    private static readonly string[] Methods = ["calibrated", "asymptotic"];

    public override string Name => "inflation";

    public override void Run(StudySettings settings)
    {
        Matrix<double>[] genes =
        [
            .. ExampleGenotypes
                .Read(genotypes =>
                    Sets.Genes("data/genes.loc")
                        .Where(gene => gene.Name != PlantedGene && genotypes.CountVariants(gene) > 0)
                        .Select(genotypes.Select)
                )
                .Select(AwkwardGenes.AsMatrix),
        ];
        DataFrame data = Table.Read("data/traits.tsv");
        data["planted"] = new DoubleDataFrameColumn(
            "planted",
            ExampleGenotypes.Read(genotypes => [genotypes.Variants([PlantedSnp])])[0][0]
        );
        var truth = (ZeroInflatedModel)NullModel.Fit(data, $"{Formula} + planted", Family.Zip);
        double bonferroni = 0.05 / (genes.Length + 1);

        double[][] actual = Scan(data, genes, bonferroni, seed: 0);
        var fresh = new double[settings.Scaled(Traits)][][];
        settings.Workers.For(fresh.Length, k =>
        {
            var random = new RandomStream(-5, Purpose.Simulation, k);
            DataFrame drawn = data.Clone();
            drawn["plaques"] = new DoubleDataFrameColumn(
                "plaques",
                [.. truth.Mixture.Laws.Select(law => law.Draw(ref random))]
            );
            fresh[k] = Scan(drawn, genes, bonferroni, seed: k + 1);
        });

        Header(
            "method",
            "λ of `plaques`",
            "λ of fresh traits: mean, s.d., largest",
            "size ratio at 1e-3",
            "fresh traits with a false finding"
        );
        foreach ((int m, string method) in Methods.Index())
        {
            double[] lambdas = [.. fresh.Select(scan => Multiplicity.Lambda(scan[m]))];
            Row(
                method,
                $"{Multiplicity.Lambda(actual[m]):0.00}",
                $"{lambdas.Mean():0.00}, {lambdas.StandardDeviation():0.00}, {lambdas.Max():0.00}",
                SizeRatio(fresh.Sum(scan => scan[m].Count(p => p <= 1e-3)), fresh.Length * genes.Length, 1e-3),
                $"{fresh.Count(scan => scan[m].Min() <= bonferroni)} of {fresh.Length}"
            );
        }
    }

    /// <summary>[method][gene].</summary>
    private static double[][] Scan(DataFrame data, Matrix<double>[] genes, double level, long seed)
    {
        var model = (ZeroInflatedModel)NullModel.Fit(data, Formula, Family.Zip);
        var context = new TestContext(
            model,
            new()
            {
                Seed = seed,
                Precision = 0.2,
                Level = level,
            },
            keptBytes: 1 << 28
        );
        return Gram.Transpose([
            .. genes.Select(gene => Headlines.Of(context, ((VariableSet)gene).Open(model.Subjects))),
        ]);
    }
}
