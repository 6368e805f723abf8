using Glmaspu.Data;
using Glmaspu.Numerics;

namespace Glmaspu.SetTests;

/// <summary>A test of a set in both parts of a zero-inflated model.</summary>
internal abstract class ZeroInflatedTest : SetTest
{
    public override string NeededModel => "a zero-inflated null model (family zip or zinb)";

    public override bool Supports(NullModel model, TestOptions options) => model is ZeroInflatedModel;

    /// <summary>The set without the variables that either part's covariates explain.</summary>
    public static PreparedSet Prepare(
        ZeroInflatedModel model,
        IColumnSource source,
        TestOptions options,
        Workers workers
    ) => new(source, model.AllCovariates, options, workers);

    public sealed override Finding Run(TestContext context, IColumnSource source, Workers workers)
    {
        var model = (ZeroInflatedModel)context.Model;
        Finding finding = Run(context, model, Prepare(model, source, context.Options, workers), workers);
        return finding with { Details = new PartEffects(model, finding.Set) };
    }

    protected abstract Finding Run(TestContext context, ZeroInflatedModel model, PreparedSet set, Workers workers);
}
