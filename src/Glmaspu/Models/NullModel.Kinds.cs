using System.Diagnostics.CodeAnalysis;
using Glmaspu.Data;
using Glmaspu.Genetics;
using Glmaspu.Models;
using Microsoft.Data.Analysis;

namespace Glmaspu;

// What a model other than a plain one says of itself.
public partial class NullModel
{
    /// <summary>For a model with a fit of its own.</summary>
    private protected NullModel(Formula formula, Subjects subjects, GlmFit fit, IEnumerable<string> warnings)
    {
        (_parsed, Subjects, Glm, Family, Coefficients) = (formula, subjects, fit, fit.Family, []);
        OfRelatives = RelativesIn(subjects, formula);
        Warnings =
        [
            .. Table.WarningsOf(subjects.Data).Concat(warnings).Append(OfRelatives).OfType<string>().Distinct(),
        ];
    }

    /// <summary>For a model that builds on a plain fit, and whose score tests use another.</summary>
    private protected NullModel(NullModel plain, Subjects subjects, GlmFit working)
        : this(plain) => (Subjects, Glm, Advice) = (subjects, working, plain.Advice);

    /// <summary>Whether <see cref="Glm"/> has this model's own scores, so that aSPU and the SKAT family can test against it.</summary>
    internal virtual bool HasScores => IsPlain;

    /// <summary>What a message calls it.</summary>
    internal virtual string Noun => "this model";

    /// <summary>Sentences that follow its family and its subjects, each after a space.</summary>
    internal virtual string Particulars => "";

    /// <summary>How it was fitted, for a methods paragraph; null if its family says it all.</summary>
    internal virtual string? Method => null;

    internal string Remark { get; private set; } = "";

    /// <summary>What decides the fit besides the table and the formula, by the name under which a stored scan keeps its checksum.</summary>
    internal virtual IEnumerable<(string Name, IEnumerable<string> Lines)> Inputs => [];

    /// <summary>The warning that the table shows relatives; null if it does not.</summary>
    internal string? OfRelatives { get; }

    /// <summary>Fits a <see cref="MixedModel"/>, which allows for relatives.</summary>
    /// <param name="data">A table with a row per subject, and a column of IDs.</param>
    /// <param name="formula">An R formula, which may have random intercepts such as <c>(1 | site)</c> too.</param>
    /// <param name="kinship">The subjects' kinship. Those that it lacks have no relatives.</param>
    /// <param name="family">The outcome's distribution: gaussian, binomial or poisson.</param>
    /// <exception cref="GlmaspuException">The formula, the data or the kinship is unfit; the message says why.</exception>
    [SuppressMessage("ApiDesign", "RS0026", Justification = "The overloads differ in their required parameters.")]
    public static MixedModel Fit(DataFrame data, string formula, Kinship kinship, Family family = Family.Auto) =>
        (MixedModel)ModelChoice.Fit(data, formula, family, kinship ?? throw new ArgumentNullException(nameof(kinship)));

    /// <summary>The same kind of model, with another formula, on a table of the same rows.</summary>
    internal virtual NullModel Refit(DataFrame data, string formula) => Fit(data, formula, Family);

    /// <summary>Adds to what a model that was just fitted says of itself.</summary>
    internal NullModel Noting(string remark, IEnumerable<string> warnings)
    {
        (Remark, Warnings) = (remark, [.. Warnings.Union(warnings)]);
        return this;
    }

    private static string? RelativesIn(Subjects subjects, Formula formula) =>
        IgnoredRelatives.InTable(
            subjects,
            formula.Variables.Concat(formula.Strata).SelectMany(variable => variable.ColumnNames)
        );
}
