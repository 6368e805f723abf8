using System.Numerics.Tensors;

namespace Glmaspu.Validation;

/// <summary>How surprising the environment of each variant's cases is, given their number. It shares no code with the tests.</summary>
/// <remarks>Each case is taken as a draw from the carriers in proportion to their rates, and each tail as Chernoff's bound.</remarks>
internal sealed class CarrierScreen
{
    private static readonly double[] Tilts =
    [
        .. Enumerable.Range(0, 12).SelectMany(k => new[] { 0.4 * Math.Pow(1.45, k), -0.4 * Math.Pow(1.45, k) }),
    ];

    private readonly int[][] _carriers;
    private readonly double[] _environment;

    /// <summary>[variant][tilt]: ln E exp(tE) for one case.</summary>
    private readonly double[][] _logMoments;

    /// <param name="carriers">Of each variant. A subject counts only for the first that lists it.</param>
    /// <param name="environment">E.</param>
    /// <param name="eta">The true linear predictor.</param>
    public CarrierScreen(int[][] carriers, double[] environment, double[] eta)
    {
        HashSet<int> seen = [];
        _carriers =
        [
            .. carriers.Where(members => members.Length > 1).Select(members => Array.FindAll(members, seen.Add)),
        ];
        _environment = environment;
        double LogSum(int[] members, double tilt) =>
            Math.Log(members.Sum(i => Math.Exp(eta[i] + (tilt * environment[i]))));
        _logMoments = Array.ConvertAll(_carriers, members =>
            Array.ConvertAll(Tilts, tilt => LogSum(members, tilt) - LogSum(members, 0))
        );
    }

    /// <summary>About −ln p, by the most extreme of the variants' sum, their largest, and their sum of squares.</summary>
    public double Depth(double[] y)
    {
        Span<double> ofSum = stackalloc double[Tilts.Length];
        (double largest, double total, int informative) = (0, 0, 0);
        for (int variant = 0; variant < _carriers.Length; variant++)
        {
            (double cases, double sum, double own) = (0, 0, 0);
            foreach (int i in _carriers[variant])
                (cases, sum) = (cases + y[i], sum + (y[i] * _environment[i]));
            if (cases == 0)
                continue;
            for (int k = 0; k < Tilts.Length; k++)
            {
                double exponent = (Tilts[k] * sum) - (cases * _logMoments[variant][k]);
                (own, ofSum[k]) = (Math.Max(own, exponent), ofSum[k] + exponent);
            }
            (largest, total, informative) = (Math.Max(largest, own), total + own, informative + 1);
        }
        // A variant that shows nothing still adds about a half to the total.
        return Math.Max(TensorPrimitives.Max<double>(ofSum), Math.Max(largest, total - (informative / 2.0)));
    }
}
