using Glmaspu.Data;

namespace Glmaspu.Models;

/// <summary>A covariate's levels in which a binary outcome never varies, such as a small site without cases.</summary>
/// <remarks>
/// Such a level's coefficient runs off to infinity, and its rows' residuals and weights go to 0. So the fit without those
/// rows is the limit of the fit with them, and so is every score.
/// </remarks>
/// <param name="Subjects">The subjects at the other levels.</param>
/// <param name="Formula">The formula, without the covariate if one level is left.</param>
/// <param name="Warning">What was left out.</param>
internal sealed record EmptyLevel(Subjects Subjects, Formula Formula, string Warning)
{
    /// <summary>The first covariate with such levels. Null if there is none, or if it decides the outcome in every row.</summary>
    public static EmptyLevel? Find(ModelFrame frame, Formula formula, Outcome outcome)
    {
        if (outcome.Family != Family.Binomial || !formula.Intercept)
            return null;
        return formula
            .Terms.Where(term => term.Length == 1 && !Curves.IsCurve(term[0]))
            .Select(term => Find(frame, formula, outcome.Values, term[0]))
            .FirstOrDefault(found => found is not null);
    }

    private static EmptyLevel? Find(ModelFrame frame, Formula formula, double[] y, Expression covariate)
    {
        if ((frame.FactorOf(covariate) ?? AsIndicator(frame.NumbersOf(covariate))) is not { } factor)
            return null;
        var rows = new int[factor.Levels.Length];
        var cases = new int[factor.Levels.Length];
        for (int i = 0; i < y.Length; i++)
        {
            rows[factor.Codes[i]]++;
            cases[factor.Codes[i]] += (int)y[i];
        }
        bool IsEmpty(int level) => cases[level] == 0 || cases[level] == rows[level];
        int[] empty = [.. Enumerable.Range(0, rows.Length).Where(IsEmpty)];
        if (empty.Length == 0 || empty.Length == rows.Length)
            return null;

        int[] kept = [.. frame.Subjects.Rows.Where((_, i) => !IsEmpty(factor.Codes[i]))];
        if (rows.Length - empty.Length == 1)
            formula = formula with
            {
                Terms = [.. formula.Terms.Where(term => !term.Contains(covariate) || term.Length > 1)],
            };
        int lostCases = empty.Sum(level => cases[level]);
        string lack = lostCases == 0 ? "no cases" : "only cases or only controls";
        return new EmptyLevel(
            new Subjects(frame.Subjects.Data, kept),
            formula,
            $"Left out {Summary.Count(y.Length - kept.Length, "row")} with {Summary.Count(lostCases, "case")}: where '{covariate.Label}' is {Spelling.Few(empty.Select(level => factor.Levels[level]))} there are {lack}, so those rows carry no information."
        );
    }

    /// <summary>A covariate with two values, such as a batch's dummy, as a factor; null for any other.</summary>
    private static Factor? AsIndicator(double[] values)
    {
        if (values.Distinct().Take(3).ToArray() is not [double first, double second])
            return null;
        return new Factor(
            [Summary.Number(first), Summary.Number(second)],
            Array.ConvertAll(values, value => value == first ? 0 : 1)
        );
    }
}
