using System.Globalization;
using System.IO.Compression;
using System.IO.Pipes;

namespace Glmaspu.Tests.Genetics;

/// <summary>Files as a shell's process substitution gives them.</summary>
public sealed class PipeTests : IDisposable
{
    private readonly SimulatedStudy _study = new();
    private readonly List<IDisposable> _pipes = [];

    public void Dispose()
    {
        _pipes.ForEach(pipe => pipe.Dispose());
        _study.Dispose();
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void EveryInputCanBeAPipe(bool compressed)
    {
        string Piped(string text) => Pipe(System.Text.Encoding.UTF8.GetBytes(text), compressed);
        string Copy(string name) => Piped(File.ReadAllText(_study.PathOf(name)));

        CommandResult run = _study.Test(
            $"--data {Copy("traits.tsv")} --genotypes {Copy("all.vcf")} --genes {Copy("genes.loc")} --set P",
            [
                "--pathways",
                Piped("P\tsome genes\tA\tD\n"),
                "--exclude-samples",
                Piped("s0\n"),
                "--exclude-variants",
                Piped("v2\n"),
                "--weights",
                Piped("v1 2\nv7 2\nv8 2\n"),
            ]
        );

        _study.ExpectBurden(run, [1, 7, 8], SimulatedStudy.Everyone[1..]);
    }

    [Theory]
    [InlineData("calls.vcf.gz")]
    [InlineData("calls.bcf")]
    [InlineData("calls.bgen")]
    public void BinaryGenotypesCanBePiped(string name) =>
        Assert.Equal(
            Study.ReadAll(Study.Fixture("calls.vcf"), Study.First(301)),
            Study.ReadAll(Pipe(File.ReadAllBytes(Study.Fixture(name))), Study.First(301))
        );

    [Fact]
    public void OtherDataThroughAPipeStopAStoredScan()
    {
        CommandResult Scan(int[] variants, params string[] more)
        {
            string pipe = Pipe(File.ReadAllBytes(_study.WriteVcf("next.vcf", variants)));
            return Shell.Glmaspu(
                _study.Command(
                    "scan",
                    $"--genotypes {pipe} --genes genes.loc",
                    ["--out", _study.PathOf("out.tsv"), .. more]
                )
            );
        }

        Assert.Equal(0, Scan([1, 2]).Exit);
        Assert.Equal(0, Scan([1, 2]).Exit);
        Assert.Contains("differs in 'genotypes'", Scan([1]).Error);
        Assert.Equal(0, Scan([1], "--force").Exit);
        Expect.Close(_study.Burden([1]), ScanResult.Read(_study.PathOf("out.tsv")).Rows[0].PValue.Value);
    }

    /// <summary>The path of a pipe that holds some bytes, fewer than fill it, and has no writer left.</summary>
    private string Pipe(byte[] bytes, bool compressed = false)
    {
        using var writer = new AnonymousPipeServerStream(PipeDirection.Out);
        _pipes.Add(writer.ClientSafePipeHandle);
        using Stream stream = compressed ? new GZipStream(writer, CompressionLevel.Fastest) : writer;
        stream.Write(bytes);
        return string.Create(CultureInfo.InvariantCulture, $"/dev/fd/{writer.GetClientHandleAsString()}");
    }
}
