using System.Numerics.Tensors;
using Glmaspu.Numerics;

namespace Glmaspu.Simulation;

/// <summary>The simulation design of Wu, Xu and Pan (2019): correlated normal variables, two covariates and a logistic outcome.</summary>
internal static class AspuDesign
{
    private const int Band = 3;
    private const double Correlation = 0.4;

    /// <summary>Columns of unit variance whose correlation is 0.4^|j − k| up to three apart, and 0 beyond.</summary>
    public static double[][] Variables(int subjects, int count, ref RandomStream random)
    {
        // factor[j][d] is entry (j, j − d) of the banded Cholesky factor.
        double[][] factor = new double[count][],
            noise = new double[count][],
            columns = new double[count][];
        for (int j = 0; j < count; j++)
        {
            int reach = Math.Min(j, Band);
            (factor[j], noise[j], columns[j]) = (
                new double[Band + 1],
                random.NextNormals(subjects),
                new double[subjects]
            );
            for (int d = reach; d >= 0; d--)
            {
                double rest = Math.Pow(Correlation, d);
                for (int e = d + 1; e <= reach; e++)
                    rest -= factor[j][e] * factor[j - d][e - d];
                factor[j][d] = d == 0 ? Math.Sqrt(rest) : rest / factor[j - d][0];
                TensorPrimitives.MultiplyAdd<double>(noise[j - d], factor[j][d], columns[j], columns[j]);
            }
        }
        return columns;
    }

    /// <summary>Two covariates of variance 1, and the chance of being a case under the null: logit⁻¹(1 + z₁ + z₂).</summary>
    public static (double[] Z1, double[] Z2, double[] Chance) Covariates(int subjects, ref RandomStream random)
    {
        double[] z1 = random.NextNormals(subjects),
            z2 = random.NextNormals(subjects);
        return (z1, z2, [.. z1.Zip(z2, (a, b) => MathNet.Numerics.SpecialFunctions.Logistic(1 + a + b))]);
    }
}
