using System.Text.Json;
using Glmaspu.Models;
using Glmaspu.SetTests;
using Microsoft.Data.Analysis;

namespace Glmaspu.Tests.Relatives;

public class OutcomeFamilyTests
{
    private const string Stages = "ordered(stage, levels = c('absent', 'mild', 'moderate', 'severe'))";

    private static readonly TestOptions Asymptotic = new() { PValue = PValueMethod.Asymptotic };

    [Theory]
    [InlineData("cox", Family.Auto)]
    [InlineData("coxStrata", Family.Cox)]
    [InlineData("negbin", Family.Negbin)]
    [InlineData("ordinal", Family.Ordinal)]
    [InlineData("mixed", Family.Auto)]
    public void FitsMatchR(string key, Family family)
    {
        JsonElement expected = Families.SibshipFits.GetProperty(key);
        NullModel model = NullModel.Fit(Families.Sibships, expected.GetProperty("formula").GetString(), family);
        double Actual(string kind, string name) =>
            kind switch
            {
                "standardErrors" => model.Coefficients.Single(c => c.Name == name).StandardError,
                "variances" => ((MixedModel)model).Variances.Single(variance => variance.Name == name).Estimate,
                "theta" => ((NegativeBinomialModel)model).Theta,
                "scoreTestOfX1" => model.Test("x1", "burden", Asymptotic).PValue,
                _ => model.Coefficients.Single(c => c.Name == name).Estimate,
            };
        foreach (JsonProperty kind in expected.EnumerateObject().Where(kind => kind.Name != "formula"))
        {
            foreach (
                JsonProperty value in kind.Value.ValueKind == JsonValueKind.Object
                    ? [.. kind.Value.EnumerateObject()]
                    : new[] { kind }
            )
                Expect.Close(value.Value.GetDouble(), Actual(kind.Name, value.Name), 1e-4, value.Name);
        }
    }

    [Fact]
    public void LateEntryWithStrataAndTiesMatchesCoxph()
    {
        var model = (CoxModel)
            NullModel.Fit(Families.Sibships, "Surv(age, age + time, status) ~ sex + x2 + strata(site)");
        Families.AssertCoefficients("late", model);
        Expect.Close(Families.R("late fit", "logLikelihood"), model.LogLikelihood);
        TestResult burden = model.Test("x1,x3", "burden", Asymptotic);
        Expect.Close(Families.R("late burden", "p"), burden.PValue, 1e-5);
        double[] covariance = burden.Finding.Set.Summary.Covariance([0, 1], new(1, default));
        Families.AssertR("late information", [("first", covariance[0]), ("between", covariance[1])]);
        SurvivalStep step = KaplanMeier
            .Of(model.Sets.Times, [.. Enumerable.Range(0, model.N)])
            .Last(step => step.Time <= 70);
        Families.AssertR("curve", [("share", step.Share), ("lower", step.Lower), ("upper", step.Upper)]);
    }

    [Theory]
    [InlineData("Surv(time, status + 1)")]
    [InlineData("Surv(time, status == 1)")]
    [InlineData("Surv(time, event = truth)")]
    [InlineData("survival::Surv(time, word == 'dead')")]
    public void AStatusMayBeCodedAsInR(string outcome)
    {
        DataFrame data = Families.Sibships;
        data.With("word", data.Numbers("status").Select(status => status == 1 ? "dead" : "alive"));
        data.With("truth", data.Numbers("status").Select(status => status == 1 ? "TRUE" : "FALSE"));
        Assert.Equal(
            NullModel.Fit(data, "Surv(time, status) ~ age").LogLikelihood,
            NullModel.Fit(data, $"{outcome} ~ age").LogLikelihood
        );
    }

    [Fact]
    public void GradesAndCountsMatchClmAndGlmNb()
    {
        DataFrame data = Table.Read(Families.Followup);
        Families.AssertCoefficients("ordinal", NullModel.Fit(data, $"{Stages} ~ age + sex"));
        NullModel reversed = NullModel.Fit(
            data,
            "ordered(stage, c('severe', 'moderate', 'mild', 'absent')) ~ age + sex"
        );
        Expect.Close(-Families.R("ordinal", "age"), reversed.Coefficients.Single(c => c.Name == "age").Estimate, 1e-4);
        NullModel counts = NullModel.Fit(data, "visits ~ age + sex", Family.Negbin);
        Families.AssertR("negbin fit", [("logLikelihood", counts.LogLikelihood), ("deviance", counts.Deviance)]);
        Assert.Contains(NullModel.Fit(data, "visits ~ age", Family.Poisson).Warnings, warning =>
            warning.Contains("negbin")
        );
        Assert.Equal(
            double.PositiveInfinity,
            ((NegativeBinomialModel)NullModel.Fit(data, "dementia ~ age", Family.Negbin)).Theta
        );
    }

    [Theory]
    [InlineData("cox", "Surv(years, dementia) ~ age + sex + strata(site)", Family.Auto, "rs380417", "hazard ratio")]
    [InlineData("ordinal", Stages + " ~ age + sex", Family.Auto, "rs380417", "odds ratio")]
    [InlineData("negbin", "visits ~ age + sex", Family.Negbin, "rs6086370", "rate ratio")]
    public void EffectsAreThoseOfARefitButForFirthsPenalty(
        string key,
        string formula,
        Family family,
        string variant,
        string measure
    )
    {
        using var genotypes = Genotypes.Open(Scans.ExampleData.Bed);
        BurdenEffect effect = NullModel
            .Fit(Table.Read(Families.Followup), formula, family)
            .Test(genotypes.Variants(variant), "burden", Asymptotic)
            .Burden;
        (double estimate, double error) = (
            Families.R($"{key} effect", "estimate"),
            Families.R($"{key} effect", "error")
        );
        Assert.Equal(measure, effect.Measure);
        Assert.Equal(estimate, Math.Log(effect.Estimate.Value), 0.1 * error);
        Assert.Equal(estimate - (1.96 * error), Math.Log(effect.Lower.Value), 0.15 * error);
        Assert.Equal(estimate + (1.96 * error), Math.Log(effect.Upper.Value), 0.15 * error);
    }

    [Theory]
    [InlineData(Family.Cox, 0.1)]
    [InlineData(Family.Ordinal, null)]
    [InlineData(Family.Negbin, null)]
    public void ALargeStudysShortcutsGiveTheWholeLikelihoodsEffect(Family family, double? prevalence)
    {
        var design = new SimulationDesign
        {
            Family = family,
            Prevalence = prevalence,
            Subjects = 20_000,
            Variables = 1,
        };
        DataFrame data = design.Example(effect: 0.1).ToDataFrame();
        data.With("rare", Frames.Make(20_000, i => i % 400 == 0 ? 1 : 0))
            .With("lone", Frames.Make(20_000, i => i == 7 ? 1 : 0));
        NullModel model = NullModel.Fit(data, family == Family.Cox ? "Surv(time, y) ~ z1" : "y ~ z1", family);
        var source = new SelectedColumns(((VariableSet)"x1,rare,lone").Open(model.Subjects), [0, 1, 2])
        {
            Loci = [.. Enumerable.Repeat(new Glmaspu.Data.Locus("1", 1, "A", "C"), 3)],
        };
        foreach (int column in Enumerable.Range(0, 3))
        {
            (BurdenEffect quick, BurdenEffect whole) = (
                BurdenEffects.Of(model, source, [column]),
                BurdenEffects.Of(model, source, [column], shortcuts: false)
            );
            double error = whole.StandardError.Value;
            Assert.Equal(Math.Log(whole.Estimate.Value), Math.Log(quick.Estimate.Value), 0.05 * error);
            Assert.Equal(Math.Log(whole.Upper.Value), Math.Log(quick.Upper.Value), 0.05 * error);
        }
    }

    [Theory]
    [InlineData("planted", Family.Cox, 0.05, 2.0)]
    [InlineData("planted", Family.Ordinal, null, 2.0)]
    [InlineData("planted", Family.Negbin, null, 1.2)]
    [InlineData("siblings", Family.Gaussian, null, 1.5)]
    [InlineData("siblings", Family.Binomial, 0.1, 3.0)]
    [InlineData("siblings", Family.Poisson, null, 1.5)]
    public void DrawsOfCarriersAgreeWithDrawsOfEveryone(string name, Family family, double? prevalence, double effect)
    {
        // Eight rare variants, of which the effect grows until the p-value is in the far tail's range.
        var random = new Random(5);
        var panel = MathNet.Numerics.LinearAlgebra.Matrix<double>.Build.Dense(3000, 8, (_, _) =>
            random.Next(150) == 0 ? 1 : 0
        );
        var design = new SimulationDesign
        {
            Name = name,
            Family = family,
            Prevalence = prevalence,
            Subjects = 1000,
            Set = panel,
            Sparsity = 0.5,
            Signs = EffectSigns.Positive,
        };
        (SimulatedData data, TestResult quick) = Enumerable
            .Range(2, 30)
            .Select(tenths => design.Example(effect * tenths / 10))
            .Select(data => (data, Result: data.Model.Test(data.Set, "skat")))
            .First(tried => tried.Result.PValue < 2e-3);
        TestResult whole = data.Model.Test(data.Set, "skat", new() { Draws = 200_000 });
        Assert.False(whole.IsBound);
        Expect.WithinError(whole.PValue, whole.RelativeError.Value, quick.PValue, quick.RelativeError);
    }

    [Theory]
    [InlineData("Surv(time) ~ age", Family.Auto, "needs a status")]
    [InlineData("Surv(time, grade) ~ age", Family.Auto, "A status is 0 or 1")]
    [InlineData("Surv(time, sex) ~ age", Family.Auto, "Say which is the event")]
    [InlineData("Surv(time - 5, status) ~ age", Family.Auto, "before entry")]
    [InlineData("Surv(age, time, status) ~ sex", Family.Auto, "never at risk")]
    [InlineData("Surv(time, 0 * status) ~ age", Family.Auto, "no event")]
    [InlineData("Surv(time, status) ~ age + I(1 - status)", Family.Auto, "no finite coefficient for 'I(1 - status)'")]
    [InlineData("Surv(time, status) ~ site + strata(site)", Family.Auto, "no finite coefficient for 'site")]
    [InlineData("Surv(time, status) ~ age", Family.Gaussian, "has the family cox")]
    [InlineData("time ~ age", Family.Cox, "Surv(time, status)")]
    [InlineData("y ~ age + strata(site)", Family.Auto, "Only a Surv() outcome")]
    [InlineData("y ~ Surv(time, status)", Family.Auto, "whole outcome")]
    [InlineData("site ~ age", Family.Ordinal, "cannot be guessed")]
    [InlineData("ordered(site) ~ age", Family.Auto, "cannot be guessed")]
    [InlineData("ordered(site, c('north', 'south')) ~ age", Family.Auto, "do not list")]
    [InlineData("y ~ age", Family.Ordinal, "more than 30 grades")]
    [InlineData("grade ~ I(grade > 2)", Family.Ordinal, "no finite coefficient")]
    [InlineData("y ~ age", Family.Negbin, "whole number")]
    public void AnUnfitOutcomeIsRefused(string formula, Family family, string message) =>
        Expect.Refused(() => NullModel.Fit(Families.Sibships, formula, family), message);

    [Fact]
    public void ASubjectWhomTheCovariatesContradictCannotMakeAFinding()
    {
        DataFrame data = new SimulationDesign
        {
            Family = Family.Cox,
            Subjects = 2000,
            Variables = 1,
        }
            .Example(effect: 0)
            .ToDataFrame();
        int wild = Array.IndexOf(data.Numbers("y"), 1);
        data.With("z1", data.Numbers("z1").Select((z, i) => i == wild ? -60 : z))
            .With("lone", Frames.Make(2000, i => i == wild ? 1 : 0));
        NullModel model = NullModel.Fit(data, "Surv(time, y) ~ z1");
        Assert.Contains(model.Warnings, warning => warning.Contains("all but impossible"));
        Assert.InRange(model.Aspu("lone").PValue, 0.1 / 2000, 10.0 / 2000);
    }
}
