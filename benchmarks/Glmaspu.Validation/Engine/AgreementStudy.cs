using Glmaspu.Numerics;
using MathNet.Numerics;

namespace Glmaspu.Validation;

/// <summary>Default p-values near 1e-6, beside those from plain draws of all the subjects, which approximate nothing.</summary>
internal sealed class AgreementStudy : Study
{
    private const int Draws = 30_000_000;
    private const double Log10Wanted = -5.8;

    /// <summary>A component is compared if plain draws reached it this often.</summary>
    private const double FewestHits = 10;

    private static readonly Design[] Designs =
    [
        new(
            "2% cases, rare and common, missing calls",
            20_000,
            Family.Binomial,
            Rare: 12,
            Common: 8,
            Missing: 0.02,
            Effect: 0.12685546875
        ),
        new("2% cases, rare", 20_000, Family.Binomial, Rare: 20, Common: 0, Effect: 0.159375),
        new("2% cases, dosages", 20_000, Family.Binomial, Rare: 4, Common: 12, AreDosages: true, Effect: 0.11015625),
        new("skewed trait, rare, missing calls", 5000, Family.Gaussian, Rare: 12, Common: 0, Missing: 0.02),
        new("skewed trait, dosages", 4000, Family.Gaussian, Rare: 0, Common: 12, AreDosages: true),
    ];

    public override string Name => "agreement";

    public override void Run(StudySettings settings)
    {
        Header("design", "subjects", "far tail by", "default", "all subjects", "components compared", "largest gap");
        foreach ((int index, Design design) in Designs.Index().Where(design => settings.Includes(design.Item.Name)))
        {
            var random = new RandomStream(-2, Purpose.Simulation, index);
            double[][] columns =
            [
                .. AwkwardGenes.Rare(design.Subjects, design.Rare, design.Subjects / 100, ref random),
                .. AwkwardGenes.Common(design.Subjects, design.Common, ref random),
            ];
            double[] signal = Signal(columns);
            if (design.AreDosages)
                AwkwardGenes.Blur(columns, ref random);
            AwkwardGenes.LoseCalls(columns, design.Missing, ref random);
            NullDesign Study(double effect) => WithEffect(design, columns, signal, effect, index);

            // Weights bring the rare variants level with the common ones, so that both shape every component.
            var options = new TestOptions { Standardize = design.Common > 0, Threads = settings.Workers.Threads };
            TestOptions rough = options with { Seed = 2, Precision = 0.5, Level = 1e-5 };
            NullDesign chosen = Study(design.Effect ?? EffectFor(effect => Test(Study(effect), rough).Log10P));
            TestResult quick = Test(chosen, options with { Precision = 0.05 });
            TestResult plain = Test(chosen, options with { Draws = settings.Scaled(Draws) });

            double[] gaps =
            [
                .. plain
                    .Components.Append(plain.Overall)
                    .Zip(quick.Components.Append(quick.Overall))
                    .Where(pair => pair.First.PValue * plain.Draws >= FewestHits)
                    .Select(pair => Gap(pair.First, pair.Second)),
            ];
            Row(
                design.Name,
                $"{design.Subjects:N0}",
                $"{quick.FarTail}",
                $"{quick.PValue:0.0e0} ± {quick.RelativeError:P0}",
                $"{plain.PValue:0.0e0} ± {plain.RelativeError:P0}",
                $"{gaps.Length}",
                $"{gaps.Max():0.0} SE"
            );
        }
    }

    private static TestResult Test(NullDesign study, TestOptions options) => study.Fit(0, 0).Aspu(study.Set, options);

    private static double Gap(TestComponent one, TestComponent other) =>
        Math.Abs(Math.Log(one.PValue / other.PValue))
        / double.Hypot(one.RelativeError!.Value, other.RelativeError!.Value);

    /// <summary>Every third variant acts, and equally for its spread.</summary>
    private static double[] Signal(double[][] columns)
    {
        var signal = new double[columns[0].Length];
        foreach (double[] column in columns.Where((_, j) => j % 3 == 2))
        {
            double mean = column.Average();
            for (int i = 0; i < signal.Length; i++)
                signal[i] += (column[i] - mean) / Math.Sqrt(Math.Max(mean, 0.005));
        }
        return signal;
    }

    /// <summary>Of the effects that a bisection tries, the one whose p-value is nearest to what is wanted.</summary>
    private static double EffectFor(Func<double, double> log10P)
    {
        (double low, double high) = (0, 0.15);
        List<(double Effect, double Miss)> tried = [];
        while (tried.Count < 8)
        {
            double middle = (low + high) / 2;
            tried.Add((middle, log10P(middle) - Log10Wanted));
            (low, high) = tried[^1].Miss > 0 ? (middle, high) : (low, middle);
        }
        return tried.MinBy(one => Math.Abs(one.Miss)).Effect;
    }

    private static NullDesign WithEffect(Design design, double[][] columns, double[] signal, double effect, int index)
    {
        double[] z1 = new RandomStream(-3, Purpose.Simulation, index).NextNormals(design.Subjects);
        double[] z2 = [.. z1.Select((_, i) => (double)(i % 2))];
        double Draw(int i, ref RandomStream random)
        {
            double predictor = (0.5 * z1[i]) + (effect * signal[i]);
            if (design.Family == Family.Gaussian)
                return predictor - Math.Log(random.NextUniform());
            return random.NextUniform() < SpecialFunctions.Logistic(predictor - 4) ? 1 : 0;
        }
        return new(design.Family, AwkwardGenes.AsMatrix(columns), z1, z2, Draw);
    }

    private sealed record Design(
        string Name,
        int Subjects,
        Family Family,
        int Rare,
        int Common,
        double Missing = 0,
        bool AreDosages = false,
        double? Effect = null
    );
}
