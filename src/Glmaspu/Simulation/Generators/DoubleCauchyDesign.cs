using System.Numerics.Tensors;
using Glmaspu.Numerics;
using MathNet.Numerics;

namespace Glmaspu.Simulation;

/// <summary>The simulation design of Zhao and Sun (2022): autoregressive normal variables, and a logistic outcome with intercept 1.</summary>
internal static class DoubleCauchyDesign
{
    /// <summary>Columns of unit variance whose correlation is ρ^|j − k|.</summary>
    public static double[][] Variables(int subjects, int count, double rho, ref RandomStream random)
    {
        var columns = new double[count][];
        for (int j = 0; j < count; j++)
        {
            columns[j] = random.NextNormals(subjects);
            if (j == 0)
                continue;
            TensorPrimitives.Multiply(columns[j], Math.Sqrt(1 - (rho * rho)), columns[j]);
            TensorPrimitives.MultiplyAdd<double>(columns[j - 1], rho, columns[j], columns[j]);
        }
        return columns;
    }

    /// <summary>An outcome for which <paramref name="signals"/> variables, chosen at random, have the log odds ratios ±<paramref name="effect"/> in turn.</summary>
    public static double[] Outcome(double[][] variables, int signals, double effect, ref RandomStream random)
    {
        int[] order = [.. Enumerable.Range(0, variables.Length)];
        random.Shuffle<int>(order);
        var y = new double[variables[0].Length];
        for (int k = 0; k < signals; k++)
            TensorPrimitives.MultiplyAdd<double>(variables[order[k]], k % 2 == 0 ? effect : -effect, y, y);
        for (int i = 0; i < y.Length; i++)
            y[i] = random.NextUniform() < SpecialFunctions.Logistic(1 + y[i]) ? 1 : 0;
        return y;
    }
}
