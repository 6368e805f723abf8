using System.Globalization;
using System.Text;
using Glmaspu.Data;

namespace Glmaspu.Genetics;

/// <summary>A file's variants in order of chromosome and position, found by region or by ID.</summary>
internal sealed class VariantIndex
{
    private readonly List<Variant> _variants;
    private readonly TextPool _text;
    private readonly Chromosomes _naming;
    private readonly Dictionary<string, int> _chromosomeNumbers;

    /// <summary>A hash of the ID above the variant's number, sorted: eight bytes a variant, where a dictionary takes eighty.</summary>
    private readonly Lazy<List<long>> _byId;

    public VariantIndex(List<Variant> variants, TextPool text, string[] chromosomes, Chromosomes naming)
    {
        (_variants, _text, ChromosomeNames, _naming) = (variants, text, chromosomes, naming);
        _chromosomeNumbers = chromosomes.Index().ToDictionary(pair => pair.Item, pair => pair.Index);
        _byId = new(HashIds);
    }

    public int Count => _variants.Count;

    public IReadOnlyList<string> ChromosomeNames { get; }

    public Variant this[int variant] => _variants[variant];

    /// <summary>Runs of variants in rising order, with those that overlap or touch made one.</summary>
    public static List<(int First, int End)> Joined(IEnumerable<(int First, int End)> runs)
    {
        List<(int First, int End)> joined = [];
        foreach ((int first, int end) in runs.Order())
        {
            if (joined.Count > 0 && first <= joined[^1].End)
                joined[^1] = (joined[^1].First, Math.Max(end, joined[^1].End));
            else
                joined.Add((first, end));
        }
        return joined;
    }

    /// <summary>The list of some regions alone.</summary>
    public VariantIndex Part(IEnumerable<Region> regions) =>
        new(
            [.. Joined(regions.Select(Within)).SelectMany(run => _variants[run.First..run.End])],
            _text,
            [.. ChromosomeNames],
            _naming
        );

    public IEnumerable<(string Chromosome, long Position)> LastPositions() =>
        ChromosomeNames.Select((name, number) => (name, (long)this[FirstAbove(number, long.MaxValue) - 1].Position));

    /// <summary>The variants from First up to, but not including, End.</summary>
    public (int First, int End) Within(Region region) =>
        NumberOf(region.Chromosome) is >= 0 and int chromosome
            ? (FirstAbove(chromosome, region.Start - 1), FirstAbove(chromosome, region.End))
            : (0, 0);

    public List<int> WithId(string id) => WithId(Encoding.UTF8.GetBytes(id), int.MaxValue);

    /// <summary>The variants with a name as their ID, or else those at the place that it spells.</summary>
    public List<int> Named(string text)
    {
        List<int> found = WithId(text);
        if (found.Count > 0 || VariantName.Parse(text) is not { Chromosome: not null } name)
            return found;
        (int first, int end) = Within(new Region(name.Chromosome, name.Position, name.Position));
        return
        [
            .. Enumerable.Range(first, end - first).Where(variant => name.Fit(IdentityOf(variant)) != NameFit.None),
        ];
    }

    /// <param name="variant">The variant.</param>
    /// <param name="name">What results call it, if not <see cref="NameOf"/>.</param>
    public VariantIdentity IdentityOf(int variant, string? name = null)
    {
        Variant at = this[variant];
        string id = Encoding.UTF8.GetString(IdOf(variant));
        string[] ids = id.Contains(';') ? [id, .. id.Split(';')] : [id];
        (string reference, string alternate) = TrimmedAllelesOf(variant);
        bool hasMirror = Neighbors(variant).Any(other => TrimmedAllelesOf(other) == (alternate, reference));
        return new VariantIdentity(
            name ?? NameOf(variant),
            id.Length > 0 ? ids : [],
            ChromosomeNames[at.Chromosome],
            at.Position,
            (reference, alternate),
            hasMirror,
            _naming.Autosomes
        )
        {
            NeighborIds = [.. Neighbors(variant).SelectMany(other => Encoding.UTF8.GetString(IdOf(other)).Split(';'))],
        };
    }

    /// <summary>The other variants at a variant's position.</summary>
    public IEnumerable<int> Neighbors(int variant)
    {
        Variant at = this[variant];
        bool IsHere(int other) => this[other].Position == at.Position && this[other].Chromosome == at.Chromosome;
        for (int earlier = variant - 1; earlier >= 0 && IsHere(earlier); earlier--)
            yield return earlier;
        for (int later = variant + 1; later < Count && IsHere(later); later++)
            yield return later;
    }

    /// <summary>The ID if no other variant has it; otherwise <c>chr:pos:ref:alt</c>, numbered if even that repeats.</summary>
    public string NameOf(int variant)
    {
        ReadOnlySpan<byte> id = IdOf(variant);
        if (WithId(id, limit: 2).Count == 1)
            return Encoding.UTF8.GetString(id);
        Variant at = this[variant];
        (string reference, string alternate) = AllelesOf(variant);
        string name = Description(variant);
        int copy = WithId(Encoding.UTF8.GetBytes(name), limit: 2).Count == 1 ? 2 : 1;
        for (int earlier = FirstAbove(at.Chromosome, at.Position - 1L); earlier < variant; earlier++)
            copy += AllelesOf(earlier) == (reference, alternate) && WithId(IdOf(earlier), limit: 2).Count != 1 ? 1 : 0;
        return copy == 1 ? name : $"{name}#{copy}";
    }

    /// <summary>The variant as <c>chr:pos:ref:alt</c>.</summary>
    public string Description(int variant)
    {
        Variant at = this[variant];
        (string reference, string alternate) = AllelesOf(variant);
        return string.Create(
            CultureInfo.InvariantCulture,
            $"{ChromosomeNames[at.Chromosome]}:{at.Position}:{reference}:{alternate}"
        );
    }

    /// <summary>The variant's place, with its alternate allele as the counted one, or else its record's reference.</summary>
    public Locus LocusOf(int variant, bool countsReference = false)
    {
        Variant at = this[variant];
        string[] alleles = RecordAlleles(variant);
        int counted = countsReference ? 0 : at.Allele;
        return new Locus(
            ChromosomeNames[at.Chromosome],
            at.Position,
            alleles[counted],
            alleles.Length == 2
                ? alleles[1 - counted]
                : string.Join(',', alleles.Where((_, allele) => allele != counted))
        );
    }

    public (string Reference, string Alternate) AllelesOf(int variant)
    {
        string[] alleles = RecordAlleles(variant);
        return (alleles[0], alleles[this[variant].Allele]);
    }

    public (string Reference, string Alternate) TrimmedAllelesOf(int variant)
    {
        (string reference, string alternate) = AllelesOf(variant);
        return VariantName.Trimmed(reference, alternate);
    }

    private static long Hash(ReadOnlySpan<byte> id)
    {
        var hash = new HashCode();
        hash.AddBytes(id);
        return (long)hash.ToHashCode() << 32;
    }

    private List<long> HashIds()
    {
        var keys = new List<long>(Count);
        for (int variant = 0; variant < Count; variant++)
        {
            ReadOnlySpan<byte> id = IdOf(variant);
            if (id.IsEmpty)
                continue;
            keys.Add(Hash(id) | (uint)variant);
            if (!id.Contains((byte)';'))
                continue;
            foreach (Range part in id.Split((byte)';'))
                keys.Add(Hash(id[part]) | (uint)variant);
        }
        keys.Sort();
        return keys;
    }

    private bool HasId(int variant, ReadOnlySpan<byte> wanted)
    {
        ReadOnlySpan<byte> id = IdOf(variant);
        foreach (Range part in id.Split((byte)';'))
        {
            if (id[part].SequenceEqual(wanted))
                return true;
        }
        return id.SequenceEqual(wanted);
    }

    private int NumberOf(string chromosome) =>
        _chromosomeNumbers.GetValueOrDefault(_naming.Identify(chromosome).Name, -1);

    private ReadOnlySpan<byte> IdOf(int variant)
    {
        ReadOnlySpan<byte> line = _text[this[variant].Text];
        return line[..line.IndexOf((byte)'\t')];
    }

    private string[] RecordAlleles(int variant)
    {
        string[] fields = Encoding.UTF8.GetString(_text[this[variant].Text]).ToUpperInvariant().Split('\t');
        return [fields[1], .. fields[2].Split(',')];
    }

    private List<int> WithId(ReadOnlySpan<byte> id, int limit)
    {
        List<int> found = [];
        if (id.IsEmpty)
            return found;
        List<long> keys = _byId.Value;
        long hash = Hash(id);
        int start = keys.BinarySearch(hash);
        for (
            int at = start < 0 ? ~start : start;
            at < keys.Count && keys[at] >> 32 == hash >> 32 && found.Count < limit;
            at++
        )
        {
            if (HasId((int)keys[at], id) && (found.Count == 0 || found[^1] != (int)keys[at]))
                found.Add((int)keys[at]);
        }
        return found;
    }

    private int FirstAbove(int chromosome, long position)
    {
        int low = 0,
            high = Count;
        while (low < high)
        {
            int middle = low + (high - low) / 2;
            Variant at = this[middle];
            (low, high) =
                at.Chromosome < chromosome || (at.Chromosome == chromosome && at.Position <= position)
                    ? (middle + 1, high)
                    : (low, middle);
        }
        return low;
    }
}
