using Glmaspu.Data;

namespace Glmaspu.Genetics;

/// <summary>What a column of a GWAS file can be. Options spell these in lower case, with dashes.</summary>
internal enum GwasRole
{
    Id,
    Chr,
    Pos,
    EffectAllele,
    OtherAllele,
    Z,
    Beta,
    Or,
    Se,
    P,
    Log10p,
    Chisq,
    Frequency,
    N,
    Cases,
    Controls,
    Test,
}

/// <summary>Which column of a GWAS file holds what, from the names in its header.</summary>
internal sealed class GwasLayout
{
    /// <summary>Without case or punctuation, the surest first.</summary>
    private static readonly Dictionary<GwasRole, string> UsualNames = new()
    {
        [GwasRole.Id] = "rsid rsids snp id markerid markername snpid variantid marker rsnumber rs variant",
        [GwasRole.Chr] = "chrom chr chromosome",
        // BOLT-LMM has both BP and GENPOS, which there is in morgans. REGENIE's GENPOS is in base pairs.
        [GwasRole.Pos] = "pos bp basepairlocation position genpos",
        [GwasRole.EffectAllele] = "effectallele ea testedallele a1 allele1",
        [GwasRole.OtherAllele] = "otherallele nea oa noneffectallele omitted ax a2 allele0 allele2 a0",
        [GwasRole.Z] = "zstat zorfstat tstat torfstat zscore z stat",
        [GwasRole.Beta] = "beta effect logor logodds effectsize b",
        [GwasRole.Or] = "or oddsratio hazardratio hr",
        [GwasRole.Se] = "se standarderror logorse stderr sebeta",
        [GwasRole.P] = "pboltlmm pboltlmminf p pvalue pval plinreg",
        [GwasRole.Log10p] = "log10p neglog10p neglog10pvalue mlog10p mlogp logp",
        [GwasRole.Chisq] = "chisq",
        [GwasRole.Frequency] = "effectallelefrequency a1freq eaf freq1 afallele2 af1 freqa1",
        [GwasRole.N] = "n obsct nmiss totalsamplesize samplesize ntotal weight neff",
        [GwasRole.Cases] = "ncase ncases nca nevent numcases",
        [GwasRole.Controls] = "nctrl ncontrols ncontrol nco ncensor numcontrols",
        [GwasRole.Test] = "test",
    };

    /// <summary>Each program, and the names that together give it away.</summary>
    private static readonly (string Program, string Marks)[] Programs =
    [
        (Saige, "allele1 allele2 afallele2"),
        (Saige, "allele1 allele2 acallele2"),
        ("REGENIE", "allele0 allele1 log10p"),
        ("BOLT-LMM", "allele0 allele1 fmiss"),
        ("BOLT-LMM", "allele0 allele1 pboltlmminf"),
        ("METAL", "markername allele1 allele2 direction"),
        ("PLINK 2", "id a1 obsct"),
        (Plink1, "snp bp nmiss"),
        (Plink1, "snp bp fa fu"),
        ("the GWAS Catalog", "basepairlocation effectallele"),
    ];

    private const string Saige = "SAIGE";
    private const string Plink1 = "PLINK 1";

    private readonly string[] _names;
    private readonly string[] _bare;
    private readonly int[] _places;

    public GwasLayout(string path, string[] names, IReadOnlyDictionary<string, string>? given)
    {
        (_names, _bare) = (names, Array.ConvertAll(names, Cell.BareName));
        Program = Programs.FirstOrDefault(each => each.Marks.Split(' ').All(_bare.Contains)).Program;
        _places = [.. Enum.GetValues<GwasRole>().Select(role => Find(UsualNames[role]))];
        SecondId = Find(UsualNames[GwasRole.Id], except: this[GwasRole.Id]);
        if (Find("ref refallele") is >= 0 and int reference && Find("alt altallele alt1") is >= 0 and int alternate)
            RefAndAlt = (reference, alternate);
        if (Program == Saige)
        {
            // SAIGE counts the second allele, and its Tstat is a score that has not been standardised.
            (this[GwasRole.EffectAllele], this[GwasRole.OtherAllele]) = (Find("allele2"), Find("allele1"));
            this[GwasRole.Z] = -1;
        }
        Override(path, given ?? new Dictionary<string, string>());
        if (!Has(GwasRole.EffectAllele) && RefAndAlt is { } alleles)
            this[GwasRole.EffectAllele] = alleles.Alternate;
        Check(path);
    }

    /// <summary>Null if the header is that of no known program.</summary>
    public string? Program { get; }

    /// <summary>A column of IDs for the rows that have none in the first; −1 if there is none.</summary>
    public int SecondId { get; private set; }

    /// <summary>Null unless the file says which allele is the reference.</summary>
    public (int Reference, int Alternate)? RefAndAlt { get; }

    /// <summary>Whether the statistic is Student's t.</summary>
    public bool IsStudent =>
        Has(GwasRole.Z)
        && (_bare[this[GwasRole.Z]] is "tstat" or "torfstat" || (Program == Plink1 && Has(GwasRole.Beta)));

    /// <summary>Whether the file shows that the outcome is binary, or a time to an event.</summary>
    public bool HasCases =>
        Has(GwasRole.Or) || Has(GwasRole.Cases) || _bare.Any(name => name is "firth" or "isspa" or "isspaconverge");

    /// <summary>The column's place; −1 if there is none.</summary>
    public int this[GwasRole role]
    {
        get => _places[(int)role];
        private set => _places[(int)role] = value;
    }

    public bool Has(GwasRole role) => this[role] >= 0;

    public string NameOf(GwasRole role) => _names[this[role]];

    /// <summary>Such as "z from 'P' and the sign of 'BETA', for the allele in 'A1'".</summary>
    public string Describe()
    {
        string Named(params GwasRole[] roles) => $"'{NameOf(roles.First(Has))}'";
        string sign = Named(GwasRole.Z, GwasRole.Beta, GwasRole.Or);
        string size =
            Has(GwasRole.P) || Has(GwasRole.Log10p) ? $"{Named(GwasRole.Log10p, GwasRole.P)} and the sign of {sign}"
            : Has(GwasRole.Z) ? sign
            : $"{sign} and {Named(GwasRole.Se, GwasRole.Chisq)}";
        return $"z from {size}, for the allele in {Named(GwasRole.EffectAllele)}";
    }

    private int Find(string names, int except = -1) =>
        names.Split(' ').Select(name => Array.IndexOf(_bare, name)).FirstOrDefault(at => at >= 0 && at != except, -1);

    private void Override(string path, IReadOnlyDictionary<string, string> given)
    {
        Dictionary<string, GwasRole> roles = Enum.GetValues<GwasRole>()
            .ToDictionary(role => OptionNames.Of(role), StringComparer.OrdinalIgnoreCase);
        Dictionary<GwasRole, int> chosen = [];
        foreach ((string name, string column) in given)
        {
            if (!roles.TryGetValue(name.Trim(), out GwasRole role))
                throw new GlmaspuException(
                    $"A GWAS has no kind of column '{name}'.{Spelling.Suggest(name, roles.Keys)} The kinds are {string.Join(", ", roles.Keys)}."
                );
            int place = Array.IndexOf(_names, column.Trim());
            chosen[role] = place >= 0 ? place : Array.IndexOf(_bare, Cell.BareName(column));
            if (chosen[role] < 0)
                throw new GlmaspuException(
                    $"'{path}' has no column '{column}'.{Spelling.Suggest(column, _names)} It has {Spelling.Few(_names, 20)}."
                );
        }

        // Whoever names one source of z may be passing over another, such as the p-value of another model.
        GwasRole[] ofSize = [GwasRole.Z, GwasRole.Se, GwasRole.P, GwasRole.Log10p, GwasRole.Chisq];
        GwasRole[] ofSign = [GwasRole.Z, GwasRole.Beta, GwasRole.Or];
        bool isComplete = ofSize.Any(chosen.ContainsKey);
        foreach (GwasRole role in Enum.GetValues<GwasRole>())
        {
            bool isPassedOver = ofSign.Contains(role)
                ? ofSign.Any(chosen.ContainsKey)
                : ofSize.Contains(role) && isComplete;
            if (isPassedOver || chosen.ContainsValue(this[role]))
                this[role] = -1;
        }
        foreach ((GwasRole role, int place) in chosen)
            this[role] = place;
        if (chosen.ContainsKey(GwasRole.Id) || chosen.ContainsValue(SecondId))
            SecondId = -1;
    }

    private void Check(string path)
    {
        bool hasSign = Has(GwasRole.Z) || Has(GwasRole.Beta) || Has(GwasRole.Or);
        bool hasSize = new[] { GwasRole.Z, GwasRole.Se, GwasRole.P, GwasRole.Log10p, GwasRole.Chisq }.Any(Has);
        (bool IsLacking, string What, string Example)[] needs =
        [
            (!Has(GwasRole.Id) && !(Has(GwasRole.Chr) && Has(GwasRole.Pos)), "variants' IDs or positions", "id=NAME"),
            (!Has(GwasRole.EffectAllele), "the allele whose effect it gives", "effect-allele=NAME"),
            (!hasSign, "the direction of each effect", "beta=NAME, or=NAME or z=NAME"),
            (!hasSize, "p-values or standard errors", "p=NAME or se=NAME"),
        ];
        foreach ((bool isLacking, string what, string example) in needs)
        {
            if (isLacking)
                throw new GlmaspuException(
                    $"'{path}' has no column that is known to hold {what}. It has {Spelling.Few(_names, 20)}. If one does, name it with --gwas-columns {example} (Columns in C#)."
                );
        }
        foreach (int place in _places.Where(place => place >= 0))
        {
            if (_names.Count(name => name == _names[place]) > 1)
                throw new GlmaspuException(
                    $"'{path}' has more than one column named '{_names[place]}'. Rename or remove all but one."
                );
        }
    }
}
