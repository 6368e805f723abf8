namespace Glmaspu.Scans;

/// <summary>The columns of a scan's table. Other programs depend on these names: add, never rename.</summary>
internal sealed class ScanColumns(IReadOnlyList<string> names)
{
    public const string Set = "set",
        Chromosome = "chr",
        Start = "start",
        End = "end",
        Variables = "variables",
        N = "n",
        P = "p",
        Log10P = "log10p",
        Method = "method",
        Status = "status";
    public const string Bonferroni = "p_bonferroni",
        Holm = "p_holm",
        BenjaminiHochberg = "p_bh";
    public const string RelativeError = "relative_error",
        IsBound = "is_bound",
        Best = "best",
        TopVariable = "top_variable",
        Warnings = "warnings";
    public const string Measure = "burden_measure",
        Effect = "burden_effect",
        Lower = "burden_lower",
        Upper = "burden_upper",
        StandardError = "burden_se";
    public const string Carriers = "carriers",
        CaseCarriers = "case_carriers",
        ControlCarriers = "control_carriers",
        AlleleCount = "allele_count";
    public const string Outcome = "outcome",
        Mask = "mask",
        MaxMaf = "max_maf",
        Unannotated = "unannotated";
    public const string TopVariables = "top_variables";

    public static readonly string[] Leading =
    [
        Set,
        Chromosome,
        Start,
        End,
        Variables,
        N,
        P,
        Log10P,
        Method,
        Status,
        Bonferroni,
        Holm,
        BenjaminiHochberg,
    ];
    public static readonly string[] Trailing = [RelativeError, IsBound, Best, TopVariable, Warnings];
    public static readonly string[] OfBurden =
    [
        Measure,
        Effect,
        Lower,
        Upper,
        StandardError,
        Carriers,
        CaseCarriers,
        ControlCarriers,
        AlleleCount,
    ];
    public static readonly string[] OfMasks = [Mask, MaxMaf, Unannotated];

    private static readonly HashSet<string> Text =
    [
        Set,
        Chromosome,
        Method,
        Status,
        IsBound,
        Best,
        TopVariable,
        Warnings,
        Measure,
        CohortColumns.Directions,
        Outcome,
        Mask,
        MaxMaf,
        TopVariables,
    ];

    private readonly Dictionary<string, int> _places = names
        .Index()
        .ToDictionary(column => column.Item, column => column.Index);

    public IReadOnlyList<string> Names { get; } = names;

    public static string OfComponent(string component) => $"p_{component}";

    public static string[] OfOtherTest(string test) => [$"{test}_p", $"{test}_log10p"];

    public static bool HoldsText(string column) => Text.Contains(column);

    public int IndexOf(string column) => _places.GetValueOrDefault(column, -1);
}
