namespace Glmaspu.Validation;

/// <summary>Neighbouring SNPs of the example genotypes, standing in for one of the paper's two genes.</summary>
/// <param name="Name">Its name in the tables.</param>
/// <param name="Panel">The 379 subjects' genotypes, by SNP.</param>
/// <param name="Causal">The places of three common SNPs, which are made causal.</param>
/// <param name="Effect">The paper's effect sizes for that gene, relative to APOE's.</param>
internal sealed record LdBlock(string Name, double[][] Panel, int[] Causal, double Effect)
{
    /// <summary>Around APOE, in low to moderate LD.</summary>
    public static LdBlock Moderate => new("8 SNPs", Read("19:45379746-45431636"), [0, 7, 6], 1);

    /// <summary>In strong LD: pruning at 0.99 leaves 12, as it did of the paper's CD33.</summary>
    public static LdBlock Strong => new("22 SNPs", Read("19:20986530-21017114"), [3, 1, 13], 6.0 / 11);

    private static double[][] Read(string region) => ExampleGenotypes.Read(genotypes => [genotypes.Region(region)])[0];
}
