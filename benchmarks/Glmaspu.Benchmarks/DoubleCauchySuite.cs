using Glmaspu.Numerics;
using Glmaspu.Simulation;

namespace Glmaspu.Benchmarks;

/// <summary>The paper's riboflavin analysis; without that file, on simulated data of its shape. Both sides use one thread.</summary>
internal sealed class DoubleCauchySuite : Suite
{
    public override string Name => "double-cauchy";

    public override void Run()
    {
        string? riboflavin = Peer.DataFile("riboflavin.csv");
        string path = riboflavin ?? Simulate();
        var data = Table.Read(path);
        TestResult Test(bool rothman) =>
            NullModel
                .Fit(data, "y ~ 1")
                .Test(
                    $"{data.Columns[1].Name}..{data.Columns[^1].Name}",
                    "double-cauchy",
                    new()
                    {
                        PValue = PValueMethod.Asymptotic,
                        Rothman = rothman,
                        Threads = 1,
                    }
                );
        double? theirs = Peer.R("double-cauchy.R", path);
        Faster(
            $"Double Cauchy, {(riboflavin is null ? "simulated" : "riboflavin")} 71 × 4,088, 50 splits, 1 thread (p = {Test(false).PValue:0.0e0})",
            Time(() => Test(false), 5),
            "R DoubleCauchy",
            theirs,
            30
        );
        Faster(
            $"the same with Rothman's estimate, cross-validated (p = {Test(true).PValue:0.0e0})",
            Time(() => Test(true)),
            "the same",
            theirs,
            1
        );
        if (riboflavin is null)
            File.Delete(path);
    }

    private static string Simulate()
    {
        var random = new RandomStream(1, Purpose.Simulation, 0);
        double[][] x = DoubleCauchyDesign.Variables(71, 4088, 0.5, ref random);
        double[] noise = random.NextNormals(71);
        string path = Path.GetTempFileName();
        File.WriteAllLines(
            path,
            noise
                .Select((e, i) => $"{x[0][i] + e},{string.Join(',', x.Select(column => column[i]))}")
                .Prepend($"y,{string.Join(',', x.Select((_, j) => $"x{j + 1}"))}")
        );
        return path;
    }
}
