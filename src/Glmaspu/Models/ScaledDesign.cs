using System.Numerics.Tensors;
using Glmaspu.Data;
using Glmaspu.Numerics;

namespace Glmaspu.Models;

/// <summary>The covariates of a model whose baseline or thresholds stand in for the intercept, centred and at unit variance.</summary>
internal sealed class ScaledDesign
{
    /// <summary>Refuses collinear covariates, and too many.</summary>
    public ScaledDesign(ModelFrame frame, Formula formula, string kind)
    {
        if (!formula.Intercept)
            throw new GlmaspuException(
                $"{kind} has no intercept to remove. Take the '- 1' or '+ 0' out of the formula."
            );
        WithIntercept = frame.Design(formula);
        int n = frame.Subjects.Count;
        GlmFit.RequireEnoughRows(n, WithIntercept.Count, formula.Outcome.Label);
        GlmFit.SpanOf(WithIntercept, n);
        Names = [.. WithIntercept.Skip(1).Select(column => column.Name)];
        Means = [.. WithIntercept.Skip(1).Select(column => column.Values.Average())];
        Columns =
        [
            .. WithIntercept.Skip(1).Zip(Means, (column, mean) => Array.ConvertAll(column.Values, x => x - mean)),
        ];
        Deviations = Array.ConvertAll(Columns, column => TensorPrimitives.Norm<double>(column) / Math.Sqrt(n));
        foreach ((double[] column, double deviation) in Columns.Zip(Deviations))
            TensorPrimitives.Divide(column, deviation, column);
    }

    /// <summary>As coded.</summary>
    public IReadOnlyList<DesignColumn> WithIntercept { get; }

    public string[] Names { get; }

    public double[][] Columns { get; }

    public double[] Means { get; }

    public double[] Deviations { get; }

    /// <summary>The offset plus the columns times the last of the parameters.</summary>
    public static double[] Predictor(double[][] columns, double[] offset, double[] parameters)
    {
        double[] eta = [.. offset];
        for (int k = 0; k < columns.Length; k++)
            TensorPrimitives.MultiplyAdd<double>(
                columns[k],
                parameters[parameters.Length - columns.Length + k],
                eta,
                eta
            );
        return eta;
    }

    /// <summary>The peak of a likelihood whose last parameters are the covariates', or a message that names the one at fault.</summary>
    public LikelihoodPoint Maximize(Likelihood likelihood, double[] start, string outcome, string remedy)
    {
        (LikelihoodPoint? peak, double[] step) = likelihood.Maximize(start, start.Length);
        if (peak?.Factor(start.Length) is not null)
            return peak;
        double[] sizes = Array.ConvertAll(step[^Names.Length..], Math.Abs);
        IEnumerable<string> moving = Names.Where((_, k) => sizes[k] >= 0.1 * sizes.Max());
        throw new GlmaspuException(
            $"The fit of '{outcome}' has no finite coefficient for {Spelling.Few(moving)}, which decides the outcome in some rows or says nothing about it. {remedy}"
        );
    }

    /// <summary>The covariates' coefficients on their own scale.</summary>
    public IEnumerable<Coefficient> Coefficients(LikelihoodPoint peak) =>
        Names.Select(
            (name, k) =>
            {
                var combination = new double[peak.Parameters.Length];
                combination[peak.Parameters.Length - Names.Length + k] = 1 / Deviations[k];
                return CoefficientOf(name, combination, peak);
            }
        );

    public static Coefficient CoefficientOf(string name, double[] combination, LikelihoodPoint peak) =>
        new(name, TensorPrimitives.Dot<double>(combination, peak.Parameters), peak.StandardErrorOf(combination));
}

/// <summary>A model whose whole likelihood can take one more covariate, for that covariate's effect.</summary>
internal interface IExtensible
{
    /// <summary>The likelihood with the column's coefficient as its last parameter, and the null fit's other parameters.</summary>
    (Likelihood Likelihood, double[] Start) With(double[] column);
}
