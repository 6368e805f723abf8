using System.Globalization;
using Glmaspu.Data;

namespace Glmaspu.Models;

/// <summary>The outcome as numbers, with the family that it gets and, if binary, the value that is the case.</summary>
internal sealed record Outcome(Family Family, double[] Values, string? Case)
{
    private const double MostCount = 1e9;
    private const string ZeroRemedy =
        "If 0 means missing, as in PLINK's coding of 1 for controls and 2 for cases, give --zero-is-missing (Table.ZeroAsMissing in C#).";

    private static readonly HashSet<string> CaseWords = new(
        [
            "true",
            "t",
            "yes",
            "y",
            "case",
            "cases",
            "affected",
            "positive",
            "pos",
            "disease",
            "diseased",
            "patient",
            "present",
            "dead",
            "tumor",
            "tumour",
        ],
        StringComparer.OrdinalIgnoreCase
    );

    private static readonly HashSet<string> ControlWords = new(
        [
            "false",
            "no",
            "control",
            "controls",
            "ctrl",
            "unaffected",
            "negative",
            "neg",
            "healthy",
            "normal",
            "absent",
            "alive",
        ],
        StringComparer.OrdinalIgnoreCase
    );

    /// <summary>A warning about a family that was chosen for the user. A refit is told the family, and must repeat it.</summary>
    public string? Doubt { get; private init; }

    public static Outcome Of(ModelFrame frame, Expression variable, Family family, ICollection<string> warnings)
    {
        string name = variable.Label;
        if (frame.FactorOf(variable) is not { } factor)
            return OfNumbers(name, frame.NumbersOf(variable), frame.Subjects.Rows, family);
        return factor.Levels.All(level => ColumnValues.Parse(level) is not null) && variable is Expression.Column
            ? OfNumbers(
                name,
                [.. factor.Codes.Select(code => ColumnValues.Parse(factor.Levels[code])!.Value)],
                frame.Subjects.Rows,
                family
            )
            : OfCategories(name, factor, family, warnings);
    }

    private static Outcome OfNumbers(string name, double[] y, int[] rows, Family family)
    {
        double[] distinct = [.. y.Distinct().Take(6).Order()];
        string[] shown = [.. distinct.Select(value => value.ToString(CultureInfo.InvariantCulture))];
        if (distinct is [0] && family is Family.Zip or Family.Zinb)
            throw new GlmaspuException(
                $"The outcome '{name}' has only zeros in the analysed rows, so there is no count to model. Check the column and the rows dropped for missing covariates."
            );
        if (distinct.Length == 1)
            throw Constant(name, shown[0]);
        if (
            family is Family.Auto or Family.Binomial
            && distinct[0] == -9
            && distinct.Skip(1).All(value => value is 0 or 1 or 2)
        )
            throw new GlmaspuException(
                $"The outcome '{name}' takes the values {string.Join(", ", shown)}. If -9 means missing, replace it with NA; if it is a real value, choose the gaussian family."
            );
        bool hasPlinkCodes = distinct is [0, 1, 2];
        if (family == Family.Auto && hasPlinkCodes)
            return new(Family.Gaussian, y, null)
            {
                Doubt =
                    $"The outcome '{name}' takes the values 0, 1 and 2, and was fitted as a measurement. {ZeroRemedy} If not, choose the gaussian family.",
            };
        if (family == Family.Auto && distinct.Length > 2 && OutcomeChecks.CountsAsGaussian(name, y) is { } doubt)
            return new(Family.Gaussian, y, null) { Doubt = doubt };
        if (family == Family.Auto)
            family = distinct.Length == 2 ? Family.Binomial : Family.Gaussian;
        if (family == Family.Binomial)
        {
            return distinct.Length == 2
                ? new(family, [.. y.Select(value => value == distinct[1] ? 1.0 : 0.0)], shown[1])
                : throw new GlmaspuException(
                    $"The binomial family needs two distinct values, but '{name}' has more: {Spelling.Few(shown)}. Make any code for a missing value NA, or choose another family.{(hasPlinkCodes ? " " + ZeroRemedy : "")}"
                );
        }
        if (
            family != Family.Gaussian
            && Array.FindIndex(y, value => value is < 0 or > MostCount || !double.IsInteger(value)) is int bad and >= 0
        )
            throw new GlmaspuException(
                FormattableString.Invariant(
                    $"A count is a whole number from 0 to 1e9, but '{name}' is {y[bad]} in row {rows[bad] + 1}. Correct it, or for a rate, model the count with offset(log(exposure))."
                )
            );
        return new(family, y, null);
    }

    private static Outcome OfCategories(string name, Factor factor, Family family, ICollection<string> warnings)
    {
        if (factor.Levels.Length == 1)
            throw Constant(name, factor.Levels[0]);
        if (factor.Levels.Length > 2)
            throw new GlmaspuException(
                $"The outcome '{name}' has {factor.Levels.Length} categories ({Spelling.Few(factor.Levels)}), and only two are supported without an order. Recode it, make the others NA, or state the order of grades, as in ordered({name}, levels = c('mild', 'moderate', 'severe'))."
            );
        if (family is not (Family.Auto or Family.Binomial))
            throw new GlmaspuException(
                $"The outcome '{name}' holds the categories {Spelling.Few(factor.Levels)}, so its family must be binomial."
            );
        int[] leaning =
        [
            .. factor.Levels.Select(level =>
                CaseWords.Contains(level) ? 1
                : ControlWords.Contains(level) ? -1
                : 0
            ),
        ];
        int caseLevel = leaning[0] > leaning[1] ? 0 : 1;
        if (leaning[0] == leaning[1])
            warnings.Add(
                $"'{factor.Levels[1]}' is taken as the case in '{name}' because it sorts last. This sets the signs of effects, not the p-value."
            );
        return new(Family.Binomial, factor.Indicator(caseLevel), factor.Levels[caseLevel]);
    }

    private static GlmaspuException Constant(string name, string value) =>
        new(
            $"The outcome '{name}' is {value} in every analysed row, so there is nothing to test. Check the column and the rows dropped for missing covariates."
        );
}
