using Glmaspu.Data;

namespace Glmaspu.Genetics;

/// <summary>Collects a file's entries, tells kinship from twice the kinship, and keeps each pair once.</summary>
internal sealed class KinshipEntries(string path)
{
    /// <summary>No kinship of two subjects is above this but by close inbreeding, and no diagonal of twice the kinship is far below.</summary>
    private const double LargestKinship = 0.65;
    private const double LargestValue = 4;

    /// <summary>Two copies of an entry may differ by their rounding.</summary>
    private const double Rounding = 1e-3;

    private readonly List<RelatedPair> _pairs = [];
    private readonly Dictionary<int, double> _diagonal = [];

    public static double ValueOf(RowReader row, int cell, string path) =>
        KinshipFile.TryNumber(row[cell], out double value) && value <= LargestValue
            ? value
            : throw new GlmaspuException($"'{path}', line {row.Line}: '{row[cell]}' is not a kinship. Correct it.");

    public void Add(int a, int b, double value)
    {
        if (a == b)
            _diagonal[a] = value;
        else if (_pairs.Count >= 2 * RelatedSamples.MostPairs)
            throw RelatedSamples.TooMany($"'{path}'");
        else if (value != 0)
            _pairs.Add(new(Math.Min(a, b), Math.Max(a, b), value));
    }

    /// <param name="samples">Whom the entries number.</param>
    /// <param name="given">The user's scale.</param>
    /// <param name="named">The scale that the format or the column's name implies.</param>
    /// <param name="least">Pairs with less than this, as twice the kinship, are unrelated.</param>
    public RelatedSamples Finish(SampleIds samples, KinshipScale? given, KinshipScale? named, double least)
    {
        double factor = (given ?? ScaleOf(named)) == KinshipScale.Kinship ? 2 : 1;
        double[] diagonal = [.. Enumerable.Repeat(1.0, samples.Count)];
        foreach ((int sample, double value) in _diagonal)
            diagonal[sample] = factor * value;
        _pairs.Sort((x, y) => x.A != y.A ? x.A.CompareTo(y.A) : x.B.CompareTo(y.B));
        List<RelatedPair> distinct = [];
        foreach (RelatedPair pair in _pairs)
        {
            if (distinct is not [.., var last] || (last.A, last.B) != (pair.A, pair.B))
                distinct.Add(pair);
            else if (Math.Abs(last.Value - pair.Value) > Rounding)
                throw new GlmaspuException(
                    $"'{path}' gives '{samples.Individuals[pair.A]}' and '{samples.Individuals[pair.B]}' two kinships, {Summary.Number(last.Value)} and {Summary.Number(pair.Value)}. Keep one."
                );
        }
        RelatedPair[] close =
        [
            .. distinct.Select(pair => pair with { Value = factor * pair.Value }).Where(pair => pair.Value >= least),
        ];
        return close.Length <= RelatedSamples.MostPairs
            ? new(samples, diagonal, close)
            : throw RelatedSamples.TooMany($"'{path}'");
    }

    private KinshipScale ScaleOf(KinshipScale? named)
    {
        const string Remedy =
            "Give --kinship-scale kinship if siblings have 0.25, or twice if they have 0.5 (KinshipOptions.Scale in C#).";
        if (_diagonal.Count > 0)
            return _diagonal.Values.Average() > LargestKinship ? KinshipScale.Twice : KinshipScale.Kinship;
        bool isTooLarge = _pairs.Exists(pair => pair.Value > LargestKinship);
        if (isTooLarge && named == KinshipScale.Kinship)
            throw new GlmaspuException($"'{path}' calls its values kinships, but some are far above 0.5. {Remedy}");
        return named
            ?? (
                isTooLarge || _pairs.Count == 0
                    ? KinshipScale.Twice
                    : throw new GlmaspuException($"'{path}' could hold kinships or twice the kinships. {Remedy}")
            );
    }
}
