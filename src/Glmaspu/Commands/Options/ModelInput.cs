using Glmaspu.Data;
using Glmaspu.Models;
using Microsoft.Data.Analysis;

namespace Glmaspu.Commands;

/// <summary>The options that give a null model.</summary>
internal static class ModelInput
{
    private static readonly CommandOption<string> Data = new(
        "--data",
        "FILE",
        "The table, with a row per subject. Repeat it to join tables by sample ID.",
        text => text
    )
    {
        Repeats = true,
        Takes = [typeof(DataFrame)],
    };
    private static readonly CommandOption<string> Formula = CommandOption.Text(
        "--formula",
        "FORMULA",
        "The null model, as in R: \"disease ~ age + sex\"."
    );
    private static readonly CommandOption<Family?> Family = CommandOption.Choice<Family>(
        "--family",
        "The outcome's distribution. Default: auto, which is cox for Surv(), binomial for two values and else gaussian."
    );
    private static readonly CommandOption<bool> ZeroIsMissing = CommandOption.Flag(
        "--zero-is-missing",
        "The outcome is coded as in PLINK: 1 for a control, 2 for a case, and 0 for missing."
    ) with
    {
        Topic = HelpTopic.Model,
    };
    private static readonly CommandOption<string> Model = CommandOption.Text(
        "--model",
        "VARIABLE",
        "A fitted model, in place of --data and --formula."
    ) with
    {
        Takes = [typeof(NullModel)],
    };

    public static IEnumerable<CommandOption> Options(bool notebook) =>
        [
            .. notebook ? new[] { Model } : [],
            Data,
            Formula,
            Family,
            ZeroIsMissing,
            .. RelativesInput.Options,
            .. OptionGroup.All.SelectMany(group => group.ForModels),
            .. TableInput.Options,
        ];

    public static NullModel Read(Invocation invocation) =>
        Extend(
            invocation.Get(Model) is string name ? invocation.Variable<NullModel>(name, "a model") : Fit(invocation),
            invocation
        );

    /// <summary>A model for each of some columns, on the subjects that have genotypes.</summary>
    public static Outcomes ReadMany(string columns, Genotypes? genotypes, Invocation invocation)
    {
        // Each is finished before the next is fitted, so that memory never holds two fits of every outcome.
        NullModel Finished(NullModel plain)
        {
            NullModel model = Extend(plain, invocation);
            return model.On(genotypes?.Cover(model.Subjects) ?? model.Subjects);
        }

        RelativesInput.RequireLocoList(invocation);
        if (invocation.Host.Variable(columns) is Outcomes fitted)
            return fitted.Select(Finished);
        invocation.Require(Data, "traits.csv");
        string formula = invocation.Require(Formula, "\"~ age + sex\"");
        DataFrame data = TableInput.Load(invocation.All(Data), invocation);
        if (invocation.Get(ZeroIsMissing))
            data = Table.ZeroAsMissing(data, columns);
        Family family = invocation.Get(Family) ?? default;
        Kinship? kinship = RelativesInput.ReadKinship(invocation);
        return Outcomes.Of(data, columns, formula, whole => Finished(ModelChoice.Fit(data, whole, family, kinship)));
    }

    private static NullModel Extend(NullModel plain, Invocation invocation) =>
        OptionGroup.All.Aggregate(RelativesInput.WithLoco(plain, invocation), (model, group) =>
            group.Apply(model, invocation)
        );

    private static NullModel Fit(Invocation invocation)
    {
        invocation.Require(Data, invocation.Host.IsNotebook ? "leukemia (or --model, for a fitted one)" : "traits.csv");
        (string formula, Family family) = (
            invocation.Require(Formula, "\"disease ~ age + sex\""),
            invocation.Get(Family) ?? default
        );
        if (formula.TrimStart().StartsWith('~'))
            throw new GlmaspuException(
                $"The formula '{formula}' has no outcome. Put one before the '~', or scan several with --outcomes."
            );
        DataFrame data = TableInput.Load(invocation.All(Data), invocation);
        if (invocation.Get(ZeroIsMissing))
            data = Table.ZeroAsMissing(data, OutcomeOf(formula, data));
        return ModelChoice.Fit(data, formula, family, RelativesInput.ReadKinship(invocation));
    }

    private static string OutcomeOf(string formula, DataFrame data)
    {
        Expression outcome = FormulaParser.Parse(formula, data).Outcome;
        // Of a survival outcome, only the status is coded so.
        outcome = outcome is Expression.Call { Function: SurvivalTimes.Function }
            ? SurvivalTimes.VariablesOf(outcome)[^1]
            : outcome;
        return string.Join(',', outcome.ColumnNames.Select(name => $"`{name}`"));
    }
}
