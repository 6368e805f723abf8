using System.Text.Json.Nodes;
using Glmaspu.Models;

namespace Glmaspu.Commands;

/// <summary>The JSON fields that only some kinds of model have.</summary>
internal static class ModelFields
{
    public static JsonObject AddTo(JsonObject fields, NullModel model)
    {
        switch ((model as LocoModel)?.Inner ?? model)
        {
            case MixedModel mixed:
                fields["variances"] = new JsonArray([
                    .. mixed.Variances.Select(variance => new JsonObject
                    {
                        ["name"] = variance.Name,
                        ["estimate"] = variance.Estimate,
                    }),
                ]);
                fields["heritability"] = mixed.Heritability;
                break;
            case CoxModel cox:
                fields["events"] = cox.Events;
                break;
            case NegativeBinomialModel counts:
                fields["theta"] = double.IsFinite(counts.Theta) ? counts.Theta : null;
                break;
            case OrdinalModel ordinal:
                fields["grades"] = new JsonArray([.. ordinal.Grades.Select(grade => JsonValue.Create(grade))]);
                break;
        }
        return fields;
    }
}
