using Glmaspu.Numerics;
using Glmaspu.Simulation;
using MathNet.Numerics;
using MathNet.Numerics.LinearAlgebra;
using Microsoft.Data.Analysis;

namespace Glmaspu.Benchmarks;

/// <summary>aSPU on the paper's design: a binary outcome and two covariates. Every time includes the fit.</summary>
internal sealed class AspuSuite : Suite
{
    public override string Name => "aspu";

    public override void Run()
    {
        var paper = new Study(200, 2000);
        string table = paper.Save();
        double million = Time(() => paper.Test(new() { Draws = 1_000_000 }));
        double? sgemm = Peer.Python("sgemm.py", "200", "2000", "1000000");
        Faster(
            "aSPU, n = 200, p = 2,000, 10⁶ calibrated draws",
            million,
            "OpenBLAS sgemm, the product alone",
            sgemm,
            0.9
        );
        Faster(
            "the same, Gaussian outcome",
            Time(() => paper.Test(new() { Draws = 1_000_000 }, "z1 ~ y + z2")),
            "the same",
            sgemm,
            0.9
        );
        Faster(
            "10,000 permutations",
            Time(() => paper.Test(new() { PValue = PValueMethod.Permutation, Draws = 10_000 }), 9),
            "R GLMaSPU::aSPU_perm",
            Peer.R("glmaspu.R", table, "perm", "10000"),
            60
        );
        Faster(
            "1,000 bootstrap refits",
            Time(() => paper.Test(new() { PValue = PValueMethod.Asymptotic, Draws = 1000 }), 9),
            "R GLMaSPU::aSPU_apval",
            Peer.R("glmaspu.R", table, "boot", "1000"),
            100
        );
        File.Delete(table);
        Faster(
            "10⁶ draws on 2 threads",
            Time(() => paper.Test(new() { Draws = 1_000_000, Threads = 2 })),
            "1 thread",
            Time(() => paper.Test(new() { Draws = 1_000_000, Threads = 1 })),
            1.7
        );

        double tenth = Time(() => paper.Test(new() { Draws = 100_000 }), 5);
        (Study tall, Study wide) = (new(2000, 2000), new(200, 20_000));
        AtMost("ten times the draws", million, "n = 200, p = 2,000, 10⁵ draws", tenth, 12);
        AtMost("ten times the subjects", Time(() => tall.Test(new() { Draws = 100_000 })), "the same", tenth, 12);
        AtMost("ten times the variables", Time(() => wide.Test(new() { Draws = 100_000 })), "the same", tenth, 12);
        Memory("10⁷ draws", Alone("draws").Megabytes, 1000);

        FarTail(1000, 3_000_000);
        FarTail(100_000, 100_000);
    }

    public override void RunAlone(string work) => new Study(200, 2000).Test(new() { Draws = 10_000_000 });

    private static void FarTail(int subjects, int plainDraws)
    {
        // Ten of 100 variables get the effect that brings the large-sample SPU(2) p-value nearest to 1e-12.
        var study = new Study(subjects, 100);
        double low = 0,
            high = 20 / Math.Sqrt(subjects);
        for (int step = 0; step < 10; step++)
        {
            study.Plant((low + high) / 2);
            double sumOfSquares = study.Test(new() { Draws = 64 }).Scores.Sum(score => score.Z * score.Z);
            (low, high) = sumOfSquares < 250 ? ((low + high) / 2, high) : (low, (low + high) / 2);
        }
        TestResult result = study.Test(new() { Precision = 0.25 });
        AtMost(
            $"p = {result.PValue:0.0e0} to {result.RelativeError:P0}, n = {subjects:N0}, p = 100",
            Time(() => study.Test(new() { Precision = 0.25 })),
            $"{plainDraws:N0} of our plain draws",
            Time(() => study.Test(new() { Draws = plainDraws })),
            1
        );
    }

    private sealed class Study
    {
        private readonly Matrix<double> _set;
        private readonly double[] _z1,
            _z2,
            _chance;
        private DataFrame _data = new();

        public Study(int subjects, int variables)
        {
            var random = new RandomStream(1, Purpose.Simulation, 0);
            _set = Matrix<double>.Build.DenseOfColumnArrays(AspuDesign.Variables(subjects, variables, ref random));
            (_z1, _z2, _chance) = AspuDesign.Covariates(subjects, ref random);
            Plant(0);
        }

        public void Plant(double effect)
        {
            var random = new RandomStream(1, Purpose.Simulation, 1);
            double[] y =
            [
                .. _chance.Select(
                    (chance, i) =>
                        random.NextUniform()
                        < SpecialFunctions.Logistic(
                            SpecialFunctions.Logit(chance)
                                + (effect * Enumerable.Range(0, 10).Sum(j => _set[i, 10 * j]))
                        )
                            ? 1.0
                            : 0.0
                ),
            ];
            _data = new(
                new DoubleDataFrameColumn("y", y),
                new DoubleDataFrameColumn("z1", _z1),
                new DoubleDataFrameColumn("z2", _z2)
            );
        }

        public TestResult Test(TestOptions options, string formula = "y ~ z1 + z2") =>
            NullModel.Fit(_data, formula).Aspu(_set, options);

        public string Save()
        {
            string path = Path.GetTempFileName();
            File.WriteAllLines(
                path,
                _set.EnumerateRows()
                    .Select((row, i) => $"{_data["y"][i]},{_z1[i]},{_z2[i]},{string.Join(',', row)}")
                    .Prepend($"y,z1,z2,{string.Join(',', Enumerable.Range(1, _set.ColumnCount).Select(j => $"x{j}"))}")
            );
            return path;
        }
    }
}
