using Glmaspu.Data;
using Glmaspu.Genetics;

namespace Glmaspu;

/// <summary>Who is related to whom, and how closely. A model that is fitted with it allows for relatives.</summary>
public sealed class Kinship
{
    private readonly string? _idColumn;

    private Kinship(RelatedSamples related, string? idColumn) => (Related, _idColumn) = (related, idColumn);

    /// <summary>The number of related pairs.</summary>
    public int PairCount => Related.Pairs.Length;

    internal RelatedSamples Related { get; }

    /// <summary>Reads KING's or PLINK 2's <c>.kin0</c>, another table of pairs, GCTA's <c>.grm.sp</c>, SAIGE's Matrix Market file, or a pedigree.</summary>
    /// <param name="path">The file. Its content tells the format.</param>
    /// <param name="options">Overrides for what is otherwise worked out from the file.</param>
    /// <exception cref="GlmaspuException">The file is missing, malformed or too dense, or its scale cannot be told.</exception>
    public static Kinship Read(string path, KinshipOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(path);
        options ??= new();
        return new(KinshipFile.Read(path, options), options.IdColumn);
    }

    /// <summary>The file, with its numbers of samples and pairs.</summary>
    public override string ToString() =>
        $"{Related.Samples.Source}: {Summary.Count(Related.Samples.Count, "sample")}, {Summary.Count(PairCount, "related pair")}";

    /// <summary>Twice the kinship of some subjects. Those that the file lacks have no relatives.</summary>
    internal (double[] Diagonal, RelatedPair[] Pairs) Among(Subjects subjects, ICollection<string> warnings)
    {
        var people = RepeatedSubjects.Of(subjects, _idColumn);
        SampleIds ids = SampleIds.Of(subjects.Data, _idColumn).Take(people.Distinct.Rows);
        int[] found = Related.Samples.Count == 0 ? [.. Enumerable.Repeat(-1, ids.Count)] : Match(ids, warnings);
        // A person can have several rows, and is then their own closest relative.
        var rowsOf = new List<int>?[Related.Samples.Count + ids.Count];
        int SampleOf(int person) => found[person] >= 0 ? found[person] : Related.Samples.Count + person;
        var diagonal = new double[subjects.Count];
        List<RelatedPair> pairs = [];
        foreach ((int row, int person) in people.PersonOf.Index())
        {
            diagonal[row] = found[person] >= 0 ? Related.Diagonal[found[person]] : 1;
            List<int> own = rowsOf[SampleOf(person)] ??= new(1);
            foreach (int earlier in own)
                Add(earlier, row, diagonal[row]);
            own.Add(row);
        }
        foreach ((int a, int b, double value) in Related.Pairs)
        {
            if (rowsOf[a] is not { } left || rowsOf[b] is not { } right)
                continue;
            foreach (int first in left)
            {
                foreach (int second in right)
                    Add(first, second, value);
            }
        }
        return (diagonal, [.. pairs]);

        void Add(int a, int b, double value) =>
            pairs.Add(
                pairs.Count < RelatedSamples.MostPairs
                    ? new(a, b, value)
                    : throw RelatedSamples.TooMany(Related.Samples.Source)
            );
    }

    private int[] Match(SampleIds ids, ICollection<string> warnings)
    {
        int[] found = SampleMatch.Find(ids, Related.Samples);
        string source = Related.Samples.Source;
        if (SampleMatch.NearMisses(ids, Related.Samples, found) is { } near)
            warnings.Add(near.Replace("Left out", "Taken to have no relatives", StringComparison.Ordinal));
        string[] absent = [.. ids.Individuals.Where((_, i) => found[i] < 0).OfType<string>()];
        if (Related.ListsEveryone && absent.Length > 0)
            warnings.Add(
                $"{source} lacks {Summary.Count(absent.Length, "subject")}, who were taken to have no relatives: {Spelling.Few(absent, 3)}."
            );
        return found;
    }
}
