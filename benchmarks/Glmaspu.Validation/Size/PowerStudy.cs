using Glmaspu.Numerics;
using MathNet.Numerics;

namespace Glmaspu.Validation;

/// <summary>The power of each default beside the paper's method, each at the threshold that gives it a true size of 5%.</summary>
internal sealed class PowerStudy : Study
{
    private const int Subjects = 400;
    private const int DataSets = 300;
    private const double Size = 0.05;

    private static readonly TestOptions Drawn = new() { Draws = 1000, Threads = 1 };

    private delegate double Outcome(int subject, double eta, ref RandomStream random);

    public override string Name => "power";

    public override void Run(StudySettings settings)
    {
        TestOptions bootstrap = Drawn with { PValue = PValueMethod.Bootstrap };
        var asymptotic = new TestOptions { PValue = PValueMethod.Asymptotic, Threads = 1 };
        Outcome normal = (int _, double eta, ref RandomStream random) => eta + random.NextNormal();
        Outcome skewed = (int _, double eta, ref RandomStream random) => eta + Math.Exp(random.NextNormal());
        Outcome outlier = (int i, double eta, ref RandomStream random) => eta + random.NextNormal() + (i == 0 ? 40 : 0);
        Outcome binary = (int _, double eta, ref RandomStream random) =>
            random.NextUniform() < SpecialFunctions.Logistic(eta - 2.5) ? 1 : 0;
        Outcome counts = (int _, double eta, ref RandomStream random) =>
            new Models.ZeroInflatedCount(1 + eta, 0.5, double.PositiveInfinity).Draw(ref random);
        Contest[] contests =
        [
            new("Gaussian errors", Family.Gaussian, normal, 0.4, "aspu", Drawn, bootstrap),
            new("lognormal errors", Family.Gaussian, skewed, 0.9, "aspu", Drawn, bootstrap),
            new("one gross outlier", Family.Gaussian, outlier, 0.4, "aspu", Drawn, bootstrap),
            new(
                "8% cases",
                Family.Binomial,
                binary,
                1.4,
                "double-cauchy",
                Drawn with
                {
                    Splits = 10,
                },
                asymptotic with
                {
                    Splits = 10,
                }
            ),
            new("zero-inflated counts", Family.Zip, counts, 0.35, "zip-vc", Drawn, asymptotic with { Draws = 100 }),
        ];
        Header("outcome", "test", "power of the default", "the paper's method", "its power");
        foreach (Contest contest in contests.Where(contest => settings.Includes($"{contest.Name} {contest.Test}")))
        {
            double[][] Simulate(double effect)
            {
                var pValues = new double[settings.Scaled(DataSets)][];
                settings.Workers.For(pValues.Length, k => pValues[k] = contest.PValues(effect, k));
                return Gram.Transpose(pValues);
            }
            (double[][] ofNull, double[][] ofSignal) = (Simulate(0), Simulate(contest.Effect));
            string Power(int method)
            {
                double threshold = ofNull[method].Order().ElementAt((int)(Size * ofNull[method].Length));
                return $"{ofSignal[method].Average(p => p < threshold ? 1.0 : 0):P0}";
            }
            Row(contest.Name, contest.Test, Power(0), Data.OptionNames.Of(contest.Paper.PValue!.Value), Power(1));
        }
    }

    private sealed record Contest(
        string Name,
        Family Family,
        Outcome Draw,
        double Effect,
        string Test,
        TestOptions Default,
        TestOptions Paper
    )
    {
        /// <summary>12 variants with 1 to 30 carriers, of which every other one acts.</summary>
        public double[] PValues(double effect, int dataSet)
        {
            var random = new RandomStream(-6, Purpose.Simulation, dataSet);
            double[][] set = AwkwardGenes.Rare(Subjects, 12, 30, ref random);
            double[] z1 = random.NextNormals(Subjects);
            double Eta(int i) => (0.3 * z1[i]) + (effect * set.Where((_, j) => j % 2 == 1).Sum(variant => variant[i]));
            var design = new NullDesign(
                Family,
                AwkwardGenes.AsMatrix(set),
                z1,
                random.NextNormals(Subjects),
                (int i, ref RandomStream stream) => Draw(i, Eta(i), ref stream)
            );
            NullModel model = Screening.FirstOf(design, dataSet).Model;
            return
            [
                .. new[] { Default, Paper }.Select(options =>
                    model.Test(design.Set, Test, options with { Seed = dataSet }).PValue
                ),
            ];
        }
    }
}
