using Glmaspu.Numerics;
using Glmaspu.Scores;
using MathNet.Numerics;

namespace Glmaspu.Tails;

/// <summary>Decides which subjects a normal law may stand in for. That depends on the depth, and on the precision wanted there.</summary>
internal sealed class Smoothness
{
    /// <summary>The share of the wanted relative error that each approximation may take.</summary>
    private const double ErrorShare = 1.0 / 3;
    private const double Slack = 1.5;

    /// <summary>A score that is worse than this is never smooth, however little it counts: Edgeworth's terms understate a heavy tail.</summary>
    private const double MostOwnError = 0.3;

    /// <summary>Scores are differences of single-precision sums, which need this much left by the covariates.</summary>
    private const double LeastUnexplained = 0.01;

    /// <summary>Where the covariates leave less of a rare or a common variable, its skewness is found from x̃ itself.</summary>
    private const double UsualUnexplainedRare = 0.9;
    private const double UsualUnexplainedCommon = 0.5;

    /// <summary>The most that ‖r*‖² may vary, as a share, for its law to be near normal: about 45 cases.</summary>
    private const double MostNormSpread = 0.15;

    private const int FewestInNormalTerm = 256;

    private readonly ScoreSpace _space;
    private readonly double[] _importance;

    /// <summary>By column: subjects who carry nothing, but whose x̃ is large because a covariate resembles the variable.</summary>
    private readonly Dictionary<int, int[]> _singledOut = [];

    public Smoothness(ScoreSpace space)
    {
        _space = space;
        Scores = [.. Enumerable.Range(0, space.Size).Select(RoughnessOf)];
        _importance = Importance(space);
    }

    public Roughness[] Scores { get; }

    /// <summary>False if the set must be drawn from all its subjects at any depth.</summary>
    public static bool Applies(ScoreSpace space) =>
        space.Moments.All(moments =>
            moments.Variance >= LeastUnexplained * Math.Min(moments.Powers.Second, moments.Powers.RawSecond)
        );

    /// <summary>The plan for tails of this size; null if only the kernel will do.</summary>
    /// <param name="logP">The log of the tail.</param>
    /// <param name="precision">The relative error wanted there.</param>
    /// <param name="tilted">Whether the draws will be tilted, which lets scores be bent.</param>
    /// <param name="least">A plan that the new one is at least as exact as. It is itself the answer if it will do.</param>
    public DrawPlan? Plan(double logP, double precision, bool tilted, DrawPlan? least)
    {
        if (_space.Shape.IsDrawnWhole)
            return least ?? new([.. Enumerable.Range(0, _space.Model.Subjects)], [], [], BendsEveryone: false);
        double z = DeviateFor(logP);
        double allowed = ErrorShare * precision;
        bool mayBend = tilted && _space.Shape.Cumulants.Length > LawShape.HighestOrder;
        int count = _space.Columns.Length;

        bool[] isRough = Rough(z, allowed);
        // Bending costs little, so it begins well before it is needed.
        bool[] isBetterBent = mayBend ? Rough(z, allowed / 4) : isRough;
        int[] rough =
        [
            .. Enumerable
                .Range(0, _space.Size)
                .Where(score => isRough[score] || (isBetterBent[score] && CanBend(score, z, allowed))),
        ];
        IEnumerable<int> unbendable = rough
            .Where(score => !mayBend || !CanBend(score, z, allowed))
            .Select(score => score % count);
        int[] smooth = [.. (least?.Smooth ?? Enumerable.Range(0, count)).Except(unbendable)];
        int[] bent = [.. smooth.Intersect(rough.Select(score => score % count).Concat(least?.Bent ?? []))];
        int[] subjects =
            smooth.Length == least?.Smooth.Length ? least.Exact : CarriersOf(Enumerable.Range(0, count).Except(smooth));

        int n = _space.Model.Subjects;
        bool restIsSkewed = RestError(subjects.Length, bent, z) > allowed;
        if (!RestCanBeNormal(n - subjects.Length, smooth.Length) || (restIsSkewed && !mayBend))
            return _space.Shape.IsPermutation ? null
                : least?.Exact.Length == n ? least
                : new([.. Enumerable.Range(0, n)], [], [], BendsEveryone: false);

        bool bendsEveryone =
            restIsSkewed || least?.BendsEveryone == true || bent.Any(column => !FactsOf(column).IsSparse);
        bool isSame =
            subjects == least?.Exact && bent.Length == least.Bent.Length && bendsEveryone == least.BendsEveryone;
        return isSame ? least : new(subjects, smooth, bent, bendsEveryone);
    }

    /// <summary>Whether a plan that was made for a guess holds at the depth that was found. Some slack spares a second run for little gain.</summary>
    public bool Holds(DrawPlan plan, double logP, double precision, bool tilted)
    {
        double z = DeviateFor(logP);
        double allowed = Slack * ErrorShare * precision;
        bool[] isRough = Rough(z, allowed);
        for (int score = 0; score < isRough.Length; score++)
        {
            int column = score % _space.Columns.Length;
            if (!isRough[score] || Array.BinarySearch(plan.Smooth, column) < 0)
                continue;
            bool isBent = plan.Bent.Contains(column) || (plan.BendsEveryone && !FactsOf(column).IsSparse);
            if (!tilted || !isBent || !CanBend(score, z / Slack, allowed))
                return false;
        }
        return plan.BendsEveryone || RestError(plan.Exact.Length, plan.Bent, z) <= allowed;
    }

    /// <summary>The subjects whose excess is not 0 in any of these columns, and any whom the law ties together, ascending.</summary>
    public int[] CarriersOf(IEnumerable<int> columns)
    {
        var carries = new bool[_space.Model.Subjects];
        foreach (int subject in _space.Law.Tied)
            carries[subject] = true;
        double[]? values = null;
        foreach (int index in columns)
        {
            foreach (int subject in _singledOut.GetValueOrDefault(index, []))
                carries[subject] = true;
            CompactColumn column = _space.Summary.Column(_space.Columns[index]);
            if (column is SparseColumn sparse)
            {
                foreach (int subject in sparse.Rows)
                    carries[subject] = true;
                continue;
            }
            values ??= new double[carries.Length];
            column.Read(0, values, column.Mean, FactsOf(index).Origin);
            for (int i = 0; i < values.Length; i++)
                carries[i] |= values[i] != 0;
        }
        var subjects = new int[carries.AsSpan().Count(true)];
        for (int k = 0, next = 0; k < subjects.Length; k++, next++)
            subjects[k] = next += carries.AsSpan(next).IndexOf(true);
        return subjects;
    }

    /// <summary>The most that each score's tail can be of a statistic's: an equal share of a maximum, or its share of a sum of sixth powers.</summary>
    private static double[] Importance(ScoreSpace space)
    {
        var importance = new double[space.Size];
        foreach (SparseLaneMatrix view in space.Views)
        {
            var variances = new double[view.Rows];
            foreach (SparseLaneMatrix.Entry entry in view.Entries)
                variances[entry.Row] += (double)entry.Value * entry.Value;
            double cubes = variances.Sum(variance => variance * variance * variance);
            foreach ((int row, int score, float weight) in view.Entries)
            {
                double ofVariable = Math.Max(1.0 / view.Rows, Math.Pow(variances[row], 3) / cubes);
                if (weight != 0)
                    importance[score] = Math.Max(importance[score], ofVariable * weight * weight / variances[row]);
            }
        }
        return importance;
    }

    /// <summary>How far out the largest of the scores must be, to have this tail.</summary>
    private double DeviateFor(double logP) => Constants.Sqrt2 * SpecialFunctions.ErfcInv(Math.Exp(logP) / _space.Size);

    private ColumnFacts FactsOf(int column) => _space.Summary.Facts[_space.Columns[column]];

    /// <summary>Lattices of different scores are out of step, so their errors add in squares.</summary>
    private double LatticeError(int score, double z) => Math.Sqrt(_importance[score]) * Scores[score].LatticeError(z);

    private bool CanBend(int score, double z, double allowed) =>
        Scores[score].CanBend(z) && LatticeError(score, z) <= allowed;

    /// <summary>The scores left over when the smoothest have used up the error allowed.</summary>
    private bool[] Rough(double z, double allowed)
    {
        double[] errors = [.. Scores.Select((score, s) => score.NormalError(z) + LatticeError(s, z))];
        int[] order = [.. Enumerable.Range(0, errors.Length)];
        Array.Sort([.. errors], order);

        var isRough = new bool[errors.Length];
        (double total, double skew, double spread) = (0, 0, 0);
        foreach (int score in order)
        {
            total += _importance[score] * errors[score];
            // Many slight skews add up to a shift of ΣU³, whose variance is at least 15 Σ Var³.
            skew += Scores[score].Skewness * Math.Sqrt(_importance[score]);
            spread += 15 * _importance[score];
            double shiftError = spread > 0 ? skew * skew / Math.Max(spread, 15) * z * z / 4 : 0;
            isRough[score] =
                errors[score] > Math.Max(MostOwnError, allowed) || !(total <= allowed) || shiftError > allowed;
        }
        return isRough;
    }

    /// <summary>
    /// Those who carry nothing make up for the carriers' excess. With a share f of carriers, their skewness in the burden is
    /// f^1.5 that of the sum of all residuals.
    /// </summary>
    private double RestError(int exact, int[] bent, double z)
    {
        long carriers = exact + bent.Sum(column => (long)FactsOf(column).Carriers);
        double carrierShare = Math.Min(1, (double)carriers / _space.Model.Subjects);
        double ofAll = _space.Model.Probes.Powers.Max(weights =>
            Math.Abs(weights.TotalThird) / Math.Pow(weights.TotalVariance, 1.5)
        );
        double share = carrierShare * (1 - carrierShare);
        return Math.Pow(share, 1.5) * ofAll * z * z * z / 6;
    }

    private bool RestCanBeNormal(int subjects, int smoothColumns)
    {
        int dimensions = smoothColumns + _space.Model.Probes.Dense.Length;
        if (subjects < Math.Max(FewestInNormalTerm, 4 * dimensions))
            return false;
        if (_space.Shape.IsPermutation)
            return 2 * subjects >= _space.Model.Subjects;
        return _space.Model.Probes.Powers.All(weights =>
            Math.Sqrt(weights.VarianceOfSquares) <= MostNormSpread * weights.TotalVariance
        );
    }

    private Roughness RoughnessOf(int score)
    {
        (int part, int column) = Math.DivRem(score, _space.Columns.Length);
        ScoreMoments moments = _space.Moments[score];
        PowerWeights weights = _space.Model.Probes.Powers[part];
        double usual = FactsOf(column).IsSparse ? UsualUnexplainedRare : UsualUnexplainedCommon;
        PowerSums powers = moments.Unexplained < usual ? AdjustedPowers(column, part) : moments.Powers;
        // A permutation of all subjects holds their sum fixed, so its intercept blurs nothing.
        double unblurred = _space.Shape.IsPermutation ? moments.Powers.Second : moments.Powers.RawSecond;
        double blur = FactsOf(column).CountsAlleles
            ? Math.Max(0, unblurred - moments.Variance)
            : double.PositiveInfinity;
        return Roughness.Of(moments.Variance * _space.Model.Probes.VarianceFactor, powers, blur, _space.Shape, weights);
    }

    private PowerSums AdjustedPowers(int column, int part)
    {
        var rows = new double[_space.Model.Rows];
        _space.Summary.Read(Combination.Of(_space.Columns[column], 1), part, adjusted: true, rows);
        double[] x = _space.Model.PartOf(rows, part);
        double large = 0.1 * x.Max(Math.Abs);
        _singledOut[column] =
        [
            .. Enumerable
                .Range(0, x.Length)
                .Where(i => Math.Abs(x[i]) >= large)
                .Union(_singledOut.GetValueOrDefault(column, [])),
        ];
        return _space.Model.Probes.Powers[part].Of(x, 0, 0);
    }
}
