using Glmaspu.Models;
using Glmaspu.Numerics;
using Glmaspu.Scores;
using Glmaspu.Tails;

namespace Glmaspu.SetTests;

/// <summary>Puts how far each score's law is from a normal one into a few terms, in the units of the model's residuals.</summary>
/// <remarks>A rare variant gets a coarse table of its carriers, and a common one the jumps that have its third and fourth cumulants.</remarks>
internal sealed class ScoreShapes
{
    /// <summary>With more carriers, those who carry nothing shape the score too.</summary>
    private const double MostShareOfCarriers = 1.0 / 8;

    /// <summary>Smaller dosages, and missing calls, are left to the normal term.</summary>
    private const double LeastDosage = 0.25;

    /// <summary>Carriers are classed by dosage in steps of this ratio, so that each is within about <see cref="Jumps.Blur"/> of its class.</summary>
    private const double DosageRatio = 1.15;

    /// <summary>Risks are put in two classes if one would overstate the chance of two cases by more than this share.</summary>
    private const double MostExcessOfPairs = 0.002;

    /// <summary>More expected jumps than this are as good as normal.</summary>
    private const double MostJumps = 1e6;

    private readonly double[] _variances;
    private readonly double[] _third;
    private readonly double[] _fourth;
    private readonly double[]? _fifth;
    private readonly double[]? _risks;
    private readonly bool _isContinuous;

    /// <summary>Whether the rows are not the subjects, but what a mixed model has made of them.</summary>
    private readonly bool _isMapped;

    /// <summary>What the draws' fixed norm takes from the fourth cumulant of a score of variance 1.</summary>
    private readonly double _sharedKurtosis;

    public ScoreShapes(GlmFit fit, RobustResiduals? robust, NullDraws draws)
    {
        _variances = draws.Model!.Covariances[0];
        (_isContinuous, _isMapped) = (fit.Distribution.IsLinear, fit.Map is not null);
        _risks = fit.Distribution.IsBinary ? fit.Mean : null;
        if (_isContinuous)
        {
            double[] pool = ResidualShape.Standardized(
                robust is null ? fit.Residuals : [.. robust.Residuals.Zip(robust.Deviations, (r, sigma) => r / sigma)]
            );
            (double third, double fourth) = (pool.Average(e => e * e * e), pool.Average(e => e * e * e * e) - 3);
            _third = Array.ConvertAll(_variances, variance => third * Math.Pow(variance, 1.5));
            _fourth = Array.ConvertAll(_variances, variance => fourth * variance * variance);
            Residual = ResidualShape.Of(pool);
        }
        else
        {
            LawShape shape = (_risks is null ? (MovableLaw)draws.Law : new BernoulliLaw(_risks)).Shape()
                ?? throw new GlmaspuException(
                    "The law of this model's scores cannot be summarised. Test the subjects themselves."
                );
            (_third, _fourth, _fifth) = (shape.Cumulants[3], shape.Cumulants[4], shape.Cumulants.ElementAtOrDefault(5));
        }
        _sharedKurtosis = 3 * _fourth.Sum() / Math.Pow(_variances.Sum(), 2);
    }

    /// <summary>The jumps of one residual of variance 1; none unless the outcome is continuous.</summary>
    public Jumps[] Residual { get; } = [];

    /// <summary>The rows whose value is not near the usual one, each with its difference from it.</summary>
    public static (int Row, double Excess)[] CarriersOf(CompactColumn column, bool isMapped = false)
    {
        if (column is SparseColumn listed)
            return [.. listed.Rows.Select((row, entry) => (row, Excess: listed.Excess(entry))).Where(IsCarrier)];
        var values = new double[column.Length];
        double usual = column.Mean > 1 && !isMapped ? 2 : 0;
        column.Read(0, values, missing: usual, shift: usual);
        return [.. values.Select((value, row) => (row, Excess: value)).Where(IsCarrier)];

        static bool IsCarrier((int Row, double Excess) subject) => Math.Abs(subject.Excess) >= LeastDosage;
    }

    /// <param name="column">A variant on the model's rows.</param>
    public Jumps[] Of(CompactColumn column)
    {
        (int Row, double Excess)[] carriers = CarriersOf(column, _isMapped);
        if (carriers.Length > MostShareOfCarriers * column.Length)
        {
            var x = new double[column.Length];
            column.Read(0, x, column.Mean, _isMapped ? 0 : column.Mean);
            return WithCumulants(x);
        }
        return
        [
            .. carriers
                .GroupBy(carrier =>
                    (Math.Sign(carrier.Excess), Math.Round(Math.Log(Math.Abs(carrier.Excess), DosageRatio)))
                )
                .OrderBy(alike => alike.Key)
                .SelectMany(alike => OfClass([.. alike])),
        ];
    }

    /// <summary>Ascending risks as one or two classes, with the same mean and, as far as chances allow, the same variance.</summary>
    private static (int Carriers, double Risk)[] Classes(double[] risks)
    {
        (int count, double total) = (risks.Length, risks.Sum());
        double mean = total / count;
        double squares = risks.Sum(risk => Math.Pow(risk - mean, 2));
        if (squares <= MostExcessOfPairs * total * Math.Min(total, 1 - mean))
            return [(count, mean)];

        // The split that leaves the least variance within the classes.
        (int low, double between, double lowMean, double below) = (1, 0, mean, 0);
        for (int split = 1; split < count; split++)
        {
            below += risks[split - 1];
            double explained = Math.Pow(below - (split * mean), 2) * count / split / (count - split);
            if (explained > between)
                (low, between, lowMean) = (split, explained, below / split);
        }
        double highMean = (total - (low * lowMean)) / (count - low);
        double widest = Math.Min((mean - risks[0]) / (mean - lowMean), (risks[^1] - mean) / (highMean - mean));
        double spread = Math.Min(Math.Sqrt(squares / between), widest);
        return [(low, mean + (spread * (lowMean - mean))), (count - low, mean + (spread * (highMean - mean)))];
    }

    private IEnumerable<Jumps> OfClass((int Row, double Excess)[] carriers)
    {
        double sign = Math.Sign(carriers[0].Excess);
        double variance = carriers.Sum(carrier => carrier.Excess * carrier.Excess * _variances[carrier.Row]);
        if (_isContinuous)
            return [new(sign * Math.Sqrt(variance / carriers.Length), carriers.Length, Chance: 0)];
        if (_risks is null)
            return OfCounts(carriers, variance);
        double size = sign * Math.Sqrt(variance / carriers.Sum(carrier => _variances[carrier.Row]));
        return Classes([.. carriers.Select(carrier => _risks[carrier.Row]).Order()])
            .Select(alike => Jumps.Binomial(size, alike.Carriers, alike.Risk))
            .Where(jumps => jumps.Chance > float.Epsilon);
    }

    /// <summary>
    /// A Poisson count has jumps of one size, and a negative binomial one of many. Its cumulants are the moments of those
    /// sizes, so Gauss's rule gives the two sizes that keep them up to the fifth.
    /// </summary>
    private Jumps[] OfCounts((int Row, double Excess)[] carriers, double variance)
    {
        double Moment(double[] cumulants, int order) =>
            carriers.Sum(carrier => Math.Pow(carrier.Excess, order) * cumulants[carrier.Row]) / variance;
        double mean = Moment(_third, 3);
        double spread = Moment(_fourth, 4) - (mean * mean);
        if (_fifth is null || !(spread > Math.Pow(Jumps.Blur * mean, 2)))
            return variance / (mean * mean) < MostJumps ? [Jumps.Poisson(mean, variance / (mean * mean))] : [];

        double half = (Moment(_fifth, 5) - (3 * mean * spread) - Math.Pow(mean, 3)) / (2 * spread);
        double reach = Math.Sqrt((half * half) + spread);
        (double Size, double Share)[] sizes =
        [
            (mean + half - reach, (reach + half) / (2 * reach)),
            (mean + half + reach, (reach - half) / (2 * reach)),
        ];
        return
        [
            .. from each in sizes
            let expected = each.Share * variance / (each.Size * each.Size)
            where expected < MostJumps
            select Jumps.Poisson(each.Size, expected),
        ];
    }

    /// <summary>Poisson counts of jumps up and down by one size. A tail that is lighter than normal is not followed.</summary>
    private Jumps[] WithCumulants(double[] centred)
    {
        (double second, double third, double fourth) = (0, 0, 0);
        foreach ((int row, double x) in centred.Index())
        {
            second += x * x * _variances[row];
            third += x * x * x * _third[row];
            fourth += x * x * x * x * _fourth[row];
        }
        fourth -= _sharedKurtosis * second * second;
        double size = Math.Max(Math.Sqrt(Math.Max(fourth, 0) / second), Math.Abs(third) / second);
        double expected = second / (size * size);
        if (!(expected < MostJumps))
            return [];
        double upwards = (1 + (third / (size * second))) / 2;
        (double Size, double Share)[] ways = [(size, upwards), (-size, 1 - upwards)];
        return [.. ways.Where(way => way.Share > 1e-6).Select(way => Jumps.Poisson(way.Size, way.Share * expected))];
    }
}
