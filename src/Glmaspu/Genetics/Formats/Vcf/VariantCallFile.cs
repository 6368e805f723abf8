using Glmaspu.Data;

namespace Glmaspu.Genetics;

/// <summary>What VCF and BCF share: a header, records one after another, and perhaps an index of them.</summary>
internal abstract class VariantCallFile : GenotypeFile
{
    /// <summary>Some file systems keep times to two seconds.</summary>
    private static readonly TimeSpan ClockSlack = TimeSpan.FromSeconds(2);

    private readonly long _firstRecord;
    private TabixIndex? _index;

    /// <param name="bytes">The file.</param>
    /// <param name="options">How to read it.</param>
    /// <param name="readHeader">Reads the lines up to the first record.</param>
    protected VariantCallFile(ByteSource bytes, GenotypeOptions options, Func<RecordCursor, List<string>> readHeader)
        : base(bytes, options)
    {
        if (options.SampleFile is not null)
            throw new GlmaspuException(
                $"'{bytes.Path}' is a VCF or BCF file, which names its own samples. Leave the sample file out."
            );
        var cursor = new RecordCursor(bytes, 0);
        Header = new VcfHeader(bytes.Path, readHeader(cursor));
        (_firstRecord, HeaderLines) = (cursor.Offset, Header.Lines);
        LinesAbove = cursor.Lines;
    }

    public override SampleIds Samples => Header.Samples;

    public override IReadOnlyList<string> Paths => [Bytes.Path];

    protected VcfHeader Header { get; }

    protected override IEnumerable<string>? IndexedChromosomes => _index?.Contigs.Select(contig => contig.Name);

    private int LinesAbove { get; }

    /// <summary>The next record; null for a line that is not one.</summary>
    /// <param name="cursor">At its start.</param>
    /// <param name="line">Its line, if it is text and that is known; otherwise 0.</param>
    protected abstract Site? ReadSite(RecordCursor cursor, int line);

    /// <summary>Uses the index beside the file, unless it was made for other data.</summary>
    /// <param name="contigs">The contigs by number, if the index does not name them.</param>
    protected void OpenIndex(IReadOnlyDictionary<int, string> contigs)
    {
        string[] paths = [Bytes.Path + ".csi", Bytes.Path + ".tbi"];
        if (Bytes is not BgzfBytes || paths.Where(File.Exists).MaxBy(Modified) is not { } path)
            return;
        if (Modified(path) < Modified(Bytes.Path) - ClockSlack)
        {
            IgnoreIndex(path, "is older than the genotypes");
            return;
        }
        try
        {
            var index = new TabixIndex(path, contigs);
            _index = Spans(index) ? index : null;
        }
        catch (GlmaspuException)
        {
            // The index only saves time. If the fault is in the genotypes, reading them whole reports it.
        }
        if (_index is null)
            IgnoreIndex(path, "does not fit the genotypes");
    }

    protected override void ListVariants(VariantIndexBuilder variants)
    {
        for (var cursor = new RecordCursor(Bytes, _firstRecord); cursor.HasMore(); )
        {
            if (ReadSite(cursor, LinesAbove + cursor.Lines + 1) is { } site)
                variants.Add(site);
        }
    }

    protected override List<Site>? SitesByIndex(Region region)
    {
        TabixIndex.Contig contig = _index!.Contigs.First(each => each.Name == region.Chromosome);
        List<Site> sites = [];
        long previous = 0;
        for (var cursor = new RecordCursor(Bytes, StartOf(region, contig)); cursor.Offset < contig.End; )
        {
            if (!cursor.HasMore())
                return null;
            if (ReadSite(cursor, line: 0) is not { } site)
                continue;
            if (site.Chromosome != contig.Name || site.Position < previous)
                return null;
            if (site.Position > region.End)
                break;
            if (site.Position >= region.Start)
                sites.Add(site);
            previous = site.Position;
        }
        return sites;
    }

    protected override long? LastPositionByIndex(string chromosome)
    {
        TabixIndex.Contig contig = _index!.Contigs.First(each => each.Name == chromosome);
        long nearEnd = contig.OffsetsBefore(long.MaxValue).FirstOrDefault(contig.First);
        return SiteAt(nearEnd) is { } site
            ? SitesByIndex(new Region(chromosome, site.Position, long.MaxValue))?.LastOrDefault()?.Position
            : null;
    }

    /// <summary>Of the file itself, since a link has a time of its own.</summary>
    private static DateTime Modified(string path) =>
        (File.ResolveLinkTarget(path, returnFinalTarget: true) ?? new FileInfo(path)).LastWriteTimeUtc;

    /// <summary>The index only says where to look. A record before the region proves that none within it is passed over.</summary>
    private long StartOf(Region region, TabixIndex.Contig contig) =>
        contig
            .OffsetsBefore(region.Start)
            .FirstOrDefault(offset => SiteAt(offset)?.Position < region.Start, contig.First);

    private Site? SiteAt(long offset) => ReadSite(new RecordCursor(Bytes, offset), line: 0);

    /// <summary>Whether the contigs fill the file, one after another. An index has no checksum of its file, but almost any change moves their ends.</summary>
    private bool Spans(TabixIndex index)
    {
        // The end of one block and the start of the next are the same place, which a cursor gives one number.
        long Plain(long offset) => new RecordCursor(Bytes, offset).Offset;
        long end = _firstRecord;
        foreach (TabixIndex.Contig contig in index.Contigs.OrderBy(contig => contig.First))
        {
            if (Plain(contig.First) != Plain(end) || SiteAt(contig.First)?.Chromosome != contig.Name)
                return false;
            end = contig.End;
        }
        return index.Contigs.Count > 0 && !new RecordCursor(Bytes, end).HasMore();
    }
}
