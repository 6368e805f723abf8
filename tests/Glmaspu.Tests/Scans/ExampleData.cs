namespace Glmaspu.Tests.Scans;

internal static class ExampleData
{
    public static string Bed { get; } = Repository.PathOf("data/eur.bed");

    public static string GeneFile { get; } = Repository.PathOf("data/genes.loc");

    public static string Traits { get; } = Repository.PathOf("data/traits.tsv");

    public static NullModel Model(string trait) => NullModel.Fit(Table.Read(Traits), $"{trait} ~ age + sex");

    /// <summary>A gene file of the first genes on chromosome 21.</summary>
    public static string SomeGenes(ScratchFolder folder, int count = 60) =>
        folder.Write(
            "some.loc",
            string.Join('\n', File.ReadLines(GeneFile).Where(line => line.Contains("\t21\t")).Take(count))
        );

    public static string[] ScanCommand(string genes, string output, params string[] more) =>
        [
            "scan",
            "--data",
            Traits,
            "--formula",
            "noise ~ age + sex",
            "--genotypes",
            Bed,
            "--genes",
            genes,
            "--out",
            output,
            .. more,
        ];
}
