using Glmaspu.Tests.Scans;

namespace Glmaspu.Tests.SetTests;

public class LeadTests
{
    [Fact]
    public void AResultLeadsWithTheSetTheEvidenceTheEffectAndTheVariants()
    {
        using var genotypes = Genotypes.Open(ExampleData.Bed);
        TestResult result = ExampleData
            .Model("disease")
            .Test(genotypes.Select(Sets.Genes(ExampleData.GeneFile)["APP"]), "acat-v", new() { Precision = 0.5 });
        Assert.Matches(
            "(?s)^APP and disease, by ACAT-V: p = .*Strong evidence.*rs380417 is the strongest: each C allele goes with higher odds of disease.*21:27272159.*How it was tested.*seed 1",
            result.ToString()
        );
    }

    /// <summary>The odds ratio and its interval are those of R's logistf.</summary>
    [Fact]
    public void AColumnsEffectIsPerUnitWhateverItsWeight()
    {
        NullModel model = NullModel.Fit(Table.Read(Repository.PathOf("data/leukemia.csv")), "bcr_abl ~ age + sex");
        Assert.Contains(
            "each unit goes with higher odds of bcr_abl (odds ratio 20.5, 95% interval 6.02 to 106)",
            model.Aspu("1636_g_at", new() { Draws = 100, Weights = Weights.InOrder([-2]) }).ToString()
        );
    }

    [Fact]
    public void WithoutEvidenceNoVariableIsGivenADirection()
    {
        string text = NullModel
            .Fit(Table.Read(Repository.PathOf("data/leukemia.csv")), "bcr_abl ~ age + sex")
            .Test("*_at", "burden")
            .ToString();
        Assert.Contains("No evidence", text);
        Assert.DoesNotContain("goes with", text);
    }
}
