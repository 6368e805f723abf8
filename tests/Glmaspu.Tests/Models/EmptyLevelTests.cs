using Glmaspu.Tests.Genetics;
using Microsoft.Data.Analysis;

namespace Glmaspu.Tests.Models;

/// <summary>A site without cases gives the result of the table without that site.</summary>
public sealed class EmptyLevelTests : IDisposable
{
    private const int SmallSite = 6;

    private static readonly TestOptions Asymptotic = new() { PValue = PValueMethod.Asymptotic };

    private readonly SimulatedStudy _study = new();

    public void Dispose() => _study.Dispose();

    [Theory]
    [InlineData("ill ~ age + site", "ill ~ age + site")]
    [InlineData("ill ~ age * site", "ill ~ age * site")]
    [InlineData("ill ~ age + isSmall", "ill ~ age")]
    public void ItsRowsAreLeftOutWithAWarning(string formula, string withoutIt)
    {
        DataFrame data = Sites(caseAtSmallSite: false);
        NullModel expected = NullModel.Fit(data.Tail(SimulatedStudy.Size - SmallSite), withoutIt);

        NullModel model = NullModel.Fit(data, formula);

        Assert.Equal((expected.N, SmallSite), (model.N, model.DroppedRows));
        Expect.Close(expected.Deviance, model.Deviance);
        Assert.Contains("Left out 6 rows with 0 cases", Assert.Single(model.Warnings));
        Expect.Close(Burden(expected, "all.vcf").PValue, Burden(model, "all.vcf").PValue);
    }

    [Fact]
    public void ASiteCanLoseItsOnlyCaseForWantOfGenotypes()
    {
        _study.WriteVcf("most.vcf", [1, 2, 3, 4], SimulatedStudy.Everyone[1..]);
        DataFrame data = Sites(caseAtSmallSite: true);
        NullModel expected = NullModel.Fit(data.Tail(SimulatedStudy.Size - SmallSite), "ill ~ age + site");

        TestResult result = Burden(NullModel.Fit(data, "ill ~ age + site"), "most.vcf");

        Expect.Close(Burden(expected, "most.vcf").PValue, result.PValue);
        Assert.Contains(result.Warnings, warning => warning.Contains("Left out 5 rows with 0 cases"));
    }

    private DataFrame Sites(bool caseAtSmallSite)
    {
        string Line(int i)
        {
            bool isSmall = i < SmallSite;
            bool isIll = isSmall ? caseAtSmallSite && i == 0 : _study.Y[i] > 105;
            string site = i % 2 == 0 ? "north" : "south";
            return $"s{i},{(isIll ? 1 : 0)},{_study.Age[i]},{(isSmall ? "annex" : site)},{(isSmall ? 1 : 0)}";
        }
        return Table.Read(_study.Folder.Write("sites.csv", SimulatedStudy.Lines("IID,ill,age,site,isSmall", Line)));
    }

    private TestResult Burden(NullModel model, string file)
    {
        using Genotypes genotypes = Genotypes.Open(_study.PathOf(file));
        return model.Test(genotypes.Region("1"), "burden", Asymptotic);
    }
}
