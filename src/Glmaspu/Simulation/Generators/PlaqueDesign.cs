using Glmaspu.Models;
using Glmaspu.Numerics;
using Microsoft.Data.Analysis;

namespace Glmaspu.Simulation;

/// <summary>The simulation design of Goodman, Chibnik and Cai (2019): zero-inflated Poisson counts, five covariates and three causal SNPs.</summary>
internal sealed record PlaqueDesign
{
    private static readonly double[] CovariatesOnSusceptible = [0.75, 0.5, 0.25, 1, 1],
        CovariatesOnRate = [0.25, 0.5, 0.75, 1, 1];
    private static readonly double[] SnpsOnSusceptible = [0.066, 0.33, 0.66],
        SnpsOnRate = [0.11, 0.055, 0.011];
    private static readonly double[][] SnpsOnCovariates =
    [
        [0.08, 0.5, 0, 0.5, 0.8],
        [0.09, 0.4, 0.1, 0, 0],
        [0, 0, 0.3, 0.6, 0.9],
    ];

    public int Subjects { get; init; } = 1000;

    public bool HasCovariates { get; init; } = true;

    /// <summary>ρ, which scales the covariates' dependence on the causal SNPs: 0, 0.25, 0.5 or 1 in the paper.</summary>
    public double Confounding { get; init; }

    /// <summary>The standard deviation of an unobserved term in the log rate: 0 or 0.3 in the paper.</summary>
    public double Overdispersion { get; init; }

    /// <summary>What the SNPs' effects on being susceptible are multiplied by: 1 for the paper's APOE, and 6 / 11 for its CD33.</summary>
    public double SusceptibleEffect { get; init; }

    /// <summary>The same for the rate.</summary>
    public double RateEffect { get; init; }

    public string Formula => HasCovariates ? "y ~ z1 + z2 + z3 + z4 + z5" : "y ~ 1";

    /// <summary>The count y and the covariates z1 to z5.</summary>
    /// <param name="causal">The three causal SNPs' columns, or none.</param>
    /// <param name="random">The stream.</param>
    public DataFrame Draw(double[][] causal, ref RandomStream random)
    {
        double[][] columns = [.. Enumerable.Range(0, 6).Select(_ => new double[Subjects])];
        for (int i = 0; i < Subjects; i++)
        {
            double[] z = HasCovariates ? Covariates(ref random) : [];
            double zeta = 1.5,
                eta = 1.3 + (Overdispersion * random.NextNormal());
            for (int j = 0; j < causal.Length; j++)
            {
                (zeta, eta) = (
                    zeta + (SusceptibleEffect * SnpsOnSusceptible[j] * causal[j][i]),
                    eta + (RateEffect * SnpsOnRate[j] * causal[j][i])
                );
                for (int k = 0; k < z.Length; k++)
                    z[k] += Confounding * SnpsOnCovariates[j][k] * causal[j][i];
            }
            for (int k = 0; k < z.Length; k++)
                (zeta, eta, columns[k + 1][i]) = (
                    zeta + (CovariatesOnSusceptible[k] * z[k]),
                    eta + (CovariatesOnRate[k] * z[k]),
                    z[k]
                );
            columns[0][i] = new ZeroInflatedCount(eta, zeta, double.PositiveInfinity).Draw(ref random);
        }
        return new(
            columns
                .Take(HasCovariates ? 6 : 1)
                .Select((column, k) => new DoubleDataFrameColumn(k == 0 ? "y" : $"z{k}", column))
        );
    }

    /// <summary>Two trials of this chance.</summary>
    public static double Alleles(double chance, ref RandomStream random) =>
        (random.NextUniform() < chance ? 1 : 0) + (random.NextUniform() < chance ? 1 : 0);

    private static double[] Covariates(ref RandomStream random)
    {
        double z1 = Alleles(0.5, ref random);
        double z2 = (0.5 * Alleles(0.5, ref random)) + (0.5 * random.NextNormal());
        double z3 = (0.1 * z1 * z2) + (0.5 * random.NextNormal());
        double z4 = (0.1 * Alleles(0.4, ref random)) - (0.2 * z2) + (0.2 * z3) + (0.5 * random.NextNormal());
        return
        [
            z1,
            z2,
            z3,
            z4,
            (0.25 * Alleles(0.4, ref random)) + (0.15 * z2) + (0.2 * z3) + (0.5 * random.NextNormal()),
        ];
    }
}
