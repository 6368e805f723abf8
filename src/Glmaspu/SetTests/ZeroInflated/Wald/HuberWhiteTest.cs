using Glmaspu.Data;
using Glmaspu.Models;
using Glmaspu.Numerics;

namespace Glmaspu.SetTests;

/// <summary>The Wald test of a plain Poisson model, with the Huber-White covariance.</summary>
internal sealed class HuberWhiteTest : SetTest
{
    public const string Component = "huber-white";

    public override string Name => "wald";

    public override string Title => "Huber-White Wald test";

    public override string Citation => "a Wald test with the Huber-White covariance";

    public override IReadOnlyList<PValueMethod> Methods { get; } = [PValueMethod.Asymptotic];

    public override string NeededModel => "a plain poisson null model";

    public override bool Supports(NullModel model, TestOptions options) =>
        model.IsPlain && model.Family == Family.Poisson;

    public override IReadOnlyList<string> ComponentNames(TestOptions options) => [Component];

    public override Finding Run(TestContext context, IColumnSource source, Workers workers)
    {
        GlmFit glm = context.Model.Glm;
        ZeroInflatedFit poisson = context.Shared(Component, () =>
            ZeroInflatedFit.Plain(glm, [.. glm.Y.Select(_ => 1.0)], double.PositiveInfinity)
        );
        PreparedSet set = WaldFit.Prune(context.Prepare(source, PValueMethod.Asymptotic, workers), workers);
        (double statistic, double logP, string[] warnings) = WaldFit.HuberWhite(poisson, set.ReadAll(adjusted: false));
        if (logP < Math.Log(0.05))
            warnings =
            [
                "The Huber-White test rejects too often, the more so with many or rare variants. Use it for comparison, and report a score test.",
            ];
        return new(set, PValueMethod.Asymptotic, Finding.Exact(logP, logP) with { Warnings = warnings }, [statistic]);
    }
}
