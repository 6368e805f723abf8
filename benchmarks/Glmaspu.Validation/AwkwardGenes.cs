using Glmaspu.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace Glmaspu.Validation;

/// <summary>Simulated variants as a sequencing study has them, as columns.</summary>
internal static class AwkwardGenes
{
    /// <summary>Variants whose numbers of carriers are spread evenly in log from 1 up.</summary>
    public static double[][] Rare(int subjects, int variants, int mostCarriers, ref RandomStream random)
    {
        var columns = new double[variants][];
        for (int j = 0; j < variants; j++)
        {
            columns[j] = new double[subjects];
            columns[j].AsSpan(0, (int)Math.Round(Math.Pow(mostCarriers, j / (variants - 1.0)))).Fill(1);
            random.Shuffle(columns[j].AsSpan());
        }
        return columns;
    }

    /// <summary>SNPs of frequency 5% to 45%. Each haplotype mostly keeps its luck from one to the next, which gives LD.</summary>
    public static double[][] Common(int subjects, int variants, ref RandomStream random)
    {
        const double Recombination = 0.3;
        double[][] columns = [.. Enumerable.Range(0, variants).Select(_ => new double[subjects])];
        for (int haplotype = 0; haplotype < 2 * subjects; haplotype++)
        {
            double luck = random.NextUniform();
            for (int j = 0; j < variants; j++)
            {
                luck = random.NextUniform() < Recombination ? random.NextUniform() : luck;
                columns[j][haplotype / 2] += luck < 0.05 + (0.4 * j / (variants - 1)) ? 1 : 0;
            }
        }
        return columns;
    }

    /// <summary>Moves each call a little towards the middle, as imputation does.</summary>
    public static void Blur(double[][] columns, ref RandomStream random)
    {
        foreach (double[] column in columns)
        {
            double mean = column.Average();
            for (int i = 0; i < column.Length; i++)
                column[i] += 0.3 * Math.Pow(random.NextUniform(), 4) * (mean - column[i]);
        }
    }

    public static void LoseCalls(double[][] columns, double share, ref RandomStream random)
    {
        foreach (double[] column in columns)
        {
            for (int i = 0; i < column.Length; i++)
                column[i] = random.NextUniform() < share ? double.NaN : column[i];
        }
    }

    public static Matrix<double> AsMatrix(double[][] columns) => Matrix<double>.Build.DenseOfColumnArrays(columns);
}
