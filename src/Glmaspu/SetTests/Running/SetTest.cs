using Glmaspu.Data;
using Glmaspu.Numerics;

namespace Glmaspu.SetTests;

/// <summary>A test of a set of variables. Derive from it, and <see cref="TestRegistry"/>, scans, the magics and the CLI know it.</summary>
internal abstract class SetTest
{
    /// <summary>The name in options and output.</summary>
    public abstract string Name { get; }

    /// <summary>The name in prose.</summary>
    public abstract string Title { get; }

    /// <summary>What it is and who proposed it, to follow "with" in a methods paragraph.</summary>
    public abstract string Citation { get; }

    /// <summary>Its p-value methods, the default first.</summary>
    public abstract IReadOnlyList<PValueMethod> Methods { get; }

    /// <summary>Those of its methods that need only scores and their law, as summaries and every model that <see cref="NullModel.HasScores"/> give them.</summary>
    public virtual IReadOnlyList<PValueMethod> SummaryMethods => [];

    public virtual bool UsesPowers => false;

    /// <summary>The null model that it needs, for the message when it gets another.</summary>
    public virtual string NeededModel => "a plain gaussian, binomial or poisson null model";

    public virtual bool Supports(NullModel model, TestOptions options) =>
        model.IsPlain || (model.HasScores && SummaryMethods.Count > 0);

    /// <summary>Whether it runs when no test is named. Only one test may say so, and aSPU runs if none does.</summary>
    public virtual bool IsDefaultFor(NullModel model, TestOptions options) => false;

    /// <summary>Refuses bad values of options that are its own, and their use without it. Called for every test, chosen or not.</summary>
    public virtual void CheckOptions(TestOptions options, IReadOnlyList<SetTest> chosen) { }

    public virtual PValueMethod MethodFor(TestOptions options) => options.PValue ?? Methods[0];

    /// <summary>The options with another method chosen, where none was and the default does not suit this model.</summary>
    public virtual TestOptions OptionsUnder(NullModel model, TestOptions options) => options;

    public virtual bool UsesDraws(PValueMethod method) =>
        method is not (PValueMethod.Asymptotic or PValueMethod.Banded);

    /// <summary>Whether its p-value is one statistic of the summary's scores on the model's own draws, which masks can then share.</summary>
    public virtual bool SharesDraws(TestOptions options) => false;

    /// <summary>The names of the components, which a scan needs before any set is tested.</summary>
    public abstract IReadOnlyList<string> ComponentNames(TestOptions options);

    /// <summary>Called for many sets at once in a scan, all with one context.</summary>
    public abstract Finding Run(TestContext context, IColumnSource source, Workers workers);
}
