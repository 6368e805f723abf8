using System.Numerics.Tensors;
using Glmaspu.Data;
using Glmaspu.Numerics;

namespace Glmaspu.Models;

/// <summary>The rows that a mixed model's calibrated p-values draw: each subject's outcome, given the relatives who come before it.</summary>
/// <remarks>
/// The score is a sum over what those relatives do not predict. Such terms are uncorrelated, and each has a law of the
/// outcome's own kind, so they are drawn as unrelated subjects are. The data are then one of the possible draws, which
/// a rare variant's p-value needs.
/// </remarks>
internal static class Innovations
{
    /// <summary>In standard deviations. A prediction beyond this gets a slope of its own, since an outlier need not run in the family.</summary>
    private const double UsualPrediction = 2.5;

    /// <summary>A linear prediction can leave the outcome's range. It stays above this share of the subject's own mean.</summary>
    private const double LeastShareOfMean = 0.1;

    /// <param name="plain">The fit without random effects.</param>
    /// <param name="tamed">The same with any wild value pulled in.</param>
    /// <param name="mixed">The fit with them.</param>
    /// <param name="subjects">The subjects.</param>
    /// <param name="outcome">Its name, for a message.</param>
    public static TamedFit Of(GlmFit plain, GlmFit tamed, MixedFit mixed, Subjects subjects, string outcome)
    {
        Relatedness related = mixed.Whitening.Related;
        if (plain.Distribution.IsLinear)
            return OfMeasurements(tamed, (tamed == plain ? mixed : new(tamed, related, outcome)).Whitening);
        if (plain.Distribution.IsBinary)
            return new(OfCases(tamed, related), []);
        var own = CovarianceTerm.OfGroups("", [.. Enumerable.Range(0, plain.N)]);
        return new(OfCounts(tamed, new([.. related.Terms, own], subjects)), []);
    }

    /// <summary>In a skewed trait, families that lie high also spread more. So the variance may follow the relatives' prediction.</summary>
    private static TamedFit OfMeasurements(GlmFit plain, Whitening whitening)
    {
        (Relatedness related, int n) = (whitening.Related, plain.N);
        double[] ones = Ones(plain);
        var map = new RowMap(whitening, ones, ones);
        double[] surprises = map.Of(plain.Residuals);
        double[] deviations = related.BySubject(whitening.Deviations);
        double[] totals = related.BySubject(whitening.Diagonal);
        double unit = TensorPrimitives.Norm<double>(surprises) / Math.Sqrt(n);
        double[] Each(Func<int, double> value) => [.. Enumerable.Range(0, n).Select(value)];

        // The prediction's standard deviation, and the prediction in those units.
        double[] spreads = Each(i => Math.Sqrt(Math.Max(0, totals[i] - (deviations[i] * deviations[i]))));
        bool IsPredicted(int i) => spreads[i] > 1e-4;
        double[] predicted = Each(i =>
            IsPredicted(i) ? (plain.Residuals[i] - (deviations[i] * surprises[i])) / (unit * spreads[i]) : 0
        );
        double[] ranked = RankNormal.Of(predicted, Enumerable.Range(0, n).Where(IsPredicted));
        double[] Scaled(Func<int, double> value) =>
            Each(i => IsPredicted(i) ? value(i) * spreads[i] / deviations[i] : 0);

        double[][] further =
        [
            ones,
            Scaled(i => predicted[i]),
            Scaled(i => predicted[i] - Math.Clamp(predicted[i], -UsualPrediction, UsualPrediction)),
        ];
        DesignColumn[] design = [.. plain.Design.Select(map.Of)];
        GlmFit rows = GlmFit.Working(plain, new(plain.Eta, plain.Mean, surprises, ones), design, further, map);
        var ofVariance = WeightedBasis.Of(
            [ones, Scaled(i => ranked[i]), .. design.Select(column => column.Values)],
            ones
        );
        return new(rows, []) { Robust = new(rows, ofVariance) };
    }

    /// <summary>A binary outcome's variance is fixed by its mean, so the terms give only the correlations.</summary>
    private static GlmFit OfCases(GlmFit plain, Relatedness related)
    {
        (RowMap map, double[] predicted, double[] variances) = Predict(plain, related);
        double[] risks = new double[plain.N];
        for (int i = 0; i < risks.Length; i++)
        {
            double Margin(double chance) => Math.Min(LeastShareOfMean * chance, variances[i] / 2) + 1e-15;
            risks[i] = Math.Clamp(predicted[i], Margin(plain.Mean[i]), 1 - Margin(1 - plain.Mean[i]));
        }
        double[] eta = Array.ConvertAll(risks, risk => Math.Log(risk / (1 - risk)));
        return DrawnFit.Of(plain, eta, [.. plain.Design.Select(map.Of)], [Ones(plain)], map);
    }

    /// <summary>What the relatives leave unknown of a subject's rate makes its count a negative binomial one.</summary>
    private static GlmFit OfCounts(GlmFit plain, Relatedness related)
    {
        (RowMap map, double[] predicted, double[] variances) = Predict(plain, related);
        (double[] means, double[] slopes, double[] weights) = (
            new double[plain.N],
            new double[plain.N],
            new double[plain.N]
        );
        for (int i = 0; i < plain.N; i++)
        {
            means[i] = Math.Max(predicted[i], LeastShareOfMean * plain.Mean[i]);
            double ofRate = Math.Max(0, (variances[i] / plain.Mean[i]) - 1) / plain.Mean[i];
            double damping = 1 / (1 + (ofRate * means[i]));
            (slopes[i], weights[i]) = (damping * (plain.Y[i] - means[i]), damping * means[i]);
        }
        return GlmFit.Working(
            new(new NegativeBinomialLog(), plain.Y, plain.Offset),
            new(Array.ConvertAll(means, Math.Log), means, slopes, weights),
            [.. plain.Design.Select(map.Of)],
            [Ones(plain)],
            map
        );
    }

    private static double[] Ones(GlmFit fit) => [.. Enumerable.Repeat(1.0, fit.N)];

    /// <summary>Each outcome's best linear prediction and its error's variance, with the map of the score that sums those errors.</summary>
    /// <remarks>
    /// The outcomes' covariance is SMS, with M = I + √W (Σ τΦ) √W. Its τ are fitted to the residuals' products by Gaussian
    /// pseudo-likelihood, since those of penalised quasi-likelihood are far too small for a rare outcome.
    /// </remarks>
    private static (RowMap Map, double[] Predicted, double[] Variances) Predict(GlmFit plain, Relatedness related)
    {
        bool isBinary = plain.Distribution.IsBinary;
        double[] weights = [.. related.ByPlace(plain.Variance).Select(weight => Math.Max(weight, 1e-15))];
        double[] roots = Array.ConvertAll(weights, Math.Sqrt);
        double[] residuals = related.ByPlace(plain.Residuals);
        (Whitening Whitening, double[] Scales, double[] Surprises) At(double[] ratios)
        {
            var whitening = new Whitening(related, ratios, roots);
            double[] scales = isBinary ? [.. whitening.Diagonal] : roots;
            for (int place = 0; isBinary && place < scales.Length; place++)
                scales[place] = roots[place] / Math.Sqrt(scales[place]);
            var surprises = new double[plain.N];
            TensorPrimitives.Divide<double>(residuals, scales, surprises);
            whitening.Whiten(surprises);
            return (whitening, scales, surprises);
        }
        var search = new VarianceSearch(related.Terms, weights.Average(), term => term.Joins || !isBinary);
        search.Minimize(ratios =>
        {
            (Whitening whitening, double[] scales, double[] surprises) = At(ratios);
            double ofScales = isBinary ? -Whitening.SumOfLogs(whitening.Diagonal) : 0;
            return whitening.LogDeterminant() + ofScales + TensorPrimitives.SumOfSquares<double>(surprises);
        });

        (Whitening best, double[] scale, double[] surprise) = At(search.Variances);
        double[] deviations = [.. best.Deviations.Zip(scale, (own, unit) => own * unit)];
        double[] errors = related.BySubject([.. deviations.Zip(surprise, (deviation, z) => deviation * z)]);
        var map = new RowMap(
            best,
            before: [.. weights.Zip(scale, (weight, unit) => weight / unit)],
            after: [.. deviations.Zip(weights, (deviation, weight) => isBinary ? 1 / deviation : deviation / weight)]
        );
        return (
            map,
            [.. plain.Y.Zip(errors, (y, error) => y - error)],
            related.BySubject(Array.ConvertAll(deviations, deviation => deviation * deviation))
        );
    }
}
