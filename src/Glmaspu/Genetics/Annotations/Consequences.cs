namespace Glmaspu.Genetics;

/// <summary>The Sequence Ontology's terms that VEP and SnpEff write, and the short words that people use for them.</summary>
internal static class Consequences
{
    public static readonly string[] LossOfFunction =
    [
        "transcript_ablation",
        "exon_loss_variant",
        "splice_acceptor_variant",
        "splice_donor_variant",
        "stop_gained",
        "frameshift_variant",
        "stop_lost",
        "start_lost",
        "lof",
        "plof",
    ];

    /// <summary>Changes to the protein that keep its frame.</summary>
    public static readonly string[] Missense =
    [
        "inframe_insertion",
        "disruptive_inframe_insertion",
        "conservative_inframe_insertion",
        "inframe_deletion",
        "disruptive_inframe_deletion",
        "conservative_inframe_deletion",
        "missense_variant",
        "protein_altering_variant",
        "missense",
    ];

    public static readonly string[] Synonymous = ["synonymous_variant", "synonymous"];

    /// <summary>The most severe first. What may touch splicing ranks above synonymous, and so stays out of that control.</summary>
    private static readonly string[] BySeverity =
    [
        .. LossOfFunction,
        .. Missense,
        "splice_donor_5th_base_variant",
        "splice_region_variant",
        "splice_donor_region_variant",
        "splice_polypyrimidine_tract_variant",
        "incomplete_terminal_codon_variant",
        "initiator_codon_variant",
        "start_retained_variant",
        "stop_retained_variant",
        .. Synonymous,
        "coding_sequence_variant",
        "mature_miRNA_variant",
        "5_prime_UTR_premature_start_codon_gain_variant",
        "5_prime_UTR_variant",
        "3_prime_UTR_variant",
        "non_coding_transcript_exon_variant",
        "intron_variant",
        "NMD_transcript_variant",
        "non_coding_transcript_variant",
        "upstream_gene_variant",
        "downstream_gene_variant",
    ];

    private static readonly Dictionary<string, int> Ranks = BySeverity
        .Index()
        .ToDictionary(term => term.Item, term => term.Index, StringComparer.OrdinalIgnoreCase);

    public static bool IsKnown(string label) => Ranks.ContainsKey(label);

    /// <summary>Lower is more severe, and an unknown label comes last.</summary>
    public static int Rank(string label) => Ranks.GetValueOrDefault(label, int.MaxValue);

    /// <summary>The most severe of a list such as <c>missense_variant&amp;splice_region_variant</c>; any other label as it is.</summary>
    public static string MostSevere(string label)
    {
        if (!label.AsSpan().ContainsAny('&', ','))
            return label;
        string severest = label.Split(['&', ','], StringSplitOptions.TrimEntries).MinBy(Rank)!;
        return IsKnown(severest) ? severest : label;
    }
}
