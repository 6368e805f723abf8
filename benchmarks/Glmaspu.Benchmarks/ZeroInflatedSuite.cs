using Glmaspu.Numerics;
using Glmaspu.Simulation;
using MathNet.Numerics.LinearAlgebra;
using Microsoft.Data.Analysis;

namespace Glmaspu.Benchmarks;

/// <summary>zip-vc by perturbation on the paper's design: five covariates in both parts, and 8 SNPs. Our time includes the fit and the tails.</summary>
internal sealed class ZeroInflatedSuite : Suite
{
    public override string Name => "zero-inflated";

    public override void Run()
    {
        var design = new PlaqueDesign();
        var random = new RandomStream(1, Purpose.Simulation, 0);
        Matrix<double> snps = Matrix<double>.Build.Dense(design.Subjects, 8, (_, _) =>
            PlaqueDesign.Alleles(0.3, ref random)
        );
        DataFrame data = design.Draw([], ref random);
        string table = Path.GetTempFileName();
        File.WriteAllLines(
            table,
            data.Rows.Select(row => string.Join(',', row))
                .Prepend(string.Join(',', data.Columns.Select(column => column.Name)))
        );
        double ours = Time(
            () =>
                NullModel
                    .Fit(data, design.Formula, Family.Zip)
                    .Test(
                        snps,
                        options: new()
                        {
                            PValue = PValueMethod.Perturbation,
                            Draws = 1000,
                            Threads = 1,
                        }
                    ),
            9
        );
        Faster(
            "zip-vc, n = 1,000, 1,000 perturbations on 1 thread",
            ours,
            "1,000 weighted R pscl::zeroinfl refits",
            Peer.R("pscl.R", table, design.Formula, "1000", "cold"),
            100
        );
        Faster(
            "the same",
            ours,
            "the same, each started from the null fit",
            Peer.R("pscl.R", table, design.Formula, "1000", "warm"),
            100
        );
        File.Delete(table);
    }
}
