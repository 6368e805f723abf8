using Glmaspu.Data;
using Glmaspu.Numerics;
using Glmaspu.SetTests;

namespace Glmaspu.Simulation;

/// <summary>Real variables that simulated subjects are drawn from, with missing values filled and constant columns left out.</summary>
internal sealed record Panel(string[] Names, double[][] Columns)
{
    public const long MostValues = 1 << 25;

    public static Panel Of(VariableSet set)
    {
        Subjects subjects = set.Everyone
            ?? throw new GlmaspuException(
                "A simulation has no table to select columns from. Give its set as a DataFrame, a matrix or variants."
            );
        IColumnSource source = set.Open(subjects);
        OptionRules.Require(
            (long)source.Names.Count * subjects.Count <= MostValues,
            $"A simulation holds its set in memory, up to {MostValues:N0} values. Use a smaller set."
        );
        (string Name, double[] Values)[] varying =
        [
            .. source
                .Names.Select(
                    (name, j) =>
                    {
                        var values = new double[subjects.Count];
                        source.Read(j, values);
                        MissingValues.Fill(values);
                        return (name, values);
                    }
                )
                .Where(column => column.values.Distinct().Skip(1).Any()),
        ];
        OptionRules.Require(
            varying.Length > 0,
            $"The set has no variable that varies, so there is nothing to simulate from. Check its name or region."
        );
        return new([.. varying.Select(column => column.Name)], [.. varying.Select(column => column.Values)]);
    }

    /// <summary>Whole rows drawn with replacement, which keeps the correlations.</summary>
    public static double[][] Resample(double[][] columns, int subjects, ref RandomStream random)
    {
        var rows = new int[subjects];
        for (int i = 0; i < rows.Length; i++)
            rows[i] = random.NextIndex(columns[0].Length);
        return [.. columns.Select(column => Array.ConvertAll(rows, row => column[row]))];
    }

    /// <summary>SNPs with frequencies from 0.1 to 0.5, in haplotypes that are latent autoregressions.</summary>
    public static double[][] Snps(int subjects, int count, double rho, ref RandomStream random)
    {
        double[][] first = DoubleCauchyDesign.Variables(subjects, count, rho, ref random),
            second = DoubleCauchyDesign.Variables(subjects, count, rho, ref random);
        for (int j = 0; j < count; j++)
        {
            double cut = MathNet.Numerics.Distributions.Normal.InvCDF(0, 1, 0.1 + (0.4 * random.NextUniform()));
            first[j] = [.. first[j].Zip(second[j], (a, b) => (a < cut ? 1.0 : 0) + (b < cut ? 1 : 0))];
        }
        return first;
    }
}
