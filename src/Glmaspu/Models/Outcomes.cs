using Glmaspu.Data;
using Microsoft.Data.Analysis;

namespace Glmaspu;

/// <summary>A null model for each of several traits, all with the same covariates, to be scanned in one pass over the genotypes.</summary>
public sealed class Outcomes
{
    private Outcomes(IReadOnlyList<Trait> traits)
    {
        Traits = traits;
        if (traits.All(trait => trait.Model is null))
            throw new GlmaspuException($"No outcome could be fitted. Of '{traits[0].Name}': {traits[0].Failure}");
    }

    /// <summary>The models that were fitted, by their outcome's column.</summary>
    public IReadOnlyDictionary<string, NullModel> Models =>
        Traits.Where(trait => trait.Model is not null).ToDictionary(trait => trait.Name, trait => trait.Model!);

    /// <summary>Why each of the other outcomes could not be fitted.</summary>
    public IReadOnlyDictionary<string, string> Failures =>
        Traits.Where(trait => trait.Failure is not null).ToDictionary(trait => trait.Name, trait => trait.Failure!);

    /// <summary>In the order of the selection.</summary>
    internal IReadOnlyList<Trait> Traits { get; }

    /// <summary>Fits each outcome on the rows that have it. One that cannot be fitted is kept among the <see cref="Failures"/>.</summary>
    /// <param name="data">A table with a row per subject.</param>
    /// <param name="columns">Names, globs (<c>"icd_*"</c>) and ranges (<c>"ldl..hdl"</c>), separated by commas.</param>
    /// <param name="formula">The covariates alone, such as <c>"~ age + sex"</c>.</param>
    /// <param name="family">For all of them. By default each is binomial or gaussian, as its values say.</param>
    /// <exception cref="GlmaspuException">A column is not there, or no outcome can be fitted.</exception>
    [System.Diagnostics.CodeAnalysis.SuppressMessage(
        "ApiDesign",
        "RS0026",
        Justification = "The overloads differ in their required parameters."
    )]
    public static Outcomes Fit(DataFrame data, string columns, string formula, Family family = Family.Auto)
    {
        ArgumentNullException.ThrowIfNull(data);
        return Of(data, columns, formula, whole => NullModel.Fit(data, whole, family));
    }

    /// <summary>Fits each outcome as a <see cref="MixedModel"/>, which allows for relatives.</summary>
    /// <param name="data">A table with a row per subject, and a column of IDs.</param>
    /// <param name="columns">Names, globs and ranges, separated by commas.</param>
    /// <param name="formula">The covariates alone, such as <c>"~ age + sex"</c>.</param>
    /// <param name="kinship">The subjects' kinship.</param>
    /// <param name="family">For all of them. By default each is binomial or gaussian, as its values say.</param>
    /// <exception cref="GlmaspuException">A column is not there, or no outcome can be fitted.</exception>
    [System.Diagnostics.CodeAnalysis.SuppressMessage(
        "ApiDesign",
        "RS0026",
        Justification = "The overloads differ in their required parameters."
    )]
    public static Outcomes Fit(
        DataFrame data,
        string columns,
        string formula,
        Kinship kinship,
        Family family = Family.Auto
    )
    {
        ArgumentNullException.ThrowIfNull(data);
        return Of(data, columns, formula, whole => NullModel.Fit(data, whole, kinship, family));
    }

    /// <summary>Every model with its own trait's predictions from REGENIE's <c>_pred.list</c>, as <see cref="Loco.WithLoco"/> makes it.</summary>
    public Outcomes WithLoco(string path, string? idColumn = null)
    {
        Loco.RequireList(path);
        return Select(model => model.WithLoco(path, idColumn));
    }

    /// <summary>Every model with these variants as further covariates, as <see cref="Conditioning.Condition"/> makes it.</summary>
    public Outcomes Condition(Genotypes genotypes, params IEnumerable<string> variants)
    {
        string[] names = [.. variants];
        return Select(model => model.Condition(genotypes, names));
    }

    /// <summary>How many outcomes were fitted, and why the others were not.</summary>
    public override string ToString() => Summarize().ToText();

    internal Summary Summarize() =>
        new(
            $"{Models.Count} of {Summary.Count(Traits.Count, "outcome")} fitted",
            [.. Models.Select(model => $"{model.Key}: {Glmaspu.Models.ModelSummary.Describe(model.Value)}")],
            [],
            [
                .. Failures.Select(failure => $"'{failure.Key}' could not be fitted. {failure.Value}"),
                .. Models.Values.SelectMany(model => model.Warnings).Distinct(),
            ]
        );

    /// <summary>Fits with a function of the whole formula.</summary>
    internal static Outcomes Of(DataFrame data, string columns, string formula, Func<string, NullModel> fit)
    {
        ArgumentNullException.ThrowIfNull(columns);
        ArgumentNullException.ThrowIfNull(formula);
        if (!formula.TrimStart().StartsWith('~'))
            throw new GlmaspuException(
                $"With several outcomes, the formula has only the covariates, as in '~ age + sex'. It cannot be '{formula}'."
            );
        IEnumerable<string> names = ColumnSelection.Select(data, columns).Select(column => column.Name);
        return new([
            .. names.Select(name =>
                Trait.Attempt(name, () => fit($"{new Expression.Column(name).Label} {formula.Trim()}"))
            ),
        ]);
    }

    /// <summary>Builds on each model. A trait for which that fails joins the failures.</summary>
    internal Outcomes Select(Func<NullModel, NullModel> change) =>
        new([
            .. Traits.Select(trait =>
                trait.Model is { } model ? Trait.Attempt(trait.Name, () => change(model)) : trait
            ),
        ]);

    /// <summary>An outcome, with its model or with the reason why it has none.</summary>
    internal sealed record Trait(string Name, NullModel? Model, string? Failure)
    {
        public static Trait Attempt(string name, Func<NullModel> fit)
        {
            try
            {
                return new(name, fit(), null);
            }
            catch (GlmaspuException unfit) when (unfit.InnerException is not IOException)
            {
                return new(name, null, unfit.Message);
            }
        }
    }
}
