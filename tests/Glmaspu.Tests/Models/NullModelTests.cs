using System.Text.Json;
using Microsoft.Data.Analysis;

namespace Glmaspu.Tests.Models;

public class NullModelTests
{
    [Theory]
    [InlineData("gaussian")]
    [InlineData("binomial")]
    [InlineData("poisson")]
    public void FitsMatchR(string family)
    {
        NullModel model = Reference.Model(family);
        JsonProperty[] expected = [.. Reference.At(family, "coefficients").EnumerateObject()];
        Assert.Equal(
            expected.Select(coefficient => coefficient.Name),
            model.Coefficients.Select(coefficient => coefficient.Name)
        );
        foreach (Coefficient coefficient in model.Coefficients)
        {
            Expect.Close(
                Reference.Number(family, "coefficients", coefficient.Name),
                coefficient.Estimate,
                what: coefficient.Name
            );
            Expect.Close(
                Reference.Number(family, "standardErrors", coefficient.Name),
                coefficient.StandardError,
                what: coefficient.Name
            );
        }
        Expect.Close(Reference.Number(family, "deviance"), model.Deviance);
        Assert.Empty(model.Warnings);
    }

    // R: fit <- glm(formula, family, read.csv("table.csv")); names(coef(fit)); logLik(fit)
    [Theory]
    [InlineData("y ~ age * sex", Family.Gaussian, "(Intercept);age;sexM;age:sexM", -378.9434961344)]
    [InlineData(
        "y ~ sex:age + site",
        Family.Gaussian,
        "(Intercept);sitesouth;sitewest;sexF:age;sexM:age",
        -378.5184242251
    )]
    [InlineData(
        "y ~ sex * site - 1",
        Family.Gaussian,
        "sexF;sexM;sitesouth;sitewest;sexM:sitesouth;sexM:sitewest",
        -382.2631656135
    )]
    [InlineData("y ~ 0 + age + site + sex", Family.Gaussian, "age;sitenorth;sitesouth;sitewest;sexM", -378.8263518864)]
    [InlineData(
        "y ~ sex + sex:site",
        Family.Gaussian,
        "(Intercept);sexM;sexF:sitesouth;sexM:sitesouth;sexF:sitewest;sexM:sitewest",
        -382.2631656135
    )]
    [InlineData(
        "case ~ log(age) + factor(x1)",
        Family.Binomial,
        "(Intercept);log(age);factor(x1)1;factor(x1)2",
        -161.4461103005
    )]
    [InlineData(
        "case ~ (age + sex + env)^2 - age:env",
        Family.Binomial,
        "(Intercept);age;sexM;env;age:sexM;sexM:env",
        -160.8661618624
    )]
    [InlineData("count ~ sex + offset(log(age))", Family.Poisson, "(Intercept);sexM", -436.2041938530)]
    [InlineData(
        "log(age) ~ I(y^2) + sqrt(count + 1)",
        Family.Gaussian,
        "(Intercept);I(y^2);sqrt(count + 1)",
        114.1587462720
    )]
    [InlineData("case ~ 1", Family.Binomial, "(Intercept)", -164.7182644328)]
    public void FormulasMeanWhatTheyMeanInR(string formula, Family family, string names, double logLikelihood)
    {
        NullModel model = NullModel.Fit(Reference.Data, formula, family);
        Assert.Equal(names, string.Join(';', model.Coefficients.Select(coefficient => coefficient.Name)));
        Expect.Close(logLikelihood, model.LogLikelihood, 1e-8);
    }

    [Fact]
    public void BackticksAndLooseSpellingFindColumns()
    {
        DataFrame data = Reference.Data;
        NullModel model = NullModel.Fit(
            data.With("age (years)", data.Numbers("age")),
            "Y ~ `age (years)` + SEX + site + sex"
        );
        Assert.Equal("`age (years)`", model.Coefficients[1].Name);
        Expect.Close(Reference.Number("gaussian", "deviance"), model.Deviance);
    }

    [Theory]
    [InlineData("0", "1")]
    [InlineData("1", "2")]
    [InlineData("FALSE", "TRUE")]
    [InlineData("no", "Yes")]
    [InlineData("control", "case")]
    [InlineData("unaffected", "affected")]
    [InlineData("healthy", "AD")]
    public void TheCaseIsTheOnePeopleMean(string control, string @case)
    {
        DataFrame data = Reference.Data;
        NullModel model = NullModel.Fit(
            data.With("status", data.Numbers("case").Select(y => y == 1 ? @case : control)),
            "status ~ age + sex + site"
        );
        Assert.Equal((Family.Binomial, @case), (model.Family, model.Case));
        Expect.Close(Reference.Number("binomial", "coefficients", "age"), model.Coefficients[1].Estimate);
        Assert.Empty(model.Warnings);
    }

    [Fact]
    public void ACountOfZeroToTwoIsNotAPlinkCode()
    {
        NullModel model = NullModel.Fit(Reference.Data, "x1 ~ age");
        Assert.Equal((Family.Gaussian, 240, null), (model.Family, model.N, model.Case));
    }

    [Fact]
    public void AnyNumericColumnTypeWorksAndNullsAreMissing()
    {
        DataFrame doubles = Reference.Data;
        double[] age = doubles.Numbers("age");
        age[3] = double.NaN;
        TestResult expected = NullModel.Fit(doubles.With("age", age), "case ~ age").Aspu("x1..x5");
        var mixed = new DataFrame(
            new BooleanDataFrameColumn("case", doubles.Numbers("case").Select(y => y == 1)),
            new Int32DataFrameColumn("age", age.Select(years => double.IsNaN(years) ? null : (int?)years)),
            new SingleDataFrameColumn("x1", doubles.Numbers("x1").Select(x => (float)x)),
            new ByteDataFrameColumn("x2", doubles.Numbers("x2").Select(x => (byte)x)),
            new DecimalDataFrameColumn("x3", doubles.Numbers("x3").Select(x => (decimal)x)),
            new Int64DataFrameColumn("x4", doubles.Numbers("x4").Select(x => (long)x)),
            new UInt16DataFrameColumn("x5", doubles.Numbers("x5").Select(x => (ushort)x))
        );
        TestResult actual = NullModel.Fit(mixed, "case ~ age").Aspu("x1..x5");
        Assert.Equal((239, 1, expected.PValue), (actual.N, actual.Model.DroppedRows, actual.PValue));
        Assert.Equal(expected["2"].Statistic, actual["2"].Statistic);
    }

    [Fact]
    public void LevelsThatDifferInCaseOrSpaceAreMerged()
    {
        DataFrame data = Reference.Data;
        NullModel model = NullModel.Fit(
            data.With(
                "sex",
                ((StringDataFrameColumn)data["sex"])
                    .Select((sex, i) => i % 7 == 0 ? sex.ToLowerInvariant() + " " : sex)
                    .ToArray()
            ),
            "y ~ age + sex + site"
        );
        Expect.Close(
            Reference.Number("gaussian", "coefficients", "sexM"),
            model.Coefficients.Single(coefficient => coefficient.Name == "sexM").Estimate
        );
        Assert.Contains(model.Warnings, warning => warning.Contains("'m '") && warning.Contains("merged"));
    }

    [Fact]
    public void OverdispersedCountsAreWarnedOf() =>
        Assert.Single(NullModel.Fit(Reference.Data, "plaques ~ age", Family.Poisson).Warnings, warning =>
            warning.Contains("zero-inflated")
        );

    [Theory]
    [InlineData("case ~ age + marker", Family.Auto, "Separation", "'marker'")]
    [InlineData("count ~ age + zero", Family.Poisson, "Separation", "'zero'")]
    [InlineData("y ~ age + sex + months", Family.Auto, "'months' is collinear", "'age'")]
    [InlineData("y ~ age + one", Family.Auto, "'one'", "same in every")]
    [InlineData("one ~ age", Family.Auto, "'one'", "nothing to test")]
    [InlineData("months ~ age", Family.Auto, "'age'", "exactly")]
    [InlineData("y ~ y + age", Family.Auto, "'y'", "also a covariate")]
    [InlineData("y ~ id", Family.Auto, "'id'", "240 levels")]
    [InlineData("y ~ dose", Family.Auto, "'dose'", "row 5 has '<0.1'")]
    [InlineData("y ~ agee", Family.Auto, "'agee'", "Did you mean 'age'?")]
    [InlineData("y ~ log(x1)", Family.Auto, "log(x1)", "not a finite number in row")]
    [InlineData("site ~ age", Family.Auto, "'site'", "3 categories")]
    [InlineData("count ~ age", Family.Binomial, "'count'", "two distinct values")]
    [InlineData("y ~ age", Family.Poisson, "'y'", "row 1")]
    [InlineData("plink ~ age", Family.Auto, "'plink'", "-9")]
    [InlineData("count ~ offset(months)", Family.Poisson, "'count'", "did not converge")]
    [InlineData("y age", Family.Auto, "no '~'", "outcome ~ 1")]
    [InlineData("y ~ age +", Family.Auto, "column name", "at its end")]
    [InlineData("y ~ age^2", Family.Auto, "'^'", "I(age^2)")]
    [InlineData("y ~ lo(age)", Family.Auto, "'lo()'", "not supported")]
    [InlineData("y ~ .", Family.Auto, "'.'", "List the covariates")]
    public void AnUnfitModelIsRefusedByName(string formula, Family family, string first, string second)
    {
        DataFrame data = Reference.Data;
        double[] age = data.Numbers("age"),
            y = data.Numbers("case");
        data.With("marker", y.Select((value, i) => value + (0.001 * i)))
            .With("months", age.Select(years => 120 * years))
            .With("one", age.Select(_ => 1.0))
            .With("clinic", y.Select((value, i) => value == 0 && i < 20 ? "small" : "large"))
            .With("zero", data.Numbers("count").Select((count, i) => count == 0 && i < 60 ? 1.0 : 0))
            .With("dose", age.Select((years, i) => i == 4 ? "<0.1" : $"{years}"))
            .With("plink", y.Select((value, i) => i == 0 ? -9 : value + 1));
        Expect.Refused(() => NullModel.Fit(data, formula, family), first, second);
    }
}
