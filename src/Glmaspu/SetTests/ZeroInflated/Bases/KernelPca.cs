using System.Numerics.Tensors;
using Glmaspu.Data;
using Glmaspu.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace Glmaspu.SetTests;

/// <summary>
/// Kernel principal components from a pivoted Cholesky factor K ≈ LLᵀ, so that the n × n matrix is never formed. With L centred and
/// LᵀL = VΛVᵀ, the columns of LV are the centred kernel's eigenvectors times the roots of their eigenvalues.
/// </summary>
internal static class KernelPca
{
    /// <summary>Up to this many subjects, the factor is exact.</summary>
    private const int MostRank = 512;

    private const long MostValues = 1 << 25;

    public static double[][] Components(
        PreparedSet set,
        BasisKernel kernel,
        double share,
        int degree,
        ICollection<string> notes,
        Workers workers
    )
    {
        int n = set.Fit.N,
            mostRank = (int)Math.Clamp(MostValues / n, 1, MostRank);
        (double[] rest, Func<int, double[]> columnOf) = Entries(set, kernel, degree);
        List<double[]> factor = [];
        double held = 0;
        foreach (double[] column in PivotedCholesky.Columns(rest, columnOf).Take(mostRank))
        {
            workers.Cancellation.ThrowIfCancellationRequested();
            factor.Add(column);
            held += n * Math.Pow(TensorPrimitives.StdDev<double>(column), 2);
            // What the factor leaves out is then a twentieth of what the components may leave out.
            if (n > MostRank && TensorPrimitives.Sum<double>(rest) <= 0.05 * (1 - share) * held)
                break;
        }
        factor.ForEach(column => TensorPrimitives.Subtract(column, column.Average(), column));

        var eigen = Gram.Of(factor).Evd(Symmetricity.Symmetric);
        double total = held + TensorPrimitives.Sum<double>(rest),
            kept = 0,
            previous = 0;
        List<double[]> components = [];
        for (
            int k = factor.Count - 1;
            k >= 0 && eigen.EigenValues[k].Real is double value && value > 1e-10 * total;
            k--
        )
        {
            // Equal eigenvalues stay together, as any choice among them would be arbitrary.
            if (kept >= share * total && value < previous * (1 - 1e-9))
                break;
            var component = new double[n];
            for (int j = 0; j < factor.Count; j++)
                TensorPrimitives.MultiplyAdd<double>(factor[j], eigen.EigenVectors[j, k], component, component);
            components.Add(component);
            (kept, previous) = (kept + value, value);
        }
        string shortfall =
            kept < (share - 1e-6) * total
                ? $", short of the share asked for, since the approximation stops at rank {mostRank}"
                : "";
        notes.Add(
            FormattableString.Invariant(
                $"Basis: {Summary.Count(components.Count, "principal component")} of the {OptionNames.Of(kernel)} kernel, with {100 * kept / total:0.#}% of its variance{shortfall}."
            )
        );
        return [.. components];
    }

    /// <summary>The kernel matrix's diagonal, and a way to compute any column.</summary>
    private static (double[] Diagonal, Func<int, double[]> ColumnOf) Entries(
        PreparedSet set,
        BasisKernel kernel,
        int degree
    )
    {
        double[][] columns = set.ReadAll(adjusted: false),
            rows = Gram.Transpose(columns);
        double meanSquare = rows.Average(row => TensorPrimitives.SumOfSquares<double>(row)),
            alleles = 2 * set.Variables.Sum(variable => Math.Abs(variable.Factor));
        foreach (
            (PreparedSet.Variable variable, double[] x) in kernel == BasisKernel.Ibs ? set.Variables.Zip(columns) : []
        )
        {
            OptionRules.Require(
                x.All(value => (value / variable.Factor) + variable.Mean is > -1e-6 and < 2 + 1e-6),
                $"The IBS kernel needs allele counts from 0 to 2, and '{variable.Name}' has other values. Use another kernel."
            );
        }
        var difference = new double[columns.Length];
        double Entry(double[] a, double[] b)
        {
            if (kernel is BasisKernel.Linear or BasisKernel.Polynomial)
                return kernel == BasisKernel.Linear
                    ? TensorPrimitives.Dot<double>(a, b)
                    : Math.Pow(1 + (TensorPrimitives.Dot<double>(a, b) / meanSquare), degree);
            TensorPrimitives.Subtract<double>(a, b, difference);
            return kernel == BasisKernel.Gaussian
                ? Math.Exp(-TensorPrimitives.SumOfSquares<double>(difference) / (2 * meanSquare))
                : 1 - (TensorPrimitives.SumOfMagnitudes<double>(difference) / alleles);
        }

        return ([.. rows.Select(row => Entry(row, row))], pivot => [.. rows.Select(row => Entry(row, rows[pivot]))]);
    }
}
