using System.Runtime.InteropServices;

namespace Glmaspu.Genetics;

/// <summary>Collects a file's records, in any order, and splits those with several alternate alleles.</summary>
internal sealed class VariantIndexBuilder(string path, Chromosomes naming)
{
    private readonly List<Variant> _variants = [];
    private readonly TextPool _text = new();
    private readonly Dictionary<string, (int Number, Inheritance Inheritance)> _spellings = [];
    private readonly OrderedDictionary<string, int> _numbers = [];

    public int RecordCount { get; private set; }

    /// <summary>A list that doubles holds two and a half times its variants as it grows.</summary>
    public void Expect(int variants) => _variants.EnsureCapacity(variants);

    public void Add(Site site) =>
        Add(site.Chromosome, site.Position, site.Id, site.Reference, site.Alternates, site.Place);

    /// <summary>Adds a record. <paramref name="alternates"/> is separated by commas.</summary>
    public void Add(
        ReadOnlySpan<char> chromosome,
        uint position,
        ReadOnlySpan<char> id,
        ReadOnlySpan<char> reference,
        ReadOnlySpan<char> alternates,
        RecordPlace place
    )
    {
        int alleleCount = alternates.Count(',') + 2;
        if (alleleCount > byte.MaxValue)
            throw new GlmaspuException(
                $"'{path}': the variant at {chromosome}:{position} has {alleleCount} alleles, and more than 255 are not supported. Split or remove it."
            );
        string line = $"{(id is "." ? "" : id)}\t{reference}\t{alternates}";
        if (line.AsSpan().Count('\t') != 2 || line.Contains('\n') || chromosome.IsEmpty)
            throw Data.InputFile.Damaged(
                path,
                $"variant {RecordCount + 1} has no chromosome, or a tab or line break in its ID or alleles"
            );

        if (
            !_spellings
                .GetAlternateLookup<ReadOnlySpan<char>>()
                .TryGetValue(chromosome, out (int Number, Inheritance Inheritance) known)
        )
            known = Learn(chromosome.ToString());
        uint text = _text.Add(line);
        int allele = 0;
        foreach (Range alternate in alternates.Split(','))
        {
            // PLINK 1 puts the minor allele first, so a placeholder can be in either place.
            bool isPlaceholder = IsPlaceholder(alternates[alternate]) || IsPlaceholder(reference);
            _variants.Add(
                new Variant(
                    text,
                    place,
                    known.Number,
                    position,
                    (byte)++allele,
                    (byte)alleleCount,
                    known.Inheritance,
                    isPlaceholder
                )
            );
        }
        RecordCount++;
    }

    public VariantIndex Build()
    {
        string[] names = [.. _numbers.Keys.OrderBy(Chromosomes.Rank).ThenBy(name => name, StringComparer.Ordinal)];
        int[] ranks = new int[names.Length];
        for (int rank = 0; rank < names.Length; rank++)
            ranks[_numbers[names[rank]]] = rank;

        static int Compare(Variant a, Variant b) =>
            (a.Chromosome, a.Position, a.Place.Offset, a.Allele).CompareTo(
                (b.Chromosome, b.Position, b.Place.Offset, b.Allele)
            );
        Span<Variant> variants = CollectionsMarshal.AsSpan(_variants);
        bool sorted = true;
        for (int i = 0; i < variants.Length; i++)
        {
            variants[i] = variants[i] with { Chromosome = ranks[variants[i].Chromosome] };
            sorted &= i == 0 || Compare(variants[i - 1], variants[i]) < 0;
        }
        if (!sorted)
            variants.Sort(Compare);
        return new VariantIndex(_variants, _text, names, naming);
    }

    /// <summary>A deletion that overlaps from another record, or any allele that was not seen. Others, such as &lt;DEL&gt;, are variants.</summary>
    private static bool IsPlaceholder(ReadOnlySpan<char> allele) =>
        allele is "*" or "<*>" or "<NON_REF>" or "<X>" or "<*:DEL>";

    private (int, Inheritance) Learn(string spelling)
    {
        naming.RequireInRange(spelling, path);
        (string name, Inheritance inheritance) = naming.Identify(spelling);
        _numbers.TryAdd(name, _numbers.Count);
        return _spellings[spelling] = (_numbers[name], inheritance);
    }
}
