using System.Numerics.Tensors;

namespace Glmaspu.Models;

/// <summary>
/// Minimises ½ dᵀHd − Pullᵀd + Σ (L1ⱼ|θⱼ| + ½ L2ⱼθⱼ²) over the change d in θ, by coordinate descent on H alone, so that a sweep does not
/// depend on the number of subjects. Where correlation makes descent crawl, it solves for the current signs outright.
/// </summary>
internal sealed class QuadraticLasso(int capacity)
{
    private const int MostSweeps = 2000;

    public double[] Theta { get; } = new double[capacity];

    /// <summary>Minus the gradient of the unpenalised part, kept up to date with <see cref="Theta"/>.</summary>
    public double[] Pull { get; } = new double[capacity];

    public double[] L1 { get; } = new double[capacity];

    public double[] L2 { get; } = new double[capacity];

    /// <summary>The error in each coordinate's gradient that counts as 1.</summary>
    public double[] Unit { get; } = new double[capacity];

    /// <summary>The largest breach of the optimality conditions, in <see cref="Unit"/>s.</summary>
    public double Violation(int size)
    {
        double worst = 0;
        for (int j = 0; j < size; j++)
        {
            double breach = Theta[j] == 0 ? Math.Abs(Pull[j]) - L1[j] : Math.Abs(Imbalance(j));
            worst = Math.Max(worst, breach / Unit[j]);
        }
        return worst;
    }

    /// <summary>Sweeps until no gradient changes by more than <paramref name="tolerance"/> units. H has a row for each coordinate.</summary>
    public void Minimize(List<double[]> hessian, double tolerance)
    {
        int size = hessian.Count;
        Span<double> theta = Theta.AsSpan(0, size),
            pull = Pull.AsSpan(0, size);
        for (int sweep = 0, crawling = 0; sweep < MostSweeps; sweep++)
        {
            int changed = 0;
            bool moved = false;
            for (int j = 0; j < size; j++)
            {
                if (theta[j] == 0 && Math.Abs(pull[j]) <= L1[j] * (1 + 1e-12))
                    continue;
                double[] row = hessian[j];
                double curvature = row[j] + L2[j],
                    z = pull[j] + (row[j] * theta[j]);
                double next = curvature > 0 && Math.Abs(z) > L1[j] ? (z - Math.CopySign(L1[j], z)) / curvature : 0,
                    change = next - theta[j];
                theta[j] = next;
                TensorPrimitives.MultiplyAdd(row.AsSpan(0, size), -change, pull, pull);
                moved |= Math.Abs(change) * curvature > tolerance * Unit[j];
                changed++;
            }
            if (!moved)
                return;
            if (++crawling > 6 + (changed / 3))
            {
                SolveForSigns(hessian);
                crawling = 0;
            }
        }
    }

    private double Imbalance(int j) => Pull[j] - (L2[j] * Theta[j]) - Math.CopySign(L1[j], Theta[j]);

    /// <summary>Newton's step on the nonzero coordinates, cut short where the first penalised one reaches 0.</summary>
    private void SolveForSigns(List<double[]> hessian)
    {
        int size = hessian.Count;
        int[] support = [.. Enumerable.Range(0, size).Where(j => Theta[j] != 0)];
        double[] step = Array.ConvertAll(support, Imbalance);
        new SemidefiniteCholesky(support.Length, (a, b) =>
            hessian[support[a]][support[b]] + (a == b ? L2[support[a]] : 0)
        ).Solve(step);
        (double share, int blocker) = (1, -1);
        for (int a = 0; a < support.Length; a++)
        {
            double reach = -Theta[support[a]] / step[a];
            if (L1[support[a]] > 0 && reach > 0 && reach < share)
                (share, blocker) = (reach, a);
        }
        Span<double> pull = Pull.AsSpan(0, size);
        for (int a = 0; a < support.Length; a++)
        {
            double change = a == blocker ? -Theta[support[a]] : share * step[a];
            Theta[support[a]] += change;
            TensorPrimitives.MultiplyAdd(hessian[support[a]].AsSpan(0, size), -change, pull, pull);
        }
    }
}
