namespace Glmaspu.Validation;

/// <summary>Neighbouring SNPs of the 379 example subjects, by SNP. Each block stands in for one of the paper's two genes.</summary>
internal static class LdBlock
{
    /// <summary>8 SNPs around APOE, in low to moderate LD.</summary>
    public static double[][] Moderate => Read("19:45379746-45431636");

    /// <summary>22 SNPs in strong LD: pruning at 0.99 leaves 12, as it did of the paper's CD33.</summary>
    public static double[][] Strong => Read("19:20986530-21017114");

    private static double[][] Read(string region) => ExampleGenotypes.Read(genotypes => [genotypes.Region(region)])[0];
}
