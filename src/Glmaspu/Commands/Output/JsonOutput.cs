using System.Text.Json;
using System.Text.Json.Nodes;
using Glmaspu.Data;

namespace Glmaspu.Commands;

/// <summary>The JSON that other programs read. Fields may be added, never renamed or removed.</summary>
internal static class JsonOutput
{
    private static readonly JsonSerializerOptions Indented = new() { WriteIndented = true };

    public static string Of(object value) =>
        (
            value switch
            {
                NullModel model => (JsonNode)ModelFields.AddTo(Of(model), model),
                TestResult result => Of(result),
                TestComparison comparison => ArrayOf(comparison.Results, Of),
                MaskResults masks => Of(masks),
                ScanResult scan => Of(scan),
                SimulationResult simulation => Of(simulation),
                string text => new JsonObject { ["message"] = text },
                _ => throw new GlmaspuException("This command has no JSON output. Leave out --format."),
            }
        ).ToJsonString(Indented);

    private static JsonObject Of(NullModel model) =>
        new()
        {
            ["formula"] = model.Formula,
            ["family"] = OptionNames.Of(model.Family),
            ["case"] = model.Case,
            ["n"] = model.N,
            ["droppedRows"] = model.DroppedRows,
            ["deviance"] = Finite(model.Deviance),
            ["logLikelihood"] = Finite(model.LogLikelihood),
            ["warnings"] = ArrayOf(model.Warnings, text => text),
            ["coefficients"] = ArrayOf(model.Coefficients, Of),
        };

    private static JsonObject Of(Coefficient coefficient)
    {
        var fields = new JsonObject
        {
            ["name"] = coefficient.Name,
            ["estimate"] = Finite(coefficient.Estimate),
            ["standardError"] = Finite(coefficient.StandardError),
        };
        if (coefficient.Part is not null)
            fields["part"] = coefficient.Part;
        return fields;
    }

    private static JsonObject Of(TestResult result) =>
        new()
        {
            ["test"] = result.Test,
            ["method"] = OptionNames.Of(result.Method),
            ["family"] = OptionNames.Of(result.Model.Family),
            ["case"] = result.Model.Case,
            ["n"] = result.N,
            ["droppedRows"] = result.Model.DroppedRows,
            ["variables"] = result.Variables,
            ["pValue"] = result.PValue,
            ["log10P"] = result.Log10P,
            ["relativeError"] = result.RelativeError,
            ["isBound"] = result.IsBound,
            ["draws"] = result.Draws,
            ["seed"] = result.Seed,
            ["warnings"] = ArrayOf(result.Warnings, text => text),
            ["notes"] = ArrayOf(result.Notes, text => text),
            ["components"] = ArrayOf(result.Components, component => new JsonObject
            {
                ["name"] = component.Name,
                ["statistic"] = Finite(component.Statistic),
                ["pValue"] = component.PValue,
                ["log10P"] = component.Log10P,
                ["relativeError"] = component.RelativeError,
                ["isBound"] = component.IsBound,
            }),
            ["dropped"] = ArrayOf(result.Dropped, variable => new JsonObject
            {
                ["name"] = variable.Name,
                ["reason"] = variable.Reason,
            }),
            ["scores"] = ArrayOf(result.Scores, score => new JsonObject
            {
                ["name"] = score.Name,
                ["score"] = Finite(score.Score),
                ["z"] = Finite(score.Z),
                ["share"] = Finite(score.Share),
                ["countedAllele"] = score.CountedAllele,
            }),
            ["burden"] = result.Burden is { } burden ? Of(burden) : null,
            ["byCohort"] = result.ByCohort is { } effects ? Of(effects) : null,
        };

    private static JsonObject Of(CohortEffects effects) =>
        new()
        {
            ["q"] = effects.Q,
            ["pValue"] = effects.PValue,
            ["iSquared"] = effects.ISquared,
            ["cohorts"] = ArrayOf(effects.Names.Zip(effects.Effects), cohort => new JsonObject
            {
                ["name"] = cohort.First,
                ["burden"] = Of(cohort.Second),
            }),
        };

    private static JsonObject Of(BurdenEffect burden) =>
        new()
        {
            ["measure"] = burden.Measure,
            ["estimate"] = burden.Estimate,
            ["lower"] = burden.Lower,
            ["upper"] = burden.Upper,
            ["standardError"] = burden.StandardError,
            ["carriers"] = burden.Carriers,
            ["caseCarriers"] = burden.CaseCarriers,
            ["controlCarriers"] = burden.ControlCarriers,
            ["alleleCount"] = burden.AlleleCount,
        };

    private static JsonObject Of(MaskResults masks) =>
        new()
        {
            ["test"] = masks.Definition.Name,
            ["set"] = masks.Set,
            ["n"] = masks.Context.Model.N,
            ["variables"] = masks.Variables,
            ["unannotated"] = masks.Masked.Unannotated,
            ["pValue"] = masks.Combined.PValue,
            ["log10P"] = masks.Combined.Log10P,
            ["relativeError"] = masks.Combined.RelativeError,
            ["isBound"] = masks.Combined.IsBound,
            ["warnings"] = ArrayOf(masks.Warnings, text => text),
            ["notes"] = ArrayOf(masks.Notes, text => text),
            ["masks"] = ArrayOf(masks.Rows, row => new JsonObject
            {
                ["mask"] = row.Mask,
                ["maxMaf"] = row.MaxMaf,
                ["status"] = row.Status,
                ["result"] = row.Result is { } result ? Of(result) : null,
            }),
        };

    private static JsonObject Of(ScanResult scan) =>
        new()
        {
            ["test"] = scan.Test,
            ["sets"] = scan.WholeSets.Length,
            ["tested"] = scan.Tested.Count,
            ["lambda"] = scan.Lambda,
            ["warnings"] = ArrayOf(scan.Warnings, text => text),
            ["top"] = ArrayOf(scan.Tested.Take(10), row => new JsonObject
            {
                ["set"] = row.Set,
                ["outcome"] = row.Outcome,
                ["pValue"] = row.PValue,
                ["log10P"] = row.Log10P,
            }),
        };

    private static JsonObject Of(SimulationResult simulation) =>
        new()
        {
            ["design"] = simulation.Sampler.Recipe.Name,
            ["alpha"] = simulation.Options.Alpha,
            ["seed"] = simulation.Options.TestOptions.Seed,
            ["warnings"] = ArrayOf(simulation.Warnings, text => text),
            ["rows"] = ArrayOf(simulation.Rows, row => new JsonObject
            {
                ["test"] = row.Test,
                ["subjects"] = row.Subjects,
                ["effect"] = row.Effect,
                ["replicates"] = row.Replicates,
                ["failed"] = row.Failed,
                ["rejections"] = row.Rejections,
                ["power"] = Finite(row.Power),
                ["lower"] = row.Lower,
                ["upper"] = row.Upper,
            }),
            ["sampleSizes"] = ArrayOf(simulation.SampleSizes, size => new JsonObject
            {
                ["test"] = size.Test,
                ["subjects"] = size.Subjects,
                ["lower"] = size.Lower,
                ["upper"] = size.Upper,
            }),
        };

    private static JsonArray ArrayOf<T>(IEnumerable<T> items, Func<T, JsonNode?> convert) =>
        new([.. items.Select(convert)]);

    private static double? Finite(double value) => double.IsFinite(value) ? value : null;
}
