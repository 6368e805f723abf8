using System.Collections.Concurrent;
using Glmaspu.Numerics;
using Glmaspu.SetTests;
using MathNet.Numerics;

namespace Glmaspu.Validation;

/// <summary>The size and power of a gene's combined p-value, beside the Cauchy and Bonferroni combinations of the same masks' p-values.</summary>
internal sealed class CombinedStudy : Study
{
    private const int Subjects = 5000;
    private const int Variants = 40;
    private const int Copies = 4;
    private const int Outcomes = 16;
    private const int NullDataSets = 320_000;
    private const int PowerDataSets = 80;
    private const double Alpha = 1e-4;

    private static readonly int[] MostCarriers = [1, 10, 100];

    private static readonly (string Name, Func<Variant, double> LogOdds)[] Signals =
    [
        ("loss of function", variant => variant.Kind == Kind.Loss ? 1.3 : 0),
        ("those and missense, up to 10 carriers", variant =>
            variant is { Kind: not Kind.Silent, Carriers: <= 10 } ? 2 : 0
        ),
        ("every third that is not silent", variant => variant.Kind != Kind.Silent && variant.Index % 3 == 0 ? 1.3 : 0),
    ];

    private enum Kind
    {
        Loss,
        Missense,
        Silent,
    }

    public override string Name => "combined";

    public override void Run(StudySettings settings)
    {
        Header("signal", "data sets", "combined", "Cauchy", "Bonferroni");
        if (settings.Includes("none"))
            Size(settings);
        foreach ((string name, Func<Variant, double> logOdds) in Signals.Where(one => settings.Includes(one.Name)))
        {
            var rejections = new bool[settings.Scaled(PowerDataSets)][];
            Gene[] genes = [.. Enumerable.Range(0, Copies).Select(copy => Gene.Of(copy, logOdds))];
            settings.Workers.For(rejections.Length, k => rejections[k] = genes[k % Copies].Rejects(k));
            Row([
                name,
                $"{rejections.Length}",
                .. Enumerable.Range(0, 3).Select(rule => $"{rejections.Average(one => one[rule] ? 1.0 : 0):P0}"),
            ]);
        }
    }

    private static void Size(StudySettings settings)
    {
        Gene[] genes = [.. Enumerable.Range(0, Outcomes).Select(copy => Gene.Of(copy, _ => 0))];
        var screening = new Screening(
            copy => genes[copy].Design,
            settings.Scaled(NullDataSets),
            Alpha,
            settings.Workers,
            copy => new() { Masks = [.. genes[copy].Masks.Select(mask => mask.Columns)] }
        );
        ConcurrentBag<bool[]> outcomes = [];
        screening.Rejections(screening.DataSets, Alpha, dataSet =>
        {
            bool[] rejects = genes[dataSet.Copy].Rejects(dataSet.Model, dataSet.Set(), dataSet.Seed);
            outcomes.Add(rejects);
            return rejects.Contains(true);
        });
        Row([
            "none (size ratio)",
            $"{screening.DataSets:N0}",
            .. Enumerable
                .Range(0, 3)
                .Select(rule => SizeRatio(outcomes.Count(one => one[rule]), screening.DataSets, Alpha)),
        ]);
    }

    private sealed record Variant(int Index, Kind Kind, int Carriers);

    private sealed record Gene(int Copy, NullDesign Design, MaskMembers[] Masks)
    {
        /// <summary>About 2% are cases.</summary>
        public static Gene Of(int copy, Func<Variant, double> logOdds)
        {
            var random = new RandomStream(-4, Purpose.Simulation, copy);
            double[][] columns = AwkwardGenes.Rare(Subjects, Variants, MostCarriers[^1], ref random);
            Kind[] kinds = [Kind.Loss, Kind.Missense, Kind.Silent, Kind.Missense];
            Variant[] variants =
            [
                .. columns.Select((column, j) => new Variant(j, kinds[(j + copy) % kinds.Length], (int)column.Sum())),
            ];
            double[] z1 = random.NextNormals(Subjects);
            double[] chance =
            [
                .. z1.Select(
                    (z, i) =>
                        SpecialFunctions.Logistic(
                            -4 + (0.5 * z) + variants.Sum(variant => logOdds(variant) * columns[variant.Index][i])
                        )
                ),
            ];
            var design = new NullDesign(
                Family.Binomial,
                AwkwardGenes.AsMatrix(columns),
                z1,
                [.. z1.Select((_, i) => (double)(i % 2))],
                (int i, ref RandomStream stream) => stream.NextUniform() < chance[i] ? 1 : 0
            )
            {
                Outcomes = Outcomes,
            };
            Kind[][] masks =
            [
                [Kind.Loss],
                [Kind.Loss, Kind.Missense],
                [Kind.Silent],
            ];
            return new(
                copy,
                design,
                [
                    .. from mask in masks
                    from limit in MostCarriers
                    let members = variants.Where(variant => mask.Contains(variant.Kind) && variant.Carriers <= limit)
                    where members.Any()
                    select new MaskMembers(
                        $"{mask[^1]}",
                        $"{limit}",
                        [.. members.Select(variant => variant.Index)],
                        null
                    ),
                ]
            );
        }

        public bool[] Rejects(int dataSet) =>
            Rejects(Design.Fit(Copy, dataSet), Design.Set, ((long)Copy << 32) + dataSet);

        /// <summary>By the combined p-value, by Cauchy's rule and by Bonferroni's.</summary>
        public bool[] Rejects(NullModel model, VariableSet variants, long seed)
        {
            var options = new TestOptions { Seed = seed, Precision = 0.2 };
            var set = new MaskedSet(variants.Open(model.Subjects), Masks);
            MaskResults results = new MaskTester(new(model, options), new AspuTest(), set).Run("gene", new(1, default));
            double[] logPs =
            [
                .. results.Rows.Select(row => row.Result).Distinct().Select(mask => Math.Log(mask!.PValue)),
            ];
            return
            [
                results.Combined.PValue <= Alpha,
                CauchyCombination.LogP(logPs) <= Math.Log(Alpha),
                logPs.Min() + Math.Log(logPs.Length) <= Math.Log(Alpha),
            ];
        }
    }
}
