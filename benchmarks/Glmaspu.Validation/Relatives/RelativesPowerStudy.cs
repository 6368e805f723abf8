using Glmaspu.Simulation;
using Microsoft.Data.Analysis;

namespace Glmaspu.Validation;

/// <summary>What keeping the relatives gains over keeping one subject of each family.</summary>
internal sealed class RelativesPowerStudy : Study
{
    private const int Replicates = 200;
    private const double Alpha = 1e-3;

    private static readonly (string Name, Family Family, double? Prevalence, double Effect)[] Outcomes =
    [
        ("continuous", Family.Gaussian, null, 0.35),
        ("10% cases", Family.Binomial, 0.1, 1.0),
    ];

    public override string Name => "relatives-power";

    public override void Run(StudySettings settings)
    {
        Header("outcome", "sibships", "power with everyone", "with one of each");
        foreach ((string name, Family family, double? prevalence, double effect) in Outcomes)
        {
            foreach (int siblings in new[] { 2, 4 })
            {
                var sampler = new Sampler(
                    new()
                    {
                        Name = "siblings",
                        Subjects = 2000,
                        Variables = 20,
                        Siblings = siblings,
                        Family = family,
                        Prevalence = prevalence,
                    }
                );
                var found = new (bool Everyone, bool One)[settings.Scaled(Replicates)];
                settings.Workers.For(found.Length, k =>
                    found[k] = Test(sampler.Draw(effect, new() { Level = Alpha, Threads = 1 }, k), siblings)
                );
                string Power(int count) => $"{(double)count / found.Length:0.00}";
                Row(
                    name,
                    $"{2000 / siblings:N0} of {siblings}",
                    Power(found.Count(one => one.Everyone)),
                    Power(found.Count(one => one.One))
                );
            }
        }
    }

    private static (bool Everyone, bool One) Test(SimulatedData data, int siblings)
    {
        DataFrame all = data.ToDataFrame();
        DataFrame firsts = all[Enumerable.Range(0, (int)all.Rows.Count).Where(row => row % siblings == 0)];
        return (
            data.Model.Aspu(data.Set, data.Options).PValue <= Alpha,
            NullModel.Fit(firsts, "y ~ z1", data.Family).Aspu("x*", data.Options).PValue <= Alpha
        );
    }
}
