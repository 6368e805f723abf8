using System.Numerics.Tensors;
using Glmaspu.Data;
using Glmaspu.Models;
using Glmaspu.Numerics;

namespace Glmaspu.SetTests;

/// <summary>A test whose null model holds high-dimensional nuisance columns: the main effects of an interaction, a penalised model's own, or both.</summary>
internal abstract class InteractionTest : SetTest
{
    private const string UnequalVariance =
        "The outcome's variance differs with the covariates or the environment, and this p-value assumes that it does not, "
        + "so it can be far too small. Use aispu's calibrated method.";

    public override string NeededModel => "an environment or a second set to interact with, or a penalized null model";

    /// <summary>Whether it fits the nuisance columns as <see cref="TestOptions.Penalty"/> says.</summary>
    public virtual bool UsesPenalty => false;

    public virtual bool UsesWeights => true;

    public override bool Supports(NullModel model, TestOptions options) =>
        model is PenalizedModel || (model.IsPlain && options.IsInteraction);

    public sealed override Finding Run(TestContext context, IColumnSource source, Workers workers)
    {
        var interaction = Interaction.Of(context, source, workers);
        Finding finding = Run(interaction, workers);
        if (finding.Method == PValueMethod.Asymptotic)
            finding = SkewedScores.Warn(finding, "Check it with aispu's calibrated method.");
        if (
            finding.Method is not (PValueMethod.Calibrated or PValueMethod.Banded)
            && VarianceDiffers(interaction.Plain.Glm)
        )
            finding = finding with
            {
                Tails = finding.Tails with { Warnings = [.. finding.Tails.Warnings, UnequalVariance] },
            };
        return finding with
        {
            Model = finding.Model ?? interaction.Plain,
            Pattern = finding.Pattern ?? interaction.Conclusion,
        };
    }

    protected abstract Finding Run(Interaction interaction, Workers workers);

    /// <summary>Refuses the interaction options where a chosen test would ignore them.</summary>
    protected static void CheckInteractionOptions(TestOptions options, IReadOnlyList<SetTest> chosen)
    {
        InteractionTest[] mine = [.. chosen.OfType<InteractionTest>()];
        OptionRules.Require(
            options.Environment is null || options.InteractWith is null,
            $"Give an environment or a second set to interact with, not both."
        );
        OptionRules.Require(
            !options.IsInteraction || mine.Length == chosen.Count,
            $"The test '{chosen.Except(mine).FirstOrDefault()?.Name}' does not test interactions. Use one of {string.Join(", ", TestRegistry.All.OfType<InteractionTest>().Select(test => test.Name))}."
        );
        OptionRules.Require(
            !options.IsInteraction || options.Beta0 is null,
            $"An interaction test's null hypothesis is no interaction. Leave beta0 out, or put a known effect in the formula as an offset."
        );
        OptionRules.Require(
            options.Penalty is null || options.IsInteraction,
            $"A penalty applies to the main effects of an interaction. Give an environment or a second set, or penalize the model itself."
        );
        OptionRules.Require(
            options.Penalty is null || mine.Any(test => test.UsesPenalty),
            $"The test '{chosen[0].Name}' fits the main effects in its own way. Leave the penalty out, or use aispu."
        );
        OptionRules.Require(
            options.Weights is null || mine.Length < chosen.Count || mine.Any(test => test.UsesWeights),
            $"The test '{chosen[0].Name}' takes no weights. Leave them out, or use aispu."
        );
        options.Penalty?.Check();
    }

    /// <summary>Whether the regression of a Gaussian fit's squared residuals on its covariates is significant at 0.1%, by n R² ~ χ².</summary>
    private static bool VarianceDiffers(GlmFit fit)
    {
        if (fit.Family != Family.Gaussian || fit.Design.Count < 2)
            return false;
        double[] squares = [.. fit.ScaledResiduals().Select(r => r * r)];
        TensorPrimitives.Subtract(squares, squares.Average(), squares);
        double total = TensorPrimitives.SumOfSquares<double>(squares),
            explained = fit.Span.Columns.Sum(column => Math.Pow(TensorPrimitives.Dot<double>(column, squares), 2));
        return fit.N * explained
            > total * MathNet.Numerics.Distributions.ChiSquared.InvCDF(fit.Design.Count - 1, 0.999);
    }
}
