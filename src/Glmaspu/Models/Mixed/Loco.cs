using Glmaspu.Data;
using Glmaspu.Genetics;
using Glmaspu.Models;

namespace Glmaspu;

/// <summary>Allows for the rest of the genome, with the predictions of REGENIE's step 1.</summary>
public static class Loco
{
    /// <summary>The model with, for each set, the predictions that leave out its chromosome as an offset.</summary>
    /// <param name="model">A null model that is not zero-inflated, ordinal or penalised. Subjects without predictions are left out.</param>
    /// <param name="path">A <c>.loco</c> file, or the <c>_pred.list</c> that names one for each trait.</param>
    /// <param name="idColumn">The table's ID column, if it is not a usual one.</param>
    /// <exception cref="GlmaspuException">The file is missing or malformed, or lacks the trait or the samples.</exception>
    public static NullModel WithLoco(this NullModel model, string path, string? idColumn = null)
    {
        ArgumentNullException.ThrowIfNull(model);
        ArgumentNullException.ThrowIfNull(path);
        if (!model.HasScores || model is LocoModel or OrdinalModel)
            throw new GlmaspuException(
                "LOCO predictions go with a gaussian, binomial, poisson, negbin or cox model that has none yet, and is not penalized."
            );
        return LocoModel.Of(
            model,
            LocoFile.Read(path, [.. model.OutcomeColumns], SampleIds.Of(model.Subjects.Data, idColumn))
        );
    }

    /// <summary>Refuses one trait's file for several traits.</summary>
    internal static void RequireList(string path)
    {
        if (LocoFile.HasPredictions(new(path)))
            throw new GlmaspuException(
                $"'{path}' predicts one trait. For several outcomes, give REGENIE's _pred.list."
            );
    }
}
