using Microsoft.Data.Analysis;

namespace Glmaspu.Tests.Genetics;

public class SameResultTests
{
    [Theory]
    [InlineData("calls.vcf.gz")]
    [InlineData("calls.bed")]
    [InlineData("calls.pgen")]
    [InlineData("calls.bgen")]
    [InlineData("calls-zstd.bgen")]
    public void EveryFormatGivesTheSameTestResult(string file) =>
        Assert.Equal(PValues("calls.vcf", reversed: false), PValues(file, reversed: false));

    [Fact]
    public void TheOrderOfTheTableDoesNotChangeTheStatistics() =>
        Assert.All(PValues("calls.bed", reversed: false).Zip(PValues("calls.bed", reversed: true)), pair =>
            Expect.Close(pair.First.Statistic, pair.Second.Statistic, 1e-9)
        );

    /// <summary>The table lacks ten of the genotyped samples, and has one that was not genotyped.</summary>
    private static (double Statistic, double PValue)[] PValues(string file, bool reversed)
    {
        string[] ids =
        [
            .. File.ReadLines(Study.Fixture("calls.fam")).Skip(10).Select(line => line.Split('\t', ' ')[1]),
            "not genotyped",
        ];
        int[] order = [.. reversed ? Enumerable.Range(0, ids.Length).Reverse() : Enumerable.Range(0, ids.Length)];
        DataFrame data = new DataFrame()
            .With("id", order.Select(i => ids[i]))
            .With("y", order.Select(i => Math.Sin(i) > 0 ? 1.0 : 0))
            .With("age", order.Select(i => 40.0 + (i % 17)));
        using var genotypes = Genotypes.Open(Study.Fixture(file));
        TestResult result = NullModel.Fit(data, "y ~ age").Aspu(genotypes.Select(Sets.Chromosomes(genotypes)[0]));
        Assert.Equal(ids.Length - 1, result.N);
        return [.. result.Components.Select(component => (component.Statistic, component.PValue))];
    }
}
