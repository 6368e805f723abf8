using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using Glmaspu.Numerics;

namespace Glmaspu.Scores;

/// <summary>The vectors whose products with a variable make its summary. Made once for a model.</summary>
/// <remarks>
/// A variable is held as y, its excess over an origin such as the common genotype, so that y stays sparse. Then
/// x̃ = y − Dβ, where the dense columns D are the basis L, and a constant for each part whose covariates lack one.
/// </remarks>
internal sealed class ModelProbes
{
    private readonly ScoreModel _model;

    /// <summary>For each part, the place in D of its constant; −1 if the covariates span it.</summary>
    private readonly int[] _constants;

    /// <summary>The places among a part's vectors of ΩD, and of the law's anchors.</summary>
    private readonly int[] _weighed;
    private readonly int _firstAnchor;

    private readonly double[][] _totals;

    public ModelProbes(ScoreModel model)
    {
        _model = model;
        List<double[]> dense = [.. model.Basis];
        _constants =
        [
            .. Enumerable.Range(0, model.Parts).Select(part => model.Map is null ? AddConstant(part, dense) : -1),
        ];
        Dense = [.. dense];

        List<double[]> vectors = [model.Residuals, .. model.Duals];
        double[][] weighed = [.. Dense.Select(column => model.Weigh(column))];
        _weighed = [.. weighed.Select((column, k) => PlaceOf(column, 1 + k, vectors))];
        _firstAnchor = vectors.Count;
        vectors.AddRange(model.Shape?.Anchors ?? []);

        Vectors =
        [
            .. Enumerable
                .Range(0, model.Parts)
                .Select(part => vectors.Select(rows => model.PartOf(rows, part)).ToArray()),
        ];
        _totals =
        [
            .. Vectors.Select(ofPart => ofPart.Select(vector => TensorPrimitives.Sum<double>(vector)).ToArray()),
        ];
        Powers = [.. Enumerable.Range(0, model.Parts).Select(part => new PowerWeights(model, part))];
        DenseCovariance =
        [
            .. weighed.Select(left => Dense.Select(right => TensorPrimitives.Dot<double>(left, right)).ToArray()),
        ];
        if (model.Shape is { IsPermutation: true } shape)
            VarianceFactor = shape.Cumulants[2].Sum() / Powers[0].TotalVariance * model.Rows / (model.Rows - 1);

        DenseAnchored =
        [
            .. Dense.Select(column =>
                (model.Shape?.Anchors ?? []).Select(anchor => TensorPrimitives.Dot<double>(column, anchor)).ToArray()
            ),
        ];
    }

    /// <summary>D.</summary>
    public double[][] Dense { get; }

    /// <summary>DᵀΩD.</summary>
    public double[][] DenseCovariance { get; }

    /// <summary>[column of D][anchor].</summary>
    public double[][] DenseAnchored { get; }

    /// <summary>[part][vector][subject]: r, then F, then whatever of ΩD is not F, then the anchors.</summary>
    public double[][][] Vectors { get; }

    /// <summary>The same as [part][subject × vectors + vector], so that a carrier's values share a few cache lines.</summary>
    public double[][] BySubject => field ??= Array.ConvertAll(Vectors, Interleave);

    public PowerWeights[] Powers { get; }

    /// <summary>The variance of e over that which the model states. A pool has its own, and n − 1 degrees of freedom.</summary>
    public double VarianceFactor { get; } = 1;

    /// <summary>For each part, E Σe² − E ‖r*‖², where r* = e − FLᵀe.</summary>
    public double[] TakenFromNorm => field ??= [.. Vectors.Select(Taken)];

    /// <summary>A variable's summary in one part.</summary>
    /// <param name="part">The part.</param>
    /// <param name="products">Of y with the part's <see cref="Vectors"/>.</param>
    /// <param name="offset">The mean of y.</param>
    /// <param name="powers">Its sums of powers.</param>
    public ScoreMoments Summarize(int part, ReadOnlySpan<double> products, double offset, PowerSums powers)
    {
        var loadings = new double[Dense.Length];
        bool hasOwnConstant = _constants[part] >= 0;
        for (int k = 0; k < _model.Basis.Count; k++)
            loadings[k] = products[1 + k] - (hasOwnConstant ? offset * _totals[part][1 + k] : 0);
        if (hasOwnConstant)
            loadings[_constants[part]] = offset;

        var withDense = new double[Dense.Length];
        double variance = powers.RawSecond;
        for (int k = 0; k < Dense.Length; k++)
        {
            withDense[k] = products[_weighed[k]];
            variance += loadings[k] * (TensorPrimitives.Dot<double>(DenseCovariance[k], loadings) - (2 * withDense[k]));
        }
        double score = products[0] - (_model.Map is null ? offset * _totals[part][0] : 0);
        return new(score, variance, powers, loadings, withDense, [.. products[_firstAnchor..]]);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double[] Interleave(double[][] vectors)
    {
        var rows = new double[vectors.Length * vectors[0].Length];
        for (int subject = 0, at = 0; subject < vectors[0].Length; subject++)
        {
            foreach (double[] vector in vectors)
                rows[at++] = vector[subject];
        }
        return rows;
    }

    /// <summary>For a canonical link ΩL is F itself, and is not multiplied twice.</summary>
    private static int PlaceOf(double[] column, int twin, List<double[]> vectors)
    {
        if (
            twin < vectors.Count
            && TensorPrimitives.Distance<double>(column, vectors[twin]) <= 1e-12 * TensorPrimitives.Norm<double>(column)
        )
            return twin;
        vectors.Add(column);
        return vectors.Count - 1;
    }

    private double Taken(double[][] vectors)
    {
        double taken = 0;
        for (int k = 0; k < _model.Basis.Count; k++)
        {
            taken += 2 * TensorPrimitives.Dot<double>(vectors[1 + k], vectors[_weighed[k]]);
            for (int j = 0; j < _model.Basis.Count; j++)
                taken -= TensorPrimitives.Dot<double>(vectors[1 + k], vectors[1 + j]) * DenseCovariance[k][j];
        }
        return taken;
    }

    private int AddConstant(int part, List<double[]> dense)
    {
        var constant = new double[_model.Rows];
        _model.Embed([.. Enumerable.Repeat(1.0, _model.Subjects)], part, constant);
        double[] rest = [.. constant];
        _model.Adjust(rest);
        if (TensorPrimitives.Norm<double>(rest) <= WeightedBasis.Redundancy * Math.Sqrt(_model.Subjects))
            return -1;
        dense.Add(constant);
        return dense.Count - 1;
    }
}
