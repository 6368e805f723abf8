using Glmaspu.Numerics;
using MathNet.Numerics;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;
using Microsoft.Data.Analysis;

namespace Glmaspu.Simulation;

/// <summary>
/// The gene × environment design of Wu, Xu, Shen and Pan (2020): equal numbers of cases and controls from a logistic model with two covariates,
/// an environment of ±1, and main effects at the first variants. The defaults are the paper's; the rest makes harder nulls.
/// </summary>
internal sealed record InteractionDesign(int Subjects, int Variants, int PositiveEffects = 2, int NegativeEffects = 0)
{
    public const string Formula = "y ~ z1 + z2 + e",
        Environment = "e";

    /// <summary>ρ, the correlation of neighbouring variants' latent normals.</summary>
    public double Correlation { get; init; }

    public (double Low, double High) Frequencies { get; init; } = (0.1, 0.3);

    public double MainEffect { get; init; } = 0.4;

    /// <summary>The share s of variants that interact.</summary>
    public double Sparsity { get; init; }

    /// <summary>c, the size of the interactions.</summary>
    public double Strength { get; init; }

    public EffectSigns Signs { get; init; } = EffectSigns.Uniform;

    /// <summary>How many further variants have a main effect that is uniform on (−0.01, 0.01).</summary>
    public int WeakEffects { get; init; }

    /// <summary>If given, each subject's genotypes are a random row of these columns.</summary>
    public double[][]? Panel { get; init; }

    /// <summary>Whether the interactions multiply centred genotypes, so that they add nothing to the environment's main effect.</summary>
    public bool Centered { get; init; }

    /// <summary>The share of cases that are sampled.</summary>
    public double CaseShare { get; init; } = 0.5;

    /// <summary>The chance that the environment is 1.</summary>
    public double Exposed { get; init; } = 0.5;

    /// <summary>What every allele frequency is multiplied by among the exposed, which correlates E with G.</summary>
    public double FrequencyRatio { get; init; } = 1;

    /// <summary>If given, the outcome is Gaussian, with this standard deviation among the exposed and 1 elsewhere.</summary>
    public double? ExposedDeviation { get; init; }

    /// <summary>The names that the variants with main effects have in the matrix.</summary>
    public string[] Support => [.. Enumerable.Range(1, PositiveEffects + NegativeEffects).Select(j => $"V{j}")];

    public (DataFrame Data, Matrix<double> Genotypes) Draw(long seed, long index)
    {
        var random = new RandomStream(seed, Purpose.Simulation, index);
        return Draw(Signal.Coefficients(Variants, Sparsity, Strength, Signs, ref random), ref random);
    }

    public (DataFrame Data, Matrix<double> Genotypes) Draw(double[] interactions, ref RandomStream random)
    {
        double[] frequencies = new double[Variants],
            main = new double[Variants];
        for (int j = 0, strong = PositiveEffects + NegativeEffects; j < Variants; j++)
        {
            frequencies[j] =
                Panel?[j].Average() / 2
                ?? Frequencies.Low + ((Frequencies.High - Frequencies.Low) * random.NextUniform());
            main[j] =
                j < PositiveEffects ? MainEffect
                : j < strong ? -MainEffect
                : j < strong + WeakEffects ? 0.01 * ((2 * random.NextUniform()) - 1)
                : 0;
        }
        double[] Cuts(double ratio) =>
            [
                .. frequencies.Select(frequency =>
                    Correlation == 0 ? ratio * frequency : Normal.InvCDF(0, 1, ratio * frequency)
                ),
            ];
        double[] unexposed = Cuts(1),
            exposed = Cuts(FrequencyRatio),
            g = new double[Variants],
            genotypes = new double[Subjects * Variants];
        double[] y = new double[Subjects],
            z1 = new double[Subjects],
            z2 = new double[Subjects],
            e = new double[Subjects];
        double environmentEffect =
            0.64 - (Centered ? interactions.Zip(frequencies, (beta, frequency) => 2 * frequency * beta).Sum() : 0);
        int cases = (int)(CaseShare * Subjects);
        int[] wanted = [Subjects - cases, cases];
        for (long i = 0, tries = 0; i < Subjects; tries++)
        {
            if (tries > 200L * Subjects)
                throw new GlmaspuException(
                    "With these effects almost every simulated subject is a case, or almost none is. Use fewer or smaller effects."
                );
            (z1[i], z2[i], e[i]) = (random.NextNormal(), random.NextIndex(2), random.NextUniform() < Exposed ? 1 : -1);
            DrawGenotypes(e[i] > 0 ? exposed : unexposed, g, ref random);
            double eta = Math.Log(0.4 / 0.6) + (0.05 * z1[i]) + (0.057 * z2[i]) + (environmentEffect * e[i]);
            for (int j = 0; j < Variants; j++)
                eta += g[j] * (main[j] + (interactions[j] * e[i]));
            y[i] =
                ExposedDeviation is double deviation ? eta + ((e[i] > 0 ? deviation : 1) * random.NextNormal())
                : random.NextUniform() < SpecialFunctions.Logistic(eta) ? 1
                : 0;
            if (ExposedDeviation is null && --wanted[(int)y[i]] < 0)
                continue;
            for (int j = 0; j < Variants; j++)
                genotypes[(j * Subjects) + i] = g[j];
            i++;
        }
        return (
            new(
                new DoubleDataFrameColumn("y", y),
                new DoubleDataFrameColumn("z1", z1),
                new DoubleDataFrameColumn("z2", z2),
                new DoubleDataFrameColumn("e", e)
            ),
            Matrix<double>.Build.Dense(Subjects, Variants, genotypes)
        );
    }

    /// <summary>The sum of two haplotypes, each a first-order autoregression cut at the allele frequencies. Independent variants need only uniforms.</summary>
    private void DrawGenotypes(double[] cuts, double[] g, ref RandomStream random)
    {
        if (Panel is not null)
        {
            for (int j = 0, row = random.NextIndex(Panel[0].Length); j < g.Length; j++)
                g[j] = Panel[j][row];
            return;
        }
        Array.Clear(g);
        double fresh = Math.Sqrt(1 - (Correlation * Correlation));
        for (int haplotype = 0; haplotype < 2; haplotype++)
        {
            double latent = random.NextNormal();
            for (int j = 0; j < g.Length; j++)
            {
                latent =
                    Correlation == 0 ? random.NextUniform() : (Correlation * latent) + (fresh * random.NextNormal());
                g[j] += latent < cuts[j] ? 1 : 0;
            }
        }
    }
}
