using System.Globalization;
using System.IO.Compression;
using Glmaspu.Tests.Scans;

namespace Glmaspu.Tests.Summaries;

/// <summary>Fixtures/Gwas holds one GWAS as several programs wrote it. The other layouts are made here from PLINK 2's numbers.</summary>
public sealed class GwasFileTests : IDisposable
{
    private readonly ScratchFolder _folder = new();
    private readonly Genotypes _panel = Genotypes.Open(ExampleData.Bed);

    /// <summary>PLINK 2's rows, in which A1 is the panel's minor allele.</summary>
    private static readonly Row[] Rows =
    [
        .. File.ReadLines(Fixture("plink2.glm.linear"))
            .Select(line => line.Split('\t'))
            .Where(cells => cells[7] == "ADD")
            .Select(cells => new Row(
                cells[2],
                cells[1],
                cells[5],
                cells[3],
                Number(cells[6]),
                Number(cells[9]),
                Number(cells[10]),
                Number(cells[12])
            )),
    ];

    public static TheoryData<string, string> Layouts =>
        new()
        {
            {
                "REGENIE",
                "CHROM GENPOS ID ALLELE0 ALLELE1 A1FREQ N TEST BETA SE CHISQ LOG10P EXTRA|21 {pos} {id} {other} {a1} {f} 379 ADD {b} {se} 1 {log} NA"
            },
            {
                "SAIGE",
                "CHR,POS,MarkerID,Allele1,Allele2,AC_Allele2,AF_Allele2,BETA,SE,Tstat,var,p.value,p.value.NA,N|21,{pos},{id},{other},{a1},9,{f},{b},{se},55,3,{p},0.5,379"
            },
            {
                "BOLT-LMM",
                "SNP;CHR;BP;GENPOS;ALLELE1;ALLELE0;A1FREQ;F_MISS;BETA;SE;P_BOLT_LMM_INF;P_BOLT_LMM|x{id};21;{pos};0.23;{a1};{other};{f};0;{b};{se};0.5;{p}"
            },
            {
                "the GWAS Catalog",
                "chromosome\tbase_pair_location\teffect_allele\tother_allele\todds_ratio\tstandard_error\teffect_allele_frequency\tneg_log_10_p_value\trsid|21\t{pos}\t{a1}\t{other}\t{or}\t#NA\t{f}\t{log}\t#NA"
            },
            {
                "METAL",
                "MarkerName\tAllele1\tAllele2\tWeight\tZscore\tP-value\tDirection|chr21:{pos}\t{a1}\t{other}\t379.00\t{z}\t{p}\t+-"
            },
        };

    [Theory]
    [InlineData("plink2.glm.linear", "PLINK 2", 1e-4)]
    [InlineData("plink1.assoc.linear", "PLINK 1", 1e-3)]
    [InlineData("ldl.bolt", "BOLT-LMM", 0.03)]
    [InlineData("ldl.metal", "METAL", 0.05)]
    public void EachProgramsOwnFileGivesTheSameZ(string file, string program, double tolerance)
    {
        Gwas gwas = Gwas.Read(Fixture(file), _panel);
        Assert.Contains($"layout of {program},", gwas.Notes[0]);
        AssertZ(gwas, tolerance);
        Assert.Empty(gwas.Warnings);
    }

    [Theory]
    [InlineData("plink2.glm.logistic.hybrid", 2, 8, 12)]
    [InlineData("plink1.assoc.logistic", 1, 4, 7)]
    public void AnOddsRatioBelowOneIsANegativeEffect(string file, int id, int test, int statistic)
    {
        Gwas gwas = Gwas.Read(Fixture(file), _panel);
        Dictionary<string, double> found = ZOf(gwas);
        string[][] rows =
        [
            .. File.ReadLines(Fixture(file))
                .Select(line => line.Split([' ', '\t'], StringSplitOptions.RemoveEmptyEntries)),
        ];
        Assert.All(rows.Where(cells => cells[test] == "ADD" && cells[statistic] != "NA"), cells =>
            Assert.Equal(Number(cells[statistic]), found[cells[id]], 2e-3)
        );
        Assert.Contains(found.Values, z => z < 0);
        Assert.Equal(Family.Binomial, gwas.Family);
        Assert.Contains("30 of a covariate", gwas.ToString());
    }

    [Theory]
    [MemberData(nameof(Layouts))]
    public void ALayoutIsKnownByItsHeader(string program, string layout)
    {
        Gwas gwas = Read(layout);
        Assert.Contains($"layout of {program},", gwas.Notes[0]);
        AssertZ(gwas, 1e-4);
    }

    [Fact]
    public void OptionsNameTheColumnsOfAnythingElse()
    {
        const string Layout = "Who Tested Slope Tail P|{id} {a1} {b} {p} 0.5";
        Expect.Refused(() => Read(Layout), "IDs or positions", "--gwas-columns id=NAME");
        Dictionary<string, string> columns = new()
        {
            ["id"] = "Who",
            ["effect-allele"] = "Tested",
            ["beta"] = "Slope",
            ["p"] = "Tail",
        };
        AssertZ(Read(Layout, options: new() { Columns = columns }), 1e-4);
        Expect.Refused(
            () => Read(Layout, options: new() { Columns = new Dictionary<string, string> { ["betta"] = "Slope" } }),
            "'beta'"
        );
    }

    [Fact]
    public void ACompressedFileWithRepeatedHeadersIsTheSame()
    {
        string[] lines = File.ReadAllLines(Fixture("plink2.glm.linear"));
        using (
            var writer = new StreamWriter(
                new GZipStream(File.Create(_folder.PathOf("joined.gz")), CompressionLevel.Fastest)
            )
        )
            writer.Write(string.Join("\r\n", [.. lines[..21], lines[0], .. lines[21..]]));
        AssertZ(Gwas.Read(_folder.PathOf("joined.gz"), _panel), 1e-4);
    }

    /// <summary>The expected values are R's <c>qnorm(log(p / 2), log.p = TRUE, lower.tail = FALSE)</c>.</summary>
    [Theory]
    [InlineData("P", "1.5e-400", "NA", -42.81694)]
    [InlineData("LOG10P", "1000", "NA", -67.79591)]
    [InlineData("P", "0", "0.02", -50)]
    [InlineData("P", "1e-8", "0.5", -5.730729)]
    [InlineData("P", "0.05", "0.5", -2)]
    public void ZComesFromThePValueUnlessTheEffectOnlyAddsDigits(string column, string p, string error, double z)
    {
        Gwas gwas = Read($"SNP A1 BETA SE {column}|{{id}} {{a1}} -1 {error} {p}", Rows[..1]);
        Assert.Equal(z, ZOf(gwas).Single().Value, 1e-4);
    }

    [Theory]
    [InlineData("SNP A1 BETA P|{id} {a1} {b} 7.3", "line 2", "log10p")]
    [InlineData("SNP A1 BETA P|{id} {a1} {or} {p}", "odds ratios", "or=BETA")]
    [InlineData("SNP A1 P|{id} {a1} {p}", "direction", "beta=NAME")]
    [InlineData("SNP A1 TEST Z|{id} {a1} DOM {z}", "no additive test", "'DOM'")]
    [InlineData("SNP A1 Z|x{id} {a1} {z}", "No variant", "30 not in the panel")]
    [InlineData("SNP A1 Z|{id} {a1} {z}\n{id} {a1} 7", "several rows", "several outcomes")]
    public void AFileThatCouldBeMisreadIsRefused(string layout, string cause, string remedy) =>
        Expect.Refused(() => Read(layout), cause, remedy);

    [Fact]
    public void ALineThatIsCutOffIsRefused()
    {
        string path = _folder.Write("cut.txt", File.ReadAllText(Fixture("ldl.bolt"))[..^25]);
        Expect.Refused(() => Gwas.Read(path, _panel), "line 31", "cut off");
    }

    [Fact]
    public void SwapsAndFlipsAreUndoneAndCounted()
    {
        static string Other(string allele) => "TGCA"["ACGT".IndexOf(allele, StringComparison.Ordinal)].ToString();
        Row[] rows =
        [
            .. Rows.Select(
                    (row, k) =>
                        k % 3 == 0
                            ? row with
                            {
                                Effect = row.Other,
                                Other = row.Effect,
                                Beta = -row.Beta,
                                Frequency = 1 - row.Frequency,
                            }
                            : row
                )
                .Select(
                    (row, k) => k % 2 == 0 ? row with { Effect = Other(row.Effect), Other = Other(row.Other) } : row
                ),
            Rows[1],
        ];
        Gwas gwas = Read("SNP A1 A2 EAF BETA P|{id} {a1} {other} {f} {b} {p}", rows);
        AssertZ(gwas, 1e-4);
        Assert.Contains(
            "30 matched the panel: 10 with the alleles swapped, and 15 on the other strand. Dropped: 1 repeating",
            gwas.ToString()
        );
    }

    [Fact]
    public void AnotherBuildIsMatchedByIdOrElseRefused()
    {
        Row[] moved = [.. Rows.Select((row, k) => row with { Position = Rows[(k + 1) % Rows.Length].Position })];
        Gwas byId = Read("SNP CHR BP A1 A2 Z|{id} 21 {pos} {a1} {other} {z}", moved);
        AssertZ(byId, 1e-4);
        Assert.Contains("genome builds seem to differ", Assert.Single(byId.Warnings));

        Row[] clashing = [.. Rows.Select((row, k) => k % 2 == 0 ? row with { Effect = "A", Other = "T" } : row)];
        Expect.Refused(() => Read("CHR BP A1 A2 Z|21 {pos} {a1} {other} {z}", clashing), "genome builds");
    }

    [Fact]
    public void UnequalSamplesAndOtherFrequenciesAreNoticed()
    {
        Gwas sizes = Read(
            "SNP A1 Z N|{id} {a1} {z} {pos}",
            [.. Rows.Select((row, k) => row with { Position = k < 6 ? "900" : "9000" })]
        );
        Assert.Contains("6 of 30 have less than 70%", Assert.Single(sizes.Warnings));
        Gwas drifted = Read(
            "SNP A1 Z EAF|{id} {a1} {z} {f}",
            [.. Rows.Select(row => row with { Frequency = row.Frequency + 0.15 })]
        );
        Assert.Contains("other ancestry", Assert.Single(drifted.Warnings));
    }

    public void Dispose()
    {
        _panel.Dispose();
        _folder.Dispose();
    }

    private static string Fixture(string name) => Repository.PathOf($"tests/Glmaspu.Tests/Fixtures/Gwas/{name}");

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    private static Dictionary<string, double> ZOf(Gwas gwas) =>
        gwas.Test(gwas.Panel.Region("21:27000000-28000000"), "burden", new() { PValue = PValueMethod.Asymptotic })
            .Scores.ToDictionary(score => score.Name, score => score.Z);

    private static void AssertZ(Gwas gwas, double tolerance)
    {
        Dictionary<string, double> found = ZOf(gwas);
        Assert.Equal(Rows.Length, found.Count);
        Assert.All(Rows, row => Assert.Equal(row.Z, found[row.Id], tolerance));
    }

    /// <summary>The layout is a header, a bar, and a pattern for the rows.</summary>
    private Gwas Read(string layout, Row[]? rows = null, GwasOptions? options = null)
    {
        string[] parts = layout.Split('|');
        return Gwas.Read(
            _folder.Write(
                "gwas.txt",
                string.Join('\n', [parts[0], .. (rows ?? Rows).Select(row => row.Fill(parts[1]))])
            ),
            _panel,
            options
        );
    }

    private sealed record Row(
        string Id,
        string Position,
        string Effect,
        string Other,
        double Frequency,
        double Beta,
        double Error,
        double P
    )
    {
        public double Z => Math.Sign(Beta) * MathNet.Numerics.Distributions.Normal.InvCDF(0, 1, 1 - (P / 2));

        public string Fill(string pattern)
        {
            (string Name, object Value)[] fields =
            [
                ("id", Id),
                ("pos", Position),
                ("a1", Effect),
                ("other", Other),
                ("f", Frequency),
                ("b", Beta),
                ("or", Math.Exp(Beta / 4)),
                ("se", Error),
                ("p", P),
                ("log", -Math.Log10(P)),
                ("z", Z),
            ];
            return fields.Aggregate(pattern, (text, field) =>
                text.Replace($"{{{field.Name}}}", Convert.ToString(field.Value, CultureInfo.InvariantCulture))
            );
        }
    }
}
