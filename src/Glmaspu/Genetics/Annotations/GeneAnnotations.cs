using Glmaspu.Data;

namespace Glmaspu.Genetics;

/// <summary>What a variant does to a gene.</summary>
/// <param name="Variant">The variant's name.</param>
/// <param name="Label">Such as <c>missense_variant</c>.</param>
/// <param name="IsOfReference">Whether it describes the allele that the genotypes call the reference.</param>
internal readonly record struct Annotation(string Variant, string Label, bool IsOfReference);

/// <summary>One annotation for each gene and variant of the genotypes: the most severe, if there are several transcripts.</summary>
internal sealed class GeneAnnotations
{
    private readonly OrderedDictionary<string, Gene> _genes = [];
    private readonly ILookup<string, Gene> _byName;
    private readonly Dictionary<string, string> _labels = new(StringComparer.OrdinalIgnoreCase);
    private readonly string _path;

    public GeneAnnotations(string path, Genotypes genotypes)
    {
        _path = path;
        var finder = new VariantFinder(genotypes);
        NoteFile.Read(path, field: null, note => Add(note, finder));
        if (_genes.Count == 0)
            throw new GlmaspuException(
                finder.Absent == 0
                    ? $"'{path}' gives no variant both a gene and an annotation. Check that it is the file you mean."
                    : $"No variant of '{path}' ({Spelling.Few(finder.FirstAbsent)}) is in the genotypes. Use the same IDs, or the same genome build."
            );
        _byName = _genes
            .Values.SelectMany(gene => gene.Names.Select(name => (name, gene)))
            .ToLookup(pair => pair.name, pair => pair.gene, StringComparer.OrdinalIgnoreCase);

        int annotated = _genes.Values.SelectMany(gene => gene.Variants.Keys).Distinct().Count();
        string absent =
            finder.Absent == 0
                ? "Every annotation matched a variant."
                : $"{Summary.Count(finder.Absent, "annotation")} matched no variant, such as {Spelling.Few(finder.FirstAbsent)}.";
        Note = FormattableString.Invariant(
            $"{annotated:N0} variants have an annotation, and {genotypes.VariantCount - annotated:N0} have none. {absent}"
        );
        List<string> warnings = [];
        if (finder.Absent > annotated)
            warnings.Add(
                $"Most variants of '{path}' are not in the genotypes. Unless it covers more than they do, check the IDs and the genome build."
            );
        if (finder.Unclear > 0)
            warnings.Add(
                $"{Summary.Count(finder.Unclear, "annotation")} in '{path}' could not be tied to one allele and went unused, the first on line {finder.FirstUnclearLine}. Split multi-allelic records before annotating, and name variants as chr:pos:ref:alt."
            );
        Warnings = warnings;
    }

    /// <summary>The variants with no annotation, and the annotations with no variant.</summary>
    public string Note { get; }

    public IReadOnlyList<string> Warnings { get; }

    public IEnumerable<string> Labels => _labels.Values;

    /// <summary>Everything that decides the masks, for telling whether two scans had the same.</summary>
    public IEnumerable<string> Identity =>
        _genes.Values.SelectMany(gene =>
            gene.Variants.Select(pair => $"{pair.Key} {pair.Value.Label} {(pair.Value.IsOfReference ? "ref" : "alt")}")
                .Concat(gene.Names)
        );

    /// <summary>Each gene as the set of its annotated variants, named by its symbol unless another gene has that too.</summary>
    public SetCollection AsSets() =>
        new(
            _genes.Values.Select(gene =>
            {
                string name = gene.Symbol is string symbol && _byName[symbol].Count() == 1 ? symbol : gene.Id;
                return new NamedSet(name, gene.Variants.Values.Select(annotation => annotation.Variant))
                {
                    Aliases = name == gene.Id ? [] : [gene.Id],
                    Chromosome = gene.Place?.Chromosome,
                    Start = gene.Place?.Start,
                    End = gene.Place?.End,
                };
            }),
            [],
            origin: new("gene", null)
        );

    /// <summary>Whether the set is, or lists, a gene that has annotations.</summary>
    public bool Covers(NamedSet set) => GenesOf(set).Length > 0;

    /// <summary>Each variant's most severe annotation in the set's genes, by its key. A gene never borrows its neighbour's.</summary>
    public IReadOnlyDictionary<string, Annotation> Within(NamedSet set)
    {
        Gene[] genes = GenesOf(set);
        if (genes is [var only])
            return only.Variants;
        return genes
            .SelectMany(gene => gene.Variants)
            .GroupBy(pair => pair.Key, pair => pair.Value)
            .ToDictionary(same => same.Key, same => same.MinBy(annotation => Consequences.Rank(annotation.Label)));
    }

    private Gene[] GenesOf(NamedSet set)
    {
        // A region or a chromosome is of no gene in particular.
        if (set is { Regions: not null, Members.Count: 0 })
            return [.. _genes.Values.Where(gene => set.Regions.Any(gene.MayOverlap))];
        IEnumerable<string> names = [set.Name, .. set.Aliases, .. set.Regions is null ? [] : set.Members];
        return [.. names.SelectMany(Named).Distinct()];
    }

    private IEnumerable<Gene> Named(string name) =>
        _genes.TryGetValue(name, out Gene? exact) ? [exact] : _byName[Gene.Unversioned(name)];

    private void Add(VariantNote note, VariantFinder finder)
    {
        if (note is not { Gene: string id, Label: string text })
            return;
        string label = Consequences.MostSevere(text);
        foreach ((VariantIdentity variant, bool isReference) in finder.Find(note))
        {
            if (!_genes.TryGetValue(id, out Gene? gene))
                _genes[id] = gene = new(id, note.Symbol, variant);
            gene.Extend(variant);
            if (gene.Variants.TryGetValue(variant.Key, out Annotation earlier))
            {
                bool canRank = note.IsPredicted || (Consequences.IsKnown(label) && Consequences.IsKnown(earlier.Label));
                if (!canRank && !label.Equals(earlier.Label, StringComparison.OrdinalIgnoreCase))
                    throw NoteFile.Fault(
                        _path,
                        note.Line,
                        $"'{note.Name}' is '{label}' in '{id}', and was '{earlier.Label}' before. Keep one."
                    );
                if (Consequences.Rank(label) >= Consequences.Rank(earlier.Label))
                    continue;
            }
            _labels.TryAdd(label, label);
            gene.Variants[variant.Key] = new(variant.Name, _labels[label], isReference);
        }
    }

    private sealed class Gene(string id, string? symbol, VariantIdentity first)
    {
        public string Id { get; } = id;

        public string? Symbol { get; } = symbol;

        public IEnumerable<string> Names =>
            new[] { Id, Unversioned(Id), Symbol }.OfType<string>().Distinct(StringComparer.OrdinalIgnoreCase);

        public OrderedDictionary<string, Annotation> Variants { get; } = [];

        /// <summary>From its first variant to its last; null if they lie on several chromosomes.</summary>
        public Region? Place { get; private set; } = new Region(first.Chromosome, first.Position, first.Position);

        /// <summary>Ensembl's ID without the version that some files add, as in ENSG00000084674.15.</summary>
        public static string Unversioned(string name) =>
            name.StartsWith("ENS", StringComparison.Ordinal) ? name.Split('.')[0] : name;

        public void Extend(VariantIdentity variant) =>
            Place =
                Place is { } place && place.Chromosome == variant.Chromosome
                    ? new(
                        place.Chromosome,
                        Math.Min(place.Start, variant.Position),
                        Math.Max(place.End, variant.Position)
                    )
                    : null;

        /// <summary>By position alone, since a variant's name settles its chromosome.</summary>
        public bool MayOverlap(Region region) =>
            Place is not { } place || (place.Start <= region.End && region.Start <= place.End);
    }
}
