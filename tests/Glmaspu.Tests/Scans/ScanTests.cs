using Microsoft.Data.Analysis;

namespace Glmaspu.Tests.Scans;

public sealed class ScanTests : IDisposable
{
    private readonly Genotypes _genotypes = Genotypes.Open(ExampleData.Bed);
    private readonly ScratchFolder _folder = new();

    [Theory]
    [InlineData("ldl", "PLCB1")]
    [InlineData("disease", "APP", "DSCAM")]
    public void PlantedGenesComeFirst(string trait, params string[] genes)
    {
        ScanResult scan = ExampleData.Model(trait).Scan(_genotypes, Sets.Genes(ExampleData.GeneFile));
        Assert.Equal(genes, scan.Tested.Take(genes.Length).Select(row => row.Set).Order());
        Assert.Equal(
            File.ReadLines(ExampleData.GeneFile).Select(line => line.Split('\t')[0]),
            scan.Rows.Select(row => row.Set)
        );
        Assert.Equal(
            trait == "ldl" ? "rs6086370" : "rs380417",
            scan.Rows.Single(row => row.Set == genes[0]).TopVariable
        );
    }

    [Fact]
    public void NoiseGivesUniformPValues()
    {
        ScanResult scan = ExampleData.Model("noise").Scan(_genotypes, Sets.Genes(ExampleData.GeneFile));
        int m = scan.Tested.Count;
        // Kolmogorov's bound at a chance of 1e-3.
        Assert.InRange(
            scan.Tested.Select((row, k) => Math.Abs(row.PValue.Value - ((k + 0.5) / m))).Max(),
            0,
            1.95 / Math.Sqrt(m)
        );
        Assert.InRange(scan.Lambda.Value, 0.8, 1.2);
        Assert.Empty(scan.Warnings);
    }

    [Theory]
    [InlineData("disease", null)]
    [InlineData("ldl", null)]
    [InlineData("disease", PValueMethod.Bootstrap)]
    public void ASetGivesTheSameResultAloneAndOnAnyThreads(string trait, PValueMethod? method)
    {
        (NullModel model, SetCollection genes) = (ExampleData.Model(trait), Sets.Genes(ExampleData.SomeGenes(_folder)));
        var options = new TestOptions { PValue = method, Draws = method is null ? null : 200 };
        ScanResult Scan(int threads) =>
            model.Scan(_genotypes, genes, new() { TestOptions = options with { Threads = threads } });
        ScanResult scan = Scan(2);
        Assert.Equal(Scan(1).Rows.Select(row => row.PValue), scan.Rows.Select(row => row.PValue));
        Assert.All(scan.Tested, row =>
            Expect.Close(model.Aspu(_genotypes.Select(genes[row.Set]), options).PValue, row.PValue.Value, 1e-7)
        );
    }

    [Fact]
    public void EverySetGetsARowThatSaysWhatHappened()
    {
        DataFrame data = Reference.Data.With("flat", new double[240]);
        string sets = _folder.Write(
            "sets.gmt",
            "good\t.\tx1\tx2\tabsent\nnone\t.\tabsent\nsame\t.\tflat\nwords\t.\tx1\tsite\nlarge\t.\tx1\tx2\tx3\tx4\nlong\t.\tx1\ta\tb\tc\td\te\n"
        );
        ScanResult scan = NullModel
            .Fit(data, "y ~ age")
            .Scan(
                Sets.Read(sets),
                new()
                {
                    MaxVariables = 3,
                    MaxGenes = 5,
                    Test = "aspu,goeman",
                }
            );
        Assert.Equal(
            ["ok", "no variants", "all monomorphic", "failed", "more than 3 variables", "more than 5 genes"],
            scan.Rows.Select(row => row.Status.Split(':')[0])
        );
        Assert.Contains("'site'", Assert.Single(scan.Warnings));
        Expect.Close(
            NullModel.Fit(data, "y ~ age").Test("x1,x2", "goeman").PValue,
            scan.ToDataFrame().Numbers("goeman_p")[0],
            1e-7
        );
    }

    [Fact]
    public void FiltersAndWrongChromosomesAreExplained()
    {
        using var strict = Genotypes.Open(ExampleData.Bed, new() { Maf = 0.5 });
        NullModel model = ExampleData.Model("noise");
        Assert.Contains(model.Scan(strict, Sets.Genes(ExampleData.SomeGenes(_folder))).Rows, row =>
            row.Status == "removed by filters"
        );
        ScanResult elsewhere = model.Scan(
            _genotypes,
            Sets.Genes(_folder.Write("other.loc", "A\t21\t100\t90000\nB\t22\t100\t90000\n"))
        );
        Assert.Contains("genome build", Assert.Single(elsewhere.Warnings));
    }

    // R: p.adjust(c(0.01, 0.04, 0.03, 0.005, 0.5), method)
    [Theory]
    [InlineData("p_bonferroni", new[] { 0.05, 0.2, 0.15, 0.025, 1 })]
    [InlineData("p_holm", new[] { 0.04, 0.09, 0.09, 0.025, 0.5 })]
    [InlineData("p_bh", new[] { 0.025, 0.05, 0.05, 0.025, 0.5 })]
    public void AdjustedPValuesMatchR(string column, double[] expected)
    {
        var columns = new Glmaspu.Scans.ScanColumns(Glmaspu.Scans.ScanColumns.Leading);
        ScanRow[] rows =
        [
            .. new[] { "0.01", "0.04", "0.03", "0.005", "0.5", null }.Select(p => new ScanRow(
                columns,
                new Dictionary<string, string> { ["p"] = p, ["status"] = p is null ? "no variants" : "ok" }
            )),
        ];
        Assert.Equal([.. expected, null], Glmaspu.Scans.Multiplicity.Adjust(rows).Select(row => row.Number(column)));
    }

    [Fact]
    public void AVariantInTwoGenesOfAPathwayCountsOnce()
    {
        SetCollection genes = Sets.Genes(
            _folder.Write(
                "overlap.loc",
                "A\t21\t27000000\t27400000\nB\t21\t27300000\t27600000\nboth\t21\t27000000\t27600000\n"
            )
        );
        NullModel model = ExampleData.Model("noise");
        ScanRow pathway =
                model.Scan(_genotypes, Sets.Pathways(_folder.Write("p.gmt", "P\t.\tA\tB\tA\n"), genes)).Rows[0],
            union = model.Scan(_genotypes, genes).Rows[2];
        Assert.Equal((union.Variables, union.PValue), (pathway.Variables, pathway.PValue));
    }

    /// <summary>40 million values are read in more than one run of columns; repeating a set multiplies its sums, and changes no rank.</summary>
    [Fact]
    public void ASetTooLargeToHoldStreamsToTheSameResult()
    {
        NullModel model = Reference.Model("binomial");
        var options = new TestOptions { Draws = 256 };
        TestResult once = model.Aspu(Reference.Set, options),
            repeated = model.Aspu(new Repeated(Reference.Set, 2800), options);
        Assert.Equal(
            once.Components.Select(component => component.PValue),
            repeated.Components.Select(component => component.PValue)
        );
        Expect.Close(2800 * once["2"].Statistic, repeated["2"].Statistic);
    }

    public void Dispose()
    {
        _genotypes.Dispose();
        _folder.Dispose();
    }

    private sealed class Repeated(VariableSet set, int times) : VariableSet
    {
        internal override Data.IColumnSource Open(Data.Subjects subjects) => new Columns(set.Open(subjects), times);

        private sealed class Columns(Data.IColumnSource source, int times) : Data.IColumnSource
        {
            public IReadOnlyList<string> Names { get; } =
            [.. Enumerable.Range(0, times * source.Names.Count).Select(j => $"v{j}")];

            public void Read(int column, Span<double> values) => source.Read(column % source.Names.Count, values);
        }
    }
}
