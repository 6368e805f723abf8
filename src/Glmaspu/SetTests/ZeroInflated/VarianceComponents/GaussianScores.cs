using System.Numerics.Tensors;
using Glmaspu.Models;
using Glmaspu.Numerics;

namespace Glmaspu.SetTests;

/// <summary>The two parts' scores and their joint normal law, with each part scaled so that its covariance has trace 1.</summary>
internal sealed class GaussianScores
{
    private readonly Lazy<double[]>[] _eigenvalues;

    /// <param name="scores">Ψᵀr, as [part][column].</param>
    /// <param name="deviations">[part][column][row]: columns whose inner products are the scores' covariances. They are scaled in place.</param>
    public GaussianScores(double[][] scores, double[][][] deviations)
    {
        Units =
        [
            .. deviations.Select(part =>
                1 / Math.Sqrt(part.Sum(column => TensorPrimitives.SumOfSquares<double>(column)))
            ),
        ];
        if (!Units.All(double.IsFinite))
            throw new GlmaspuException(
                "The set's scores do not vary in one part of the model, so it cannot be tested. Check that its variables vary among the subjects with counts."
            );
        Scores = [.. scores.Select((part, k) => part.Select(score => score * Units[k]).ToArray())];
        foreach (int part in Parts.Both)
            Array.ForEach(deviations[part], column => TensorPrimitives.Multiply(column, Units[part], column));
        double[][] all = [.. deviations.SelectMany(part => part)];
        if (all.Length < all[0].Length)
        {
            var covariance = Gram.Of(all);
            all = Gram.Transpose([
                .. PivotedCholesky.Columns(covariance.Diagonal().ToArray(), column =>
                    covariance.Column(column).ToArray()
                ),
            ]);
        }
        Factors = [.. all.Chunk(scores[0].Length)];
        _eigenvalues = [.. Factors.Append(all).Select(columns => new Lazy<double[]>(() => EigenvaluesOf(columns)))];
    }

    /// <summary>What each part was multiplied by.</summary>
    public double[] Units { get; }

    public double[][] Scores { get; }

    /// <summary>[part][column]: a score is its column's product with independent standard normals.</summary>
    public double[][][] Factors { get; }

    /// <summary>Q_π / tr Σ_ππ + Q_λ / tr Σ_λλ.</summary>
    public double Standardized => Parts.Both.Sum(Form);

    /// <summary>The eigenvalues of the columns' inner products.</summary>
    public static double[] EigenvaluesOf(double[][] columns)
    {
        var products = Gram.Smaller(columns);
        return Spectrum.Of(products.AsColumnMajorArray(), products.RowCount);
    }

    /// <summary>A part's Q over the trace of its covariance.</summary>
    public double Form(int part) => TensorPrimitives.SumOfSquares<double>(Scores[part]);

    public double[] Eigenvalues(int part) => _eigenvalues[part].Value;

    public double LogPValue(int part) => WeightedChiSquare.LogTail(Eigenvalues(part), Form(part));

    /// <summary>ln p for the rate, the susceptible part and the standardised sum.</summary>
    public double[] LogPValues() =>
        [.. Parts.Both.Select(LogPValue), WeightedChiSquare.LogTail(_eigenvalues[^1].Value, Standardized)];
}
