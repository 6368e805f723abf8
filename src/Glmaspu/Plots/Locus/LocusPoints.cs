using System.Numerics.Tensors;
using Glmaspu.Data;
using Glmaspu.Genetics;
using Glmaspu.Numerics;
using Glmaspu.SetTests;
using Glmaspu.Tails;

namespace Glmaspu.Plots;

/// <summary>One variant of a locus plot.</summary>
/// <param name="Name">Its name in results.</param>
/// <param name="Locus">Its place and alleles.</param>
/// <param name="Log10P">Of its own score test.</param>
/// <param name="IsInSet">False in the flanks.</param>
internal sealed record LocusPoint(string Name, Locus Locus, double Log10P, bool IsInSet)
{
    /// <summary>With the lead variant; null if it is not known.</summary>
    public double? R2 { get; init; }
}

/// <summary>The variants of a tested set and of its flanks, each with its own p-value and its LD with the set's strongest.</summary>
/// <param name="Points">The lead variant first.</param>
/// <param name="Tested">Where the set lies.</param>
/// <param name="Shown">That and its flanks.</param>
/// <param name="IsCalibrated">Whether the small p-values are calibrated, and not from the normal law.</param>
internal sealed record LocusPoints(LocusPoint[] Points, Region Tested, Region Shown, bool IsCalibrated)
{
    private const long Flank = 100_000;

    /// <summary>Subjects × variants that the flanks may add, which takes about a second.</summary>
    private const long MostFlankCalls = 200_000_000;

    /// <summary>Within two standard deviations the normal law is good enough for a plot, even for rare variants.</summary>
    private const double LeastZCalibrated = 2;

    /// <summary>An error of 30% in a p-value is 0.1 on the chart.</summary>
    private const double Precision = 0.3;

    public static LocusPoints Of(TestResult result)
    {
        Locus[] loci = [.. result.Scores.Select(score => score.Locus!)];
        NamedSet? named = (result.Set as GenotypeSet)?.Named;
        var tested = new Region(
            loci[0].Chromosome,
            Math.Min(named?.Start is > 0 and long start ? start : long.MaxValue, loci.Min(locus => locus.Position)),
            Math.Max(named?.End is < long.MaxValue and long end ? end : 0, loci.Max(locus => locus.Position))
        );
        try
        {
            return WithGenotypes(result, tested);
        }
        catch (ObjectDisposedException)
        {
            // The scores outlive the genotypes.
            LocusPoint[] points = [.. result.Scores.Select(score => PointOf(score, null, isInSet: true))];
            return new([.. points.OrderBy(point => point.Log10P)], tested, tested, IsCalibrated: false);
        }
    }

    private static LocusPoints WithGenotypes(TestResult result, Region tested)
    {
        TestedVariants? own = ((IHasVariants)result).Variants;
        bool isCalibrated = own is { HasEffects: true };
        (TestResult? flanks, Region shown) = isCalibrated ? Flanks(result, tested) : (null, tested);
        List<(LocusPoint Point, IColumnSource Source)> points = [.. PointsOf(result, isCalibrated, isInSet: true)];
        points = [.. points.OrderBy(each => each.Point.Log10P)];
        if (flanks is not null)
            points.AddRange(PointsOf(flanks, isCalibrated, isInSet: false));

        // An interaction's columns are products, so its LD comes from the set itself.
        if (own is null && result.Set is GenotypeSet set)
        {
            IColumnSource variants = set.Open(set.Cover(result.Model.Subjects));
            points = points.ConvertAll(each => (each.Point, variants));
        }
        return new(WithLd(points, result.N, result.Context.StandIn), tested, shown, isCalibrated);
    }

    private static IEnumerable<(LocusPoint, IColumnSource)> PointsOf(TestResult result, bool isCalibrated, bool isInSet)
    {
        Dictionary<string, Tail> tails = [];
        if (isCalibrated && ((IHasVariants)result).Variants is { } all)
        {
            HashSet<string> large =
            [
                .. result.Scores.Where(score => Math.Abs(score.Z) > LeastZCalibrated).Select(score => score.Name),
            ];
            TestedVariants few = all with
            {
                Columns = Array.FindAll(all.Columns, column => large.Contains(all.Source.Names[column])),
            };
            tails = few
                .Columns.Select(column => all.Source.Names[column])
                .Zip(few.SingleTails(Precision))
                .ToDictionary();
        }
        return result.Scores.Select(score =>
            (
                PointOf(score, tails.TryGetValue(score.Name, out Tail tail) ? tail.LogP : null, isInSet),
                (IColumnSource)result.Finding.Set.Source
            )
        );
    }

    private static LocusPoint PointOf(VariableScore score, double? logP, bool isInSet) =>
        new(
            score.Name,
            score.Locus!,
            (logP ?? LogProbability.TwoSidedNormalTail(score.Z)) / LogProbability.Ln10,
            isInSet
        );

    /// <summary>The variants on both sides, under the same model and filters. In a large study the flanks are narrower.</summary>
    private static (TestResult? Flanks, Region Shown) Flanks(TestResult result, Region tested)
    {
        if (result.Set is not GenotypeSet set)
            return (null, tested);
        for (long flank = Flank; flank >= Flank / 100; flank /= 4)
        {
            Region shown = tested with { Start = Math.Max(1, tested.Start - flank), End = tested.End + flank };
            var sides = new NamedSet(
                "flanks",
                [],
                [shown with { End = tested.Start - 1 }, shown with { Start = tested.End + 1 }]
            );
            if ((long)set.Genotypes.CountVariants(sides) * result.N > MostFlankCalls)
                continue;
            try
            {
                var scoresOnly = new TestOptions
                {
                    Draws = 100,
                    Seed = result.Seed,
                    Threads = result.Options.Threads,
                };
                return (result.Context.Model.Test(set.Genotypes.Select(sides), "burden", scoresOnly), shown);
            }
            catch (GlmaspuException)
            {
                // No variant there can be tested.
                return (null, shown);
            }
        }
        return (null, tested);
    }

    private static LocusPoint[] WithLd(
        List<(LocusPoint Point, IColumnSource Source)> points,
        int subjects,
        StandInStudy? standIn
    )
    {
        subjects = standIn?.Model.Subjects ?? subjects;

        static (long, string, string) Key(Locus locus) => (locus.Position, locus.CountedAllele, locus.OtherAllele);
        Dictionary<IColumnSource, ILookup<(long, string, string), int>> columns = points
            .Select(each => each.Source)
            .Distinct()
            .ToDictionary(
                source => source,
                source => Enumerable.Range(0, source.Names.Count).ToLookup(column => Key(source.LocusOf(column)!))
            );

        // Centred and of length 1, with the mean for a missing call.
        bool TryRead((LocusPoint Point, IColumnSource Source) each, double[] x)
        {
            if (columns[each.Source][Key(each.Point.Locus)].FirstOrDefault(-1) is not (>= 0 and int column))
                return false;
            each.Source.Read(column, x);
            if (standIn is null)
                TensorPrimitives.Subtract(x, MissingValues.Fill(x), x);
            else
                standIn.Whiten(x);
            TensorPrimitives.Divide(x, TensorPrimitives.Norm<double>(x), x);
            return double.IsFinite(x[0]);
        }

        (double[] lead, double[] other) = (new double[subjects], new double[subjects]);
        bool hasLead = TryRead(points[0], lead);
        return
        [
            .. points.Select(each =>
                hasLead && TryRead(each, other)
                    ? each.Point with
                    {
                        R2 = Math.Pow(TensorPrimitives.Dot<double>(lead, other), 2),
                    }
                    : each.Point
            ),
        ];
    }
}
