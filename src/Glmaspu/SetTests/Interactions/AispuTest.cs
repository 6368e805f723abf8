using Glmaspu.Data;
using Glmaspu.Models;
using Glmaspu.Numerics;
using Glmaspu.Tails;

namespace Glmaspu.SetTests;

/// <summary>The adaptive interaction sum of powered scores test (Wu, Xu, Shen and Pan 2020): aSPU against a penalised null model.</summary>
internal sealed class AispuTest : InteractionTest
{
    private static readonly AspuTest Aspu = new();

    public override string Name => "aispu";

    public override string Title => "aiSPU";

    public override string Citation =>
        "the adaptive interaction sum of powered scores test (aiSPU; Wu, Xu, Shen and Pan 2020)";

    public override IReadOnlyList<PValueMethod> Methods { get; } =
    [PValueMethod.Calibrated, PValueMethod.Bootstrap, PValueMethod.Asymptotic, PValueMethod.Banded];

    public override bool UsesPowers => true;

    public override bool UsesPenalty => true;

    public override bool IsDefaultFor(NullModel model, TestOptions options) => Supports(model, options);

    public override bool UsesDraws(PValueMethod method) => Aspu.UsesDraws(method);

    public override IReadOnlyList<string> ComponentNames(TestOptions options) => Aspu.ComponentNames(options);

    public override void CheckOptions(TestOptions options, IReadOnlyList<SetTest> chosen) =>
        CheckInteractionOptions(options, chosen);

    protected override Finding Run(Interaction interaction, Workers workers)
    {
        PenalizedModel model = interaction.Penalize(workers);
        PValueMethod method = MethodFor(interaction.Options);
        Finding finding =
            method == PValueMethod.Calibrated
                ? Calibrated(interaction, model, workers)
                : AsPublished(interaction, model, interaction.Tested, method, workers);
        return finding with
        {
            Model = model,
            Notes = [PenalizedSummary.Describe(model), .. finding.Notes],
            Pattern = interaction.Conclusion is null
                ? finding.Pattern
                : $"{interaction.Conclusion} {finding.Pattern}".TrimEnd(),
        };
    }

    /// <summary>What depends only on the model: made once for a scan if the model is the scan's, else for this set.</summary>
    private static T OfModel<T>(TestContext context, PenalizedModel model, Func<long, T> make)
        where T : class =>
        model == context.Model ? context.Shared(nameof(AispuTest), () => make(context.KeptBytes)) : make(0);

    private static IColumnSource Orthogonal(Interaction interaction, GlmFit fit) =>
        interaction.Tested is ProductColumns products ? new OrthogonalProducts(products, fit) : interaction.Tested;

    private static Finding Calibrated(Interaction interaction, PenalizedModel model, Workers workers)
    {
        TestOptions options = interaction.Options;
        CenteredColumn[] columns = SelectedRefit.ColumnsOf(model, interaction.Tested);
        bool asSelected = columns.SequenceEqual(model.Regression.Selected);
        SelectedRefit Refit(long keptBytes) => SelectedRefit.Of(model.Glm, columns, options.Seed, keptBytes);
        SelectedRefit refit = asSelected ? OfModel(interaction.Context, model, Refit) : Refit(0);
        if (refit is not { Fit: { } fit, Draws: { } ofRefit })
        {
            Finding fallback = AsPublished(
                interaction,
                model,
                Orthogonal(interaction, model.AtEstimates.Glm),
                PValueMethod.Bootstrap,
                workers
            );
            string caveat =
                model.Family == Family.Gaussian
                    ? " The bootstrap assumes that all subjects have the same variance."
                    : "";
            return Warn(
                fallback,
                $"The p-value is from the bootstrap, not the calibrated method: {refit.Obstacle}.{caveat}"
            );
        }
        var stratified = StratifiedProducts.Of(interaction, fit, workers);
        NullDraws draws = stratified?.Draws ?? ofRefit.Value;
        PreparedSet set = stratified?.Set ?? new(Orthogonal(interaction, fit), fit, options, workers, draws.Model);
        var matrix = new ScoreMatrix(set, draws);
        double[] powers = Powers.Of(options);
        TailEstimate tails = interaction.Context.Resample(
            matrix.Problem(new SpuStatistic(powers, matrix.InverseModelDeviations())),
            PValueMethod.Calibrated,
            workers
        );
        int best = Enumerable.Range(0, powers.Length).Reverse().MinBy(k => tails.Components[k].LogP);
        bool tells =
            set.Count > 1
            && powers.Length > 1
            && tails.Components.Count(tail => tail.LogP == tails.Components[best].LogP) == 1;
        return new(set, PValueMethod.Calibrated, tails, [.. powers.Select(power => AspuTest.Statistic(set, power))])
        {
            Best = best,
            Notes = [.. new[] { asSelected ? null : Refitted(columns.Length), stratified?.Note }.OfType<string>()],
            SharePower = powers[best],
            Pattern = tells ? Powers.Suggestion(powers[best]) : null,
        };
    }

    private static string Refitted(int count) =>
        $"The test refits {Summary.Count(count, "nuisance column")}: of the main effects, it takes only the clear ones.";

    /// <summary>aSPU on the penalised fit's residuals, with bootstrap draws that repeat the penalised fit.</summary>
    private static Finding AsPublished(
        Interaction interaction,
        PenalizedModel model,
        IColumnSource tested,
        PValueMethod method,
        Workers workers
    )
    {
        TestOptions options = interaction.Options;
        NullDraws draws = OfModel(interaction.Context, model, keptBytes =>
            PenalizedBootstrapLaw.Draws(model, model, options.Seed, keptBytes)
        );
        Finding With(int count)
        {
            var context = new TestContext(model.AtEstimates, options with { PValue = method, Draws = count });
            context.Shared(PValueMethod.Bootstrap, () => draws);
            return Aspu.Run(context, tested, workers);
        }

        Finding finding =
            method == PValueMethod.Bootstrap ? StepUp.Run(options, With) : With(options.Draws ?? StepUp.FirstDraws);
        return
            model is { Penalty: Penalty.None, Family: Family.Binomial }
            && method != PValueMethod.Banded
            && model.Selected.Count > GesatTest.MostColumnsPerSubject * model.N
            ? Warn(
                finding,
                "With more than 3 unpenalized nuisance columns per 100 subjects a logistic fit is overfitted, and p-values from its draws can be far too small. Use a penalty, such as tlp."
            )
            : finding;
    }

    private static Finding Warn(Finding finding, string warning) =>
        finding with
        {
            Tails = finding.Tails with { Warnings = [warning, .. finding.Tails.Warnings] },
        };
}
