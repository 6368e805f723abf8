using Glmaspu.SetTests;
using Glmaspu.Simulation;
using MathNet.Numerics.LinearAlgebra;
using Microsoft.Data.Analysis;

namespace Glmaspu.Tests.Interactions;

public class SelectedRefitTests
{
    private static readonly TestOptions WithEnvironment = new()
    {
        Environment = "e",
        Draws = 2000,
        Threads = 1,
    };

    /// <summary>Loose enough to take in dozens of false columns.</summary>
    private static readonly PenaltyOptions Loose = new()
    {
        Penalty = Penalty.Lasso,
        Lambda = 0.02,
        Threads = 1,
    };

    private static readonly InteractionDesign TwoStrongEffects = new(400, 300)
    {
        MainEffect = 1.5,
        ExposedDeviation = 1,
    };

    [Fact]
    public void MainEffectsThatWereSelectedByChanceAreNotRefitted()
    {
        (DataFrame data, Matrix<double> genotypes) = TwoStrongEffects.Draw(seed: 1, index: 0);
        PenalizedModel model = NullModel.Fit(data, InteractionDesign.Formula).Penalize(genotypes, Loose);
        Assert.True(model.Selected.Count > 30);
        string[] refitted = Refitted(model, genotypes);
        Assert.Subset(refitted.ToHashSet(), TwoStrongEffects.Support.ToHashSet());
        // Of 298 false columns, 2.7 should pass the threshold of a tenth, 2 ln 30, and eight or more in under 1% of studies.
        Assert.InRange(refitted.Length, 2, 9);

        TestResult result = model.Test(genotypes, options: WithEnvironment);
        TestResult known = model.Plain.Test(
            genotypes,
            options: WithEnvironment with
            {
                Penalty = new() { Support = refitted },
            }
        );
        Assert.Equal(known.PValue, result.PValue, 1e-3);
        Assert.Contains($"refits {refitted.Length} nuisance columns", result.ToString());
    }

    [Fact]
    public void OtherNuisanceColumnsAreAllRefitted()
    {
        (DataFrame data, Matrix<double> genotypes) = TwoStrongEffects.Draw(seed: 1, index: 0);
        PenalizedModel model = NullModel.Fit(data, InteractionDesign.Formula).Penalize(genotypes, Loose);
        Matrix<double> others = TwoStrongEffects.Draw(seed: 2, index: 0).Genotypes;
        Assert.Equal(model.Selected, Refitted(model, others));
    }

    /// <summary>Their effects are infinite, and cross-validation frees them all.</summary>
    [Fact]
    public void RareVariantsWithoutAnyCaseGetACalibratedPValue()
    {
        (DataFrame data, Matrix<double> genotypes) = FewCases(variants: 20);
        TestResult result = NullModel.Fit(data, "y ~ e").Test(genotypes, options: WithEnvironment);
        Assert.Equal(PValueMethod.Calibrated, result.Method);
        Assert.InRange(result.PValue, 0.05, 1);
    }

    /// <summary>Under the covariates' fit its carriers have a tenth of their true variance.</summary>
    [Fact]
    public void ARareVariantsStrongEffectIsRefittedThoughItWasNotSelected()
    {
        (DataFrame data, Matrix<double> genotypes) = FewCases(variants: 5);
        // Three of the first variant's carriers are cases, and so is the second's only one.
        Array.ForEach([0, 1, 2, 100, 101], carrier => genotypes[carrier, 0] = 1);
        genotypes.ClearColumn(1);
        genotypes[3, 1] = 1;
        PenalizedModel model = NullModel.Fit(data, "y ~ e").Penalize(genotypes, Loose with { Lambda = 10 });
        Assert.Empty(model.Selected);
        Assert.Equal(["V1"], Refitted(model, genotypes));
    }

    /// <summary>40 cases come first among 2,000 subjects, and carry nothing.</summary>
    private static (DataFrame Data, Matrix<double> Genotypes) FewCases(int variants)
    {
        const int Subjects = 2000;
        const int Cases = 40;
        var random = new Random(1);
        var data = new DataFrame(
            new DoubleDataFrameColumn("y", Enumerable.Range(0, Subjects).Select(i => i < Cases ? 1.0 : 0)),
            new DoubleDataFrameColumn("e", Enumerable.Range(0, Subjects).Select(_ => random.NextDouble()))
        );
        Matrix<double> genotypes = Matrix<double>.Build.Dense(Subjects, variants);
        for (int j = 0; j < genotypes.ColumnCount; j++)
        {
            for (int carrier = 0; carrier <= 5 * j / 2; carrier++)
                genotypes[random.Next(Cases, Subjects), j] = 1;
        }

        return (data, genotypes);
    }

    private static string[] Refitted(PenalizedModel model, VariableSet set)
    {
        var interaction = Interaction.Of(
            new TestContext(model, WithEnvironment),
            set.Open(model.Subjects),
            new(1, default)
        );
        return [.. SelectedRefit.ColumnsOf(model, interaction.Tested).Select(column => column.Name)];
    }
}
