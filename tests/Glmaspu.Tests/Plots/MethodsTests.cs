using Glmaspu.Plots;
using Glmaspu.Scans;
using Glmaspu.Tests.Scans;

namespace Glmaspu.Tests.Plots;

public class MethodsTests
{
    [Fact]
    public void AParagraphHasItsCitationsSettingsSeedAndVersion() =>
        AssertSays(
            Methods(
                $"test --data {Reference.TablePath} --formula case~age --set x1..x9 --environment env --penalty lasso --powers 1,2 --seed 77"
            ),
            "9 interaction terms (x1..x9) against case",
            "a logistic regression (case~age) on 240 subjects",
            "aiSPU; Wu, Xu, Shen and Pan 2020",
            "The powers were 1 and 2.",
            "penalty lasso",
            "products with env",
            $"Glmaspu {PackageVersion.Text} with seed 77",
            "Machine Learning Research"
        );

    [Theory]
    [InlineData("test --set APP", "variants of the gene APP against noise")]
    [InlineData("scan --out {0}", "of 2 genes against noise")]
    public void AllThatChoseTheSubjectsAndVariantsIsSaid(string verb, string opening)
    {
        using var folder = new ScratchFolder();
        string genes = folder.Write("two.loc", "APP 21 27252861 27543446\nNONE 21 1 2\n");
        string subject = File.ReadLines(ExampleData.Traits).ElementAt(1).Split('\t')[1];
        string[] said =
        [
            opening,
            "within the bounds given in two.loc",
            "within 10 kb of either end",
            "left out the 1 subject listed in gone.txt",
            "for whom sex=='F'",
            "frequency of at least 0.05 and an exact Hardy-Weinberg p-value of at least 1e-6",
            "The variants in a list of 1 were left out.",
            "at r² = 0.8, in windows of 50 variants and steps of 5",
            "the Beta(1, 25) density",
            "noise~age + rs380417",
            "SKAT; Wu et al. 2011",
        ];
        string text = Methods(
            $"{verb.Replace("{0}", folder.PathOf("out.tsv"))} --data {ExampleData.Traits} --formula noise~age --genotypes {ExampleData.Bed} --genes {genes}"
                + $" --window 10000 --subset sex=='F' --exclude-samples {folder.Write("gone.txt", subject)} --maf 0.05 --hwe 1e-6 --prune 50,5,0.8"
                + $" --exclude-variants {folder.Write("bad.txt", "rs214488")} --weights beta --condition rs380417 --test skat"
        );
        AssertSays(text, said);
        Assert.DoesNotContain(folder.Root, text);
        if (File.Exists(folder.PathOf("out.tsv")))
            Assert.Equal(text, Methods($"export {folder.PathOf("out.tsv")}"));
    }

    [Fact]
    public void EveryOptionHasWordsOfItsOwn()
    {
        string[] unworded =
        [
            "test",
            "test-options",
            "masks",
            "shard",
            "out",
            "save-summaries",
            "force",
            "threads",
            "sample-file",
        ];
        Dictionary<string, string> all = new[] { typeof(TestOptions), typeof(GenotypeOptions), typeof(ScanOptions) }
            .SelectMany(type => type.GetProperties())
            .Select(option => SettingKeys.Of(option.Name))
            .Except(unworded)
            .ToDictionary(key => key, _ => "1");
        all["unheard-of"] = "7";
        Assert.Equal(
            ["The option unheard-of was 7."],
            new SettingProse(all, new Dictionary<string, string>())
                .All()
                .Where(text => text.StartsWith("The option", StringComparison.Ordinal))
        );
    }

    [Fact]
    public void NoMethodIsNamedThatWasNotUsed()
    {
        string text = Methods(
            $"test --data {Repository.PathOf("data/families.tsv")} --formula ldl~(1|site) --genotypes {Repository.PathOf("data/families.bed")} --genes {Repository.PathOf("data/families.loc")} --set GENE3 --draws 100"
        );
        AssertSays(text, "exactly 100 null draws", "generalised least squares");
        Assert.DoesNotContain("far tail", text);
    }

    [Fact]
    public void ASimulationHasOneToo() =>
        Assert.Matches(
            "3 data sets.*sparsity 0.1.*'aspu' is the adaptive",
            new SimulationDesign().Simulate(new() { Replicates = 3, Effects = [0] }).MethodsParagraph()
        );

    private static void AssertSays(string text, params string[] fragments) =>
        Assert.All(fragments, fragment => Assert.True(text.Contains(fragment), $"'{fragment}' is not in: {text}"));

    private static string Methods(string command)
    {
        CommandResult run = Shell.Glmaspu([.. command.Split(' '), "--format", "methods"]);
        Assert.True(run.Exit == 0, run.Error);
        return run.Output;
    }
}
