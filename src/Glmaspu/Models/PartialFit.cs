using Glmaspu.Data;
using Glmaspu.Numerics;

namespace Glmaspu.Models;

/// <summary>Refits a model to some of its subjects.</summary>
internal static class PartialFit
{
    /// <summary>Without the covariates that these rows make redundant, such as a level that none of them has.</summary>
    /// <param name="whole">The fit to everyone.</param>
    /// <param name="rows">The subjects.</param>
    /// <param name="outcome">Its name, for messages.</param>
    /// <param name="family">Another family, if any.</param>
    /// <param name="y">Another outcome for everyone, if any.</param>
    /// <exception cref="GlmaspuException">The model cannot be fitted to them.</exception>
    public static GlmFit On(this GlmFit whole, int[] rows, string outcome, Family? family = null, double[]? y = null)
    {
        double[] Part(double[] values) => Array.ConvertAll(rows, i => values[i]);
        var span = new WeightedBasis([.. rows.Select(_ => 1.0)]);
        DesignColumn[] design =
        [
            .. whole
                .Design.Select(column => column with { Values = Part(column.Values) })
                .Where(column => span.TryAdd(column.Values)),
        ];
        return GlmFit.Of(family ?? whole.Family, Part(y ?? whole.Y), design, Part(whole.Offset), outcome);
    }
}
