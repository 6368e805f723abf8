using Glmaspu.Data;

namespace Glmaspu.Genetics;

/// <summary>Reads the genes of a GTF or GFF3 file, a line at a time, since it has millions that are not genes.</summary>
internal static class GeneAnnotation
{
    private const int FieldCount = 9;

    /// <summary>Whether the first line of data has GFF's nine fields, with a strand in the seventh.</summary>
    public static bool IsOne(InputFile file)
    {
        if (file.Extension is ".gtf" or ".gff" or ".gff3")
            return true;
        if (Workbook.IsWorkbook(file))
            return false;
        using TextReader text = file.OpenText();
        return Lines(text).FirstOrDefault(line => !IsRemark(line))?.Split('\t')
                is [_, _, _, var start, var end, _, "+" or "-" or "." or "?", _, _]
            && GeneFile.Position(start) is not null
            && GeneFile.Position(end) is not null;
    }

    public static SetCollection Read(InputFile file, int window)
    {
        using TextReader text = file.OpenText();
        List<string> header = [];
        List<GenePart> genes = [];

        // UCSC's and StringTie's GTF files have no lines for genes. A gene then spans its transcripts and exons.
        OrderedDictionary<(string Id, string Chromosome), GenePart> spans = [];
        foreach (
            (int index, string line) in Lines(text)
                .TakeWhile(line => !line.StartsWith("##FASTA", StringComparison.Ordinal))
                .Index()
        )
        {
            if (IsRemark(line))
            {
                if (genes.Count + spans.Count == 0)
                    header.Add(line);
                continue;
            }
            string[] fields = line.Split('\t', FieldCount);
            if (fields.Length < FieldCount)
                throw new GlmaspuException(
                    $"'{file.Path}', line {index + 1}: GTF and GFF3 have {FieldCount} fields separated by tabs, but this line has {fields.Length}."
                );
            bool isGene = fields[2].Trim() is "gene" or "pseudogene" or [.., '_', 'g', 'e', 'n', 'e'];
            if (isGene)
                genes.Add(Parse(fields, isGene, file.Path, index + 1)!);
            else if (genes.Count == 0 && Parse(fields, isGene, file.Path, index + 1) is { } part)
                Extend(spans, part);
        }
        if (genes.Count + spans.Count == 0)
            throw new GlmaspuException(
                $"'{file.Path}' has no gene, and no feature with a gene_id. Check that it annotates genes."
            );
        return GenePart.Collect(genes.Count > 0 ? genes : [.. spans.Values], window, file.Path, header, []);
    }

    /// <summary>The exons that overlap a region, by the ID that <see cref="Read"/> gives their gene.</summary>
    public static ILookup<string, Region> Exons(InputFile file, Region region)
    {
        using TextReader text = file.OpenText();
        List<(string? Owner, Region Place)> exons = [];
        Dictionary<string, string?> owners = [];
        foreach (string[] fields in Lines(text).Select(line => line.Split('\t', FieldCount)))
        {
            if (fields.Length < FieldCount || Chromosomes.Bare(fields[0].Trim()) != region.Chromosome)
                continue;
            (long start, long end) = (
                GeneFile.Position(fields[3].Trim()) ?? 0,
                GeneFile.Position(fields[4].Trim()) ?? 0
            );
            if (start > region.End || end < region.Start)
                continue;
            Dictionary<string, string> attributes = Attributes(fields[8]);
            string? owner = attributes.GetValueOrDefault("gene_id")
                ?? attributes.GetValueOrDefault("Parent")?.Split(',')[0];
            if (fields[2].Trim() == "exon")
                exons.Add((owner, region with { Start = start, End = end }));
            else if (attributes.TryGetValue("ID", out string? id))
                owners[id] = owner;
        }

        // In GFF3 an exon names its transcript, that names its gene, and the gene may have a gene_id too.
        string Up(string id) => owners.GetValueOrDefault(id) ?? id;
        return exons.ToLookup(exon => Up(Up(exon.Owner ?? "")), exon => exon.Place);
    }

    private static IEnumerable<string> Lines(TextReader text)
    {
        while (text.ReadLine() is { } line)
            yield return line;
    }

    private static bool IsRemark(string line) =>
        line.TrimStart() is "" or ['#', ..] || line.Split(' ', 2)[0] is "track" or "browser";

    private static void Extend(OrderedDictionary<(string, string), GenePart> spans, GenePart part)
    {
        (string, string) key = (part.Id!, part.Region.Chromosome);
        Region before = spans.TryGetValue(key, out GenePart? known) ? known.Region : part.Region;
        var span = before with
        {
            Start = Math.Min(before.Start, part.Region.Start),
            End = Math.Max(before.End, part.Region.End),
        };
        spans[key] = (known ?? part) with { Region = span };
    }

    /// <summary>Null for a feature that names no gene.</summary>
    private static GenePart? Parse(string[] fields, bool isGene, string path, int line)
    {
        Dictionary<string, string> attributes = Attributes(fields[8]);
        string? First(params string[] keys) =>
            keys.Select(attributes.GetValueOrDefault).FirstOrDefault(value => value is not (null or ""));
        string? id = isGene ? First("gene_id", "ID", "gene_name", "Name") : First("gene_id");
        if (id is null)
            return isGene
                ? throw new GlmaspuException(
                    $"'{path}', line {line}: the gene has no gene_id, ID or name. Give it one."
                )
                : null;
        if (
            GeneFile.Position(fields[3].Trim()) is not { } start
            || GeneFile.Position(fields[4].Trim()) is not { } end
            || end < start
        )
            throw new GlmaspuException(
                $"'{path}', line {line}: '{fields[3]}' and '{fields[4]}' are not a start and an end. Correct them."
            );
        string name = (isGene ? First("gene_name", "Name", "gene") : First("gene_name", "gene")) ?? id;
        return new GenePart(name, new Region(Chromosomes.Bare(fields[0].Trim()), start, end))
        {
            Id = id,
            Strand = fields[6].Trim() is [('+' or '-') and var strand] ? strand : null,
        };
    }

    /// <summary>GTF's <c>key "value";</c> and GFF3's <c>key=value;</c>, which escapes as URLs do.</summary>
    private static Dictionary<string, string> Attributes(string text)
    {
        Dictionary<string, string> attributes = [];
        foreach (string pair in text.Split(';', StringSplitOptions.TrimEntries))
        {
            int split = pair.AsSpan().IndexOfAny('=', ' ');
            if (split < 0)
                continue;
            string value = Cell.Compose(Cell.Clean(pair.AsSpan(split + 1)));
            attributes.TryAdd(pair[..split], pair[split] == '=' ? Uri.UnescapeDataString(value) : value);
        }
        return attributes;
    }
}
