using Microsoft.Data.Analysis;

namespace Glmaspu.Tests.Exome;

/// <summary>The simulated exome of 2,000 subjects, open, for the tests of a class to share.</summary>
public sealed class ExomeStudy : IDisposable
{
    public const string Covariates = "~ age + sex + pc";

    public ExomeStudy()
        : this(2000) { }

    internal ExomeStudy(int subjects)
    {
        Files = new(Folder.Root, subjects);
        Genotypes = Genotypes.Open(Files.Bed);
        Data = Table.Read(Files.Traits);
    }

    /// <summary>Few enough draws for a quick test, and exactly as many each time.</summary>
    public static TestOptions Quick { get; } = new() { Draws = 500, Threads = 1 };

    public Genotypes Genotypes { get; }

    public DataFrame Data { get; }

    internal ScratchFolder Folder { get; } = new();

    internal SimulatedExome Files { get; }

    public NullModel Model(string outcome, Family family = Family.Auto) =>
        NullModel.Fit(Data, $"{outcome} {Covariates}", family);

    /// <summary>M1 is loss of function, M2 adds missense, and M3 is synonymous.</summary>
    public Masks NineMasks() =>
        Masks.Read(
            Genotypes,
            new()
            {
                Annotations = Files.Annotations,
                Definitions = Files.PathOf("exome.masks"),
                MaxMaf = [0.0025, 0.01],
                Singletons = true,
            }
        );

    public void Dispose()
    {
        Genotypes.Dispose();
        Folder.Dispose();
    }

    internal CommandResult Run(string verb, params string[] more) =>
        Shell.Glmaspu([verb, "--data", Files.Traits, "--genotypes", Files.Bed, "--draws", "500", .. more]);
}
