using Glmaspu.Data;

namespace Glmaspu.Genetics;

/// <summary>Works out kinships from each person's parents.</summary>
internal sealed class Pedigree
{
    /// <summary>Twice the kinship of sixth-degree relatives. Keeping more distant ones would fill a deep pedigree's matrix.</summary>
    private const double LeastKept = 1.0 / 64;

    private static readonly string[] FatherNames = ["pat", "father", "fatherid", "dadid", "sire", "paternalid"];
    private static readonly string[] MotherNames = ["mat", "mother", "motherid", "momid", "dam", "maternalid"];

    private readonly string _path;
    private readonly List<(string? Family, string Id)> _people = [];
    private readonly Dictionary<(string? Family, string Id), int> _places = [];

    /// <summary>Each person's parents; −1 where unknown.</summary>
    private readonly List<int[]> _parents = [];

    private Pedigree(string path) => _path = path;

    public static (int Father, int Mother) ParentColumns(string[] header) =>
        (ListFile.ColumnNamed(header, FatherNames), ListFile.ColumnNamed(header, MotherNames));

    /// <summary>Whether a cell names nobody.</summary>
    public static bool IsUnknown(ReadOnlySpan<char> parent) => parent is "0" or "-9" || Cell.IsMissing(parent);

    /// <summary>By its header, or as PLINK's layout by its name or its column of sexes.</summary>
    public static bool Reads(string[] first, InputFile file) =>
        ParentColumns(first) is (>= 0, >= 0)
        || (first.Length >= 4 && file.Extension is ".fam" or ".ped")
        || first is [_, _, _, _, "0" or "1" or "2", _];

    public static RelatedSamples Read(InputFile file)
    {
        var pedigree = new Pedigree(file.Path);
        pedigree.Load(file);
        (double[] diagonal, RelatedPair[] pairs) = pedigree.Relate();
        List<(string? Family, string Id)> people = pedigree._people;
        var samples = new SampleIds(
            $"'{file.Path}'",
            [.. people.Select(person => person.Id)],
            people.TrueForAll(person => person.Family is null) ? null : [.. people.Select(person => person.Family)]
        );
        return new(samples, diagonal, pairs) { ListsEveryone = true };
    }

    private void Load(InputFile file)
    {
        string[] header = KinshipFile.FirstRow(file);
        bool hasHeader = ParentColumns(header) is (>= 0, >= 0);
        (int father, int mother) = hasHeader ? ParentColumns(header) : (2, 3);
        int family = hasHeader ? ListFile.ColumnNamed(header, "fid", "famid", "family", "familyid", "ped") : 0;
        int id = hasHeader ? SampleIds.ColumnOfIds(header) : 1;
        if (id < 0)
            throw new GlmaspuException($"The pedigree '{_path}' has no column of IDs. Name one 'IID' or 'id'.");
        int width = new[] { family, id, father, mother }.Max() + 1;
        List<string[]> named = [];
        foreach (RowReader row in KinshipFile.Rows(file).Skip(hasHeader ? 1 : 0))
        {
            KinshipFile.RequireCells(row, width, _path);
            (string? Family, string Id) key = (family < 0 ? null : Cell.Compose(row[family]), Cell.Compose(row[id]));
            if (PlaceOf(key) < named.Count)
                throw new GlmaspuException($"'{_path}', line {row.Line}: '{key.Id}' is listed twice. Keep one line.");
            named.Add([Cell.Compose(row[father]), Cell.Compose(row[mother])]);
        }
        ILookup<string, int> byId = Enumerable.Range(0, named.Count).ToLookup(person => _people[person].Id);
        bool areUnique = byId.Count == named.Count;
        bool isFiller = _people.TrueForAll(person => person.Family == person.Id);
        foreach ((int child, string[] parents) in named.Index())
        {
            // Where IDs are unique, a parent may be listed under another family. One who is not listed is a founder.
            _parents[child] = Array.ConvertAll(parents, parent => IsUnknown(parent) ? -1
                : areUnique && byId.Contains(parent) ? byId[parent].First()
                : PlaceOf((isFiller ? parent : _people[child].Family, parent)));
        }
    }

    private int PlaceOf((string? Family, string Id) person)
    {
        if (_places.TryAdd(person, _people.Count))
        {
            _people.Add(person);
            _parents.Add([-1, -1]);
        }
        return _places[person];
    }

    /// <summary>A child is related to anyone before it by the mean of how its parents are (Emik and Terrill 1949).</summary>
    private (double[] Diagonal, RelatedPair[] Pairs) Relate()
    {
        var diagonal = new double[_people.Count];
        List<(int Other, double Value)>[] relatives = [.. _people.Select(_ => new List<(int, double)>())];
        List<RelatedPair> pairs = [];
        foreach (int child in ParentsFirst())
        {
            Dictionary<int, double> own = [];
            double ofParents = 0;
            foreach (int parent in _parents[child].Where(parent => parent >= 0))
            {
                foreach ((int other, double value) in relatives[parent].Append((parent, diagonal[parent])))
                {
                    own[other] = own.GetValueOrDefault(other) + (value / 2);
                    ofParents = parent == _parents[child][0] && other == _parents[child][1] ? value : ofParents;
                }
            }
            diagonal[child] = 1 + (ofParents / 2);
            foreach ((int other, double value) in own.Where(pair => pair.Value >= LeastKept))
            {
                relatives[child].Add((other, value));
                relatives[other].Add((child, value));
                pairs.Add(new(other, child, value));
            }
            if (pairs.Count > RelatedSamples.MostPairs)
                throw RelatedSamples.TooMany($"'{_path}'");
        }
        return (diagonal, [.. pairs]);
    }

    private List<int> ParentsFirst()
    {
        int[] waiting = [.. _parents.Select(parents => parents.Count(parent => parent >= 0))];
        ILookup<int, int> children = _parents
            .SelectMany((parents, child) => parents.Select(parent => (parent, child)))
            .ToLookup(pair => pair.parent, pair => pair.child);
        List<int> order = [.. Enumerable.Range(0, waiting.Length).Where(person => waiting[person] == 0)];
        for (int next = 0; next < order.Count; next++)
            order.AddRange(children[order[next]].Where(child => --waiting[child] == 0));
        return order.Count == waiting.Length
            ? order
            : throw new GlmaspuException(
                $"In the pedigree '{_path}', someone is their own ancestor. Check the parents of {Spelling.Few(_people.Where((_, person) => waiting[person] > 0).Select(person => person.Id))}."
            );
    }
}
