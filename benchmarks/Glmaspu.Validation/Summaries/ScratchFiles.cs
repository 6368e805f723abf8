namespace Glmaspu.Validation;

/// <summary>A temporary folder for the files that a study's analyses read.</summary>
internal sealed class ScratchFiles : IDisposable
{
    private static readonly int[] CodeOfCall = [3, 2, 0];

    private readonly string _root = Directory.CreateTempSubdirectory("glmaspu-study-").FullName;

    public string PathOf(string name) => Path.Combine(_root, name);

    /// <summary>Opens calls as a PLINK fileset, with variants v0, v1, … of alleles C and A, and samples name0, name1, ….</summary>
    /// <param name="name">The fileset's.</param>
    /// <param name="calls">Copies of C by variant and sample; NaN is missing.</param>
    public Genotypes Plink(string name, double[][] calls)
    {
        static byte Pack(double[] four) =>
            (byte)four.Select((call, k) => (double.IsNaN(call) ? 1 : CodeOfCall[(int)call]) << (2 * k)).Sum();
        File.WriteAllBytes(
            PathOf($"{name}.bed"),
            [0x6C, 0x1B, 1, .. calls.SelectMany(variant => variant.Chunk(4).Select(Pack))]
        );
        File.WriteAllLines(PathOf($"{name}.bim"), calls.Select((_, j) => $"1 v{j} 0 {1000 + j} C A"));
        File.WriteAllLines(PathOf($"{name}.fam"), calls[0].Select((_, i) => $"{name}{i} {name}{i} 0 0 0 -9"));
        return Genotypes.Open(PathOf($"{name}.bed"));
    }

    public void Dispose() => Directory.Delete(_root, recursive: true);
}
