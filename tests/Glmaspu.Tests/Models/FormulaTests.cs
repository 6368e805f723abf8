using System.Globalization;
using System.Text.Json;
using Microsoft.Data.Analysis;

namespace Glmaspu.Tests.Models;

public class FormulaTests
{
    private static DataFrame Data => Table.Read(PathOf("outcomes.csv"));

    [Fact]
    public void DeviancesMatchR()
    {
        using var expected = JsonDocument.Parse(File.ReadAllText(PathOf("outcomes.json")));
        JsonProperty[] fits = [.. expected.RootElement.GetProperty("deviances").EnumerateObject()];
        Assert.Equal(4, fits.Length);
        foreach (JsonProperty fit in fits)
            Expect.Close(fit.Value.GetDouble(), NullModel.Fit(Data, fit.Name).Deviance, what: fit.Name);
    }

    [Fact]
    public void CoefficientsHaveTheNamesAndValuesOfR()
    {
        DataFrame data = Data;
        data.With("x8", data.Numbers("x8").Zip(data.Numbers("age"), (x, age) => age > 68 ? double.NaN : x));
        IGrouping<string, string[]>[] fits =
        [
            .. File.ReadLines(PathOf("formulas.tsv")).Select(line => line.Split('\t')).GroupBy(cells => cells[0]),
        ];
        Assert.NotEmpty(fits);
        foreach (IGrouping<string, string[]> fit in fits)
        {
            NullModel model = NullModel.Fit(data, fit.Key);
            Assert.Equal(fit.Select(cells => cells[1]), model.Coefficients.Select(c => c.Name));
            foreach ((string[] cells, Coefficient actual) in fit.Zip(model.Coefficients))
                Expect.Close(double.Parse(cells[2], CultureInfo.InvariantCulture), actual.Estimate, what: cells[1]);
        }
    }

    [Theory]
    [InlineData("y ~ x1..x3 + age", "y ~ x1 + x2 + x3 + age")]
    [InlineData("y ~ sex * X1..X2 - x2", "y ~ sex * (x1 + x2) - x2")]
    [InlineData("y ~ age..site", "y ~ age + sex + site")]
    public void ARangeIsItsColumns(string range, string written) =>
        Assert.Equal(
            NullModel.Fit(Data, written).Coefficients.Select(c => (c.Name, c.Estimate)),
            NullModel.Fit(Data, range).Coefficients.Select(c => (c.Name, c.Estimate))
        );

    [Fact]
    public void ANumberedRangeGoesByNumberInATableSortedByName()
    {
        DataFrame data = Data;
        DataFrame sorted = Frames.Of(
            ("pc1", data.Numbers("x1")),
            ("pc10", data.Numbers("x2")),
            ("pc11", data.Numbers("x3")),
            ("pc2", data.Numbers("x4")),
            ("y", data.Numbers("y"))
        );
        Assert.Equal(
            ["(Intercept)", "pc1", "pc2", "pc10"],
            NullModel.Fit(sorted, "y ~ pc1..pc10").Coefficients.Select(c => c.Name)
        );
    }

    [Fact]
    public void AComparisonCanBeTheOutcome()
    {
        DataFrame data = Data;
        data.With("high", data.Numbers("y").Select(y => y > 1 ? 1.0 : 0.0));
        NullModel model = NullModel.Fit(data, "I(y > 1) ~ poly(age, 2)");
        Assert.Equal((Family.Binomial, "TRUE"), (model.Family, model.Case));
        Assert.Equal(NullModel.Fit(data, "high ~ poly(age, 2)").Deviance, model.Deviance);
    }

    [Fact]
    public void ACurveCanBeAnEnvironment()
    {
        TestResult result = NullModel
            .Fit(Data, "y ~ sex")
            .Test("x1..x3", "gesat", new() { Environment = "poly(age, 2)" });
        Assert.Equal(6, result.Variables);
        Assert.Equal("y ~ sex + poly(age, 2)", result.Model.Formula);
    }

    [Theory]
    [InlineData("y ~ age > 65", "in I()")]
    [InlineData("y ~ I(sex = 'F')", "I(sex == 'F')")]
    [InlineData("y ~ I(sex == 'female')", "has only 'F'")]
    [InlineData("y ~ I(sex > 'F')", "needs numbers")]
    [InlineData("y ~ 'age'", "backticks, not quotes")]
    [InlineData("y ~ relevel(site, 'west2')", "'south'")]
    [InlineData("y ~ poly(x1, 3)", "at least 4 different values")]
    [InlineData("y ~ poly(age, 1e9)", "from 1 to 25")]
    [InlineData("y ~ poly(age, time)", "whole number")]
    [InlineData("y ~ log(age, 2)", "one argument")]
    [InlineData("y ~ ns(age, intercept = TRUE)", "df and knots")]
    [InlineData("y ~ ns(age, knots = 500)", "lie between")]
    [InlineData("y ~ log(poly(age, 2))", "term of its own")]
    [InlineData("y ~ x3..x1", "Write 'x1..x3'")]
    [InlineData("y ~ x1..x30", "no column 'x30'")]
    public void AMistakeIsExplained(string formula, string message) =>
        Expect.Refused(() => NullModel.Fit(Data, formula), message);

    private static string PathOf(string name) => Repository.PathOf($"tests/Glmaspu.Tests/Reference/{name}");
}
