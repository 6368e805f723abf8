using Glmaspu.Data;

namespace Glmaspu.Models;

internal static class ModelSummary
{
    public static Summary Of(NullModel model) =>
        new(
            $"Null model: {model.Formula}",
            [
                Describe(model),
                $"Deviance {Summary.Number(model.Deviance)}; log-likelihood {Summary.Number(model.LogLikelihood)}.",
                .. model.Advice,
            ],
            [
                ["coefficient", "estimate", "std. error"],
                .. model.Coefficients.Select(c =>
                    new[] { c.Name, Summary.Number(c.Estimate), Summary.Number(c.StandardError) }
                ),
            ],
            model.Warnings
        );

    /// <summary>The family, the case and the subjects, in one sentence.</summary>
    public static string Describe(NullModel model)
    {
        if (model.Description is { } own)
            return own;
        string cases = model.Case is null
            ? ""
            : $", {Summary.Count((long)model.Glm.Y.Sum(), "case")} (value '{model.Case}')";
        // Complete rows are dropped only for a level without cases, which has a warning.
        string kind = model.Warnings.Count == 0 ? "incomplete row" : "row";
        string dropped = model.DroppedRows == 0 ? "" : $"; {Summary.Count(model.DroppedRows, kind)} dropped";
        return $"Family {OptionNames.Of(model.Family)}; {Summary.Count(model.N, "subject")}{cases}{dropped}.{model.Particulars}{model.Remark}";
    }
}
