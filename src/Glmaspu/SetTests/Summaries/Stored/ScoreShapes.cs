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

    /// <summary>Carriers are classed by dosage between these. Smaller dosages, and missing calls, are left to the normal term.</summary>
    private static readonly double[] DosageEdges = [0.25, 0.75, 1.5, double.PositiveInfinity];

    /// <summary>Risks are put in two classes if one would overstate the chance of two cases by more than this share.</summary>
    private const double MostExcessOfPairs = 0.002;

    /// <summary>More expected jumps than this are as good as normal.</summary>
    private const double MostJumps = 1e6;

    private readonly double[] _variances;
    private readonly double[] _third;
    private readonly double[] _fourth;
    private readonly double[]? _risks;
    private readonly bool _isContinuous;

    /// <summary>What the draws' fixed norm takes from the fourth cumulant of a score of variance 1.</summary>
    private readonly double _sharedKurtosis;

    public ScoreShapes(GlmFit fit, RobustResiduals? robust, NullDraws draws)
    {
        _variances = draws.Model!.Covariances[0];
        _isContinuous = fit.Distribution.IsLinear;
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
            (_third, _fourth) = (shape.Cumulants[3], shape.Cumulants[4]);
        }
        _sharedKurtosis = 3 * _fourth.Sum() / Math.Pow(_variances.Sum(), 2);
    }

    /// <summary>The jumps of one residual of variance 1; none unless the outcome is continuous.</summary>
    public Jumps[] Residual { get; } = [];

    /// <summary>The subjects whose dosage is not near the usual one, each with its difference from it.</summary>
    public static (int Row, double Excess)[] CarriersOf(CompactColumn column)
    {
        if (column is SparseColumn listed)
            return [.. listed.Rows.Select((row, entry) => (row, Excess: listed.Excess(entry))).Where(IsCarrier)];
        var values = new double[column.Length];
        double usual = column.Mean > 1 ? 2 : 0;
        column.Read(0, values, missing: usual, shift: usual);
        return [.. values.Select((value, row) => (row, Excess: value)).Where(IsCarrier)];

        static bool IsCarrier((int Row, double Excess) subject) => Math.Abs(subject.Excess) >= DosageEdges[0];
    }

    public Jumps[] Of(CompactColumn column, (int Row, double Excess)[] carriers)
    {
        if (carriers.Length > MostShareOfCarriers * column.Length)
        {
            var x = new double[column.Length];
            column.Read(0, x, column.Mean, column.Mean);
            return WithCumulants(x.Index(), _sharedKurtosis);
        }
        return
        [
            .. carriers
                .GroupBy(carrier => Array.FindIndex(DosageEdges, edge => Math.Abs(carrier.Excess) < edge))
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
            return WithCumulants(carriers, sharedKurtosis: 0);
        double size = sign * Math.Sqrt(variance / carriers.Sum(carrier => _variances[carrier.Row]));
        return Classes([.. carriers.Select(carrier => _risks[carrier.Row]).Order()])
            .Select(alike => Jumps.Binomial(size, alike.Carriers, alike.Risk))
            .Where(jumps => jumps.Chance > float.Epsilon);
    }

    /// <summary>Poisson counts of jumps up and down by one size. A tail that is lighter than normal is not followed.</summary>
    private Jumps[] WithCumulants(IEnumerable<(int Row, double X)> subjects, double sharedKurtosis)
    {
        (double second, double third, double fourth) = (0, 0, 0);
        foreach ((int row, double x) in subjects)
        {
            second += x * x * _variances[row];
            third += x * x * x * _third[row];
            fourth += x * x * x * x * _fourth[row];
        }
        fourth -= sharedKurtosis * second * second;
        double size = Math.Max(Math.Sqrt(Math.Max(fourth, 0) / second), Math.Abs(third) / second);
        double expected = second / (size * size);
        if (!(expected < MostJumps))
            return [];
        double upwards = (1 + (third / (size * second))) / 2;
        (double Size, double Share)[] ways = [(size, upwards), (-size, 1 - upwards)];
        return [.. ways.Where(way => way.Share > 1e-6).Select(way => Jumps.Poisson(way.Size, way.Share * expected))];
    }
}
