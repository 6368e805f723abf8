using Microsoft.Data.Analysis;

namespace Glmaspu.Tests.Exome;

public sealed class OutcomeTests(ExomeStudy study) : IClassFixture<ExomeStudy>
{
    [Fact]
    public void EachOutcomeGetsTheRowsThatItGetsAlone()
    {
        string[][] together = Scan("together.tsv", "--outcomes", "illness..same", "--formula", ExomeStudy.Covariates);
        int outcomeAt = Array.IndexOf(together[0], "outcome");
        foreach (string outcome in new[] { "illness", "level", "visits" })
        {
            Assert.Equal(
                Scan($"{outcome}.tsv", "--formula", $"{outcome} {ExomeStudy.Covariates}").Skip(1),
                together
                    .Where(row => row[outcomeAt] == outcome)
                    .Select(row => row.Where((_, at) => at != outcomeAt).ToArray())
            );
        }
        ScanResult scan = ScanResult.Read(study.Folder.PathOf("together.tsv"));
        Assert.Equal(
            Enumerable.Repeat("outcome not fitted", 4 * 4),
            scan.Rows.Where(row => row.Outcome == "same").Select(row => row.Status)
        );
        Assert.Contains(scan.Warnings, warning =>
            warning.StartsWith("'same' could not be fitted. The outcome 'same' is 1 in every", StringComparison.Ordinal)
        );
    }

    /// <summary>The one carrier of v0 is a control, and so is left out of the binary outcome alone.</summary>
    [Fact]
    public void AWarningAboutOneOutcomeNamesIt()
    {
        ScanResult scan = Outcomes
            .Fit(study.Data, "illness,visits", "~ age")
            .Condition(study.Genotypes, "v0")
            .Scan(
                study.Genotypes,
                Sets.Read(study.Files.PathOf("exome.setlist")),
                new() { TestOptions = ExomeStudy.Quick }
            );
        Assert.Contains(scan.Warnings, warning =>
            warning.StartsWith("Of 'illness': Left out 1 row", StringComparison.Ordinal)
        );
    }

    [Fact]
    public void SubjectsWithoutGenotypesChangeNoOutcomesRows()
    {
        string[] lines = File.ReadAllLines(study.Files.Traits);
        IEnumerable<string> strangers = lines[1..200].Select(line => line.Replace('s', 'x'));
        string wider = study.Folder.Write("wider.tsv", string.Join('\n', [lines[0], .. strangers, .. lines[1..]]));
        string Rows(string table, string output)
        {
            string[] model =
            [
                "--data",
                table,
                "--outcomes",
                "illness,level",
                "--formula",
                "~ age",
                "--condition",
                "v9",
            ];
            string[] sets = ["--genotypes", study.Files.Bed, "--sets", study.Files.PathOf("exome.setlist")];
            Assert.Equal(0, Shell.Glmaspu(["scan", .. model, .. sets, "--draws", "500", "--out", PathOf(output)]).Exit);
            return File.ReadAllText(PathOf(output));
        }
        Assert.Equal(Rows(study.Files.Traits, "matched.tsv"), Rows(wider, "unmatched.tsv"));
    }

    [Fact]
    public void ShardsAResumeAndTheReportWorkWithMasksAndOutcomes()
    {
        string[] options = ["--outcomes", "illness,level", "--formula", "~ age"];
        string[][] whole = Scan("whole.tsv", options);
        Scan("1.tsv", [.. options, "--shard", "1/2"]);
        Scan("2.tsv", [.. options, "--shard", "2/2"]);
        Assert.Equal(0, Shell.Glmaspu("merge", PathOf("2.tsv"), PathOf("1.tsv"), "--out", PathOf("merged.tsv")).Exit);
        Assert.Equal(File.ReadAllText(PathOf("whole.tsv")), File.ReadAllText(PathOf("merged.tsv")));
        Assert.Equal(File.ReadAllText(PathOf("whole.tsv.json")), File.ReadAllText(PathOf("merged.tsv.json")));

        // A folder in the record's way ends the run with every row saved. The cut then falls inside the second gene's rows.
        Directory.CreateDirectory(PathOf("cut.tsv.json"));
        Assert.NotEqual(0, Run("cut.tsv", options).Exit);
        Directory.Delete(PathOf("cut.tsv.json"));
        File.WriteAllText(
            PathOf("cut.tsv.resume"),
            string.Concat(File.ReadAllLines(PathOf("cut.tsv.resume")).Take(2 + 8 + 3).Select(line => line + "\n"))
        );
        Assert.Equal(whole, Scan("cut.tsv", options));

        string report = ScanResult.Read(PathOf("merged.tsv")).ToOfflineHtml();
        Assert.All(["\"max_maf\"", "\"outcome\":\"level\"", "Scan of 2 outcomes"], text =>
            Assert.Contains(text, report)
        );
        Expect.Refused(() => ScanResult.Read(PathOf("merged.tsv")).Plot("masks", "G11"), "no set 'G11'");
    }

    [Fact]
    public void OtherAnnotationsMakeAnotherScan()
    {
        string changed = study.Folder.Write("changed.anno", File.ReadAllText(study.Files.Annotations));
        CommandResult Scan() =>
            study.Run(
                "scan",
                "--formula",
                "illness ~ 1",
                "--annotations",
                changed,
                "--only-masks",
                "lof",
                "--out",
                PathOf("changed.tsv")
            );
        Assert.Equal(0, Scan().Exit);
        File.WriteAllText(changed, File.ReadAllText(changed).Replace("v1 G1 missense", "v1 G1 LoF"));
        Assert.Contains("'annotations'", Scan().Error);
    }

    /// <summary>v45 is common, has missing calls and fails the filter. v4 is in the set.</summary>
    [Theory]
    [InlineData("illness", Family.Auto)]
    [InlineData("level", Family.Auto)]
    [InlineData("visits", Family.Poisson)]
    public void ConditioningIsTheVariantAsACovariate(string outcome, Family family)
    {
        double[] y = study.Data.Numbers(outcome);
        double[] Filled(int variant)
        {
            sbyte[] calls = study.Files.Calls[variant];
            double mean = calls.Where((call, i) => call >= 0 && !double.IsNaN(y[i])).Average(call => call);
            return [.. calls.Select(call => call < 0 ? mean : call)];
        }
        DataFrame data = study.Data.Clone().With("a", Filled(45)).With("b", Filled(4));
        using var rare = Genotypes.Open(study.Files.Bed, new() { MaxMaf = 0.05 });
        VariableSet gene = rare.Region("1:10000-10999");
        TestResult expected = NullModel
            .Fit(data, $"{outcome} {ExomeStudy.Covariates} + a + b", family)
            .Aspu(gene, ExomeStudy.Quick);
        TestResult actual = study
            .Model(outcome, family)
            .Condition(rare, "chr1:20210:A:C", "v4")
            .Aspu(gene, ExomeStudy.Quick);
        Expect.Close(expected.PValue, actual.PValue);
        Expect.Close(expected["2"].Statistic, actual["2"].Statistic);
        Assert.Contains(actual.Dropped, variant => variant is { Name: "v4", Reason: "explained by the covariates" });
    }

    [Fact]
    public void BothPartsOfAZeroInflatedModelAreConditioned()
    {
        using var genotypes = Genotypes.Open(Scans.ExampleData.Bed);
        string variant = File.ReadLines(Path.ChangeExtension(Scans.ExampleData.Bed, ".bim")).First().Split('\t')[1];
        NullModel model = NullModel
            .Fit(Table.Read(Scans.ExampleData.Traits), "plaques ~ age | sex", Family.Zip)
            .Condition(genotypes, variant);
        Assert.Equal(
            2,
            model.Coefficients.Where(term => term.Name.Contains(variant)).DistinctBy(term => term.Part).Count()
        );
    }

    [Fact]
    public void AFormulaWithAnOutcomeOrNoFittedOutcomeIsRefused()
    {
        Expect.Refused(() => Outcomes.Fit(study.Data, "illness,level", "level ~ age"), "only the covariates");
        Expect.Refused(() => Outcomes.Fit(study.Data, "illness,level", "~ aeg"), "No outcome could be fitted", "'age'");
        Expect.Refused(
            () => Outcomes.Fit(study.Data, "illness,level", "~ age").Condition(study.Genotypes, "rs1"),
            "'rs1'"
        );
    }

    private string PathOf(string name) => study.Folder.PathOf(name);

    private CommandResult Run(string output, string[] more) =>
        study.Run(
            "scan",
            [
                "--annotations",
                study.Files.Annotations,
                "--max-maf",
                "0.01",
                "--condition",
                "v9",
                "--out",
                PathOf(output),
                .. more,
            ]
        );

    private string[][] Scan(string output, params string[] more)
    {
        CommandResult run = Run(output, more);
        Assert.True(run.Exit == 0, run.Error);
        return [.. File.ReadLines(PathOf(output)).Select(line => line.Split('\t'))];
    }
}
