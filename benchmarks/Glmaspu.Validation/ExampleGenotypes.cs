using Glmaspu.Data;

namespace Glmaspu.Validation;

/// <summary>The real genotypes in data/, which give the simulations their linkage disequilibrium.</summary>
internal static class ExampleGenotypes
{
    /// <summary>Each chosen set's columns, with the subjects in the order of the traits file.</summary>
    public static double[][][] Read(Func<Genotypes, IEnumerable<VariableSet>> choose)
    {
        using var genotypes = Genotypes.Open("data/eur.bed");
        Subjects subjects = genotypes.Cover(NullModel.Fit(Table.Read("data/traits.tsv"), "noise ~ 1").Subjects);
        return
        [
            .. choose(genotypes)
                .Select(set =>
                {
                    IColumnSource source = set.Open(subjects);
                    double[][] columns = [.. source.Names.Select(_ => new double[subjects.Count])];
                    for (int j = 0; j < columns.Length; j++)
                        source.Read(j, columns[j]);
                    return columns;
                }),
        ];
    }
}
