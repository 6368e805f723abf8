using Glmaspu.Data;
using Glmaspu.Models;
using Glmaspu.Numerics;

namespace Glmaspu.SetTests;

/// <summary>One set's hypothesis: the covariates, the nuisance columns beside them, and the columns to test.</summary>
internal sealed class Interaction
{
    private const string AmongNuisance = "among the penalized columns";

    private Interaction(
        TestContext context,
        NullModel plain,
        CenteredColumns nuisance,
        IColumnSource tested,
        TestOptions options
    ) => (Context, Plain, Nuisance, Tested, Options) = (context, plain, nuisance, tested, options);

    public TestContext Context { get; }

    /// <summary>The covariates, with the environment's main effect, on the subjects that have them all.</summary>
    public NullModel Plain { get; }

    /// <summary>A penalised model's own columns, then the main effects of the set and of any second set.</summary>
    public CenteredColumns Nuisance { get; }

    /// <summary>The <see cref="ProductColumns"/> of an interaction; else the set itself.</summary>
    public IColumnSource Tested { get; }

    /// <summary>The options, with the weights carried over to the columns of <see cref="Tested"/>.</summary>
    public TestOptions Options { get; }

    /// <summary>What a significant result means; null if the usual sentence says it.</summary>
    public string? Conclusion { get; private init; }

    /// <exception cref="EmptySetException">No variable can be tested.</exception>
    public static Interaction Of(TestContext context, IColumnSource source, Workers workers)
    {
        TestOptions options = context.Options;
        var penalized = context.Model as PenalizedModel;
        OptionRules.Require(
            penalized is null || options.Penalty is null,
            $"The model is already penalized, and its penalty also applies to the main effects. Leave the test's penalty out."
        );
        if (!options.IsInteraction)
            return Beside(context, penalized!, source);

        Moderators moderators = context.Shared(nameof(Moderators), () =>
            Moderators.Of(penalized?.Plain ?? context.Model, options, workers)
        );
        if (moderators.TableColumns.FirstOrDefault(source.Names.Contains) is string environment)
            throw new GlmaspuException(
                $"The set includes the environment '{environment}'. Leave it out of the selection."
            );
        NullModel plain = moderators.Plain;
        if (plain.N < context.Model.N)
            source = new PickedColumns(
                source,
                [.. Enumerable.Range(0, source.Names.Count)],
                context.Model.Subjects,
                plain.Subjects
            );
        var main = CenteredColumns.Of(source, plain.N, workers);
        var products = new ProductColumns(source, main, moderators);
        if (products.Names.Count == 0)
            throw new EmptySetException(
                [
                    .. main.Dropped,
                    .. main.Columns.Select(column => new DroppedVariable(column.Name, "the same as the second set")),
                ],
                source.Dropped.Count
            );

        // The products already report the set's dropped variables and warnings.
        CenteredColumns nuisance = new(main.Columns, [], []);
        if (options.InteractWith is not null)
            nuisance = nuisance.Union(moderators.Columns);
        if (penalized is not null)
            nuisance = context.Shared(nameof(Nuisance), () => penalized.NuisanceOn(plain.Subjects)).Union(nuisance);
        return new(
            context,
            plain,
            nuisance,
            products,
            options with
            {
                Weights = options.Weights is null ? null : products.Carry(options.Weights),
            }
        )
        {
            Conclusion = $"The set interacts with {moderators.Label} at the 5% level.",
        };
    }

    /// <summary>The null model under the user's penalty: the one that was given, if it already has every main effect.</summary>
    public PenalizedModel Penalize(Workers workers)
    {
        var given = Context.Model as PenalizedModel;
        if (given is not null && given.Plain == Plain && given.Nuisance == Nuisance)
            return given;
        PenaltyOptions penalty = given?.Options ?? Options.Penalty ?? new();
        return Penalize(given is null ? penalty with { Seed = penalty.Seed ?? Options.Seed } : penalty, workers);
    }

    public PenalizedModel Penalize(PenaltyOptions penalty, Workers workers)
    {
        (Subjects all, CenteredColumns nuisance) = (Plain.Subjects, Nuisance);
        return new(
            Plain,
            nuisance,
            subjects => nuisance.On(all, subjects),
            penalty,
            workers,
            (Context.Model as PenalizedModel)?.AddedOffset
        );
    }

    /// <summary>The null model of GESAT and iSKAT.</summary>
    public GcvRidge Ridge(Workers workers) => GcvRidge.Of(Plain.N, penalty => Penalize(penalty, workers));

    /// <summary>The tested columns, with their scores at this fit.</summary>
    public PreparedSet Prepare(GlmFit fit, Workers workers) => new(Tested, fit, Options, workers);

    /// <summary>A set against a penalised model. A column that the model also fits has no effect of its own to test.</summary>
    private static Interaction Beside(TestContext context, PenalizedModel model, IColumnSource source)
    {
        TestOptions options = context.Options;
        ILookup<bool, int> byOverlap = Enumerable
            .Range(0, source.Names.Count)
            .ToLookup(j => model.Nuisance.Find(CenteredColumns.Read(source, j, model.N)) is not null);
        if (!byOverlap[true].Any())
            return new(context, model.Plain, model.Nuisance, source, options);
        string[] names = [.. byOverlap[true].Select(j => source.Names[j])];
        var rest = new PickedColumns(source, [.. byOverlap[false]], model.Subjects, model.Subjects)
        {
            Dropped = [.. source.Dropped, .. names.Select(name => new DroppedVariable(name, AmongNuisance))],
            Warnings =
            [
                .. source.Warnings,
                $"The test left out {Spelling.Few(names)}, which the null model already fits {AmongNuisance}.",
            ],
        };
        if (options.Weights is { IsPositional: true } weights)
        {
            weights.CheckAgainst(source);
            options = options with
            {
                Weights = Weights.InOrder(byOverlap[false].Select(j => weights.Of(source, j, [], 0)!.Value)),
            };
        }
        return rest.Names.Count > 0
            ? new(context, model.Plain, model.Nuisance, rest, options)
            : throw new EmptySetException(rest.Dropped, source.Dropped.Count);
    }
}
