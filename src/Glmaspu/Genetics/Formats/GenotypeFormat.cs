using Glmaspu.Data;

namespace Glmaspu.Genetics;

/// <summary>A kind of genotype file. Derive from it, and <see cref="Genotypes"/> opens such files.</summary>
internal abstract class GenotypeFormat
{
    private const int StartLength = 20;

    public static IReadOnlyList<GenotypeFormat> All { get; } =
    [.. Registered.Instances<GenotypeFormat>().OrderBy(format => format.Precedence)];

    public abstract string Name { get; }

    /// <summary>The usual endings of the file that holds the genotypes.</summary>
    public abstract string[] Endings { get; }

    /// <summary>The endings of the other files of a fileset, each in place of one of the <see cref="Endings"/>.</summary>
    public virtual string[] CompanionEndings => [];

    /// <summary>Where the marks of two formats can be in one file, the lower number wins.</summary>
    protected abstract int Precedence { get; }

    /// <summary>Opens a file by its content.</summary>
    public static GenotypeFile Open(string path, GenotypeOptions options)
    {
        var file = new InputFile(path);
        byte[] start = file.Peek(StartLength);
        GenotypeFormat format = All.FirstOrDefault(each => each.Recognizes(start, file.Extension))
            ?? throw new GlmaspuException(
                $"'{path}' is not a genotype file of a known kind: {string.Join(", ", All.Select(each => each.Name))}.{(file.Extension == ".bed" ? " If it is a BED file of regions, give it as the genes." : "")}"
            );
        ByteSource bytes = InputFile.Guard(path, () => ByteSource.Unpacked(file));
        try
        {
            GenotypeFile opened = InputFile.Guard(path, () => format.Open(bytes, options));
            opened.Check();
            return opened;
        }
        catch
        {
            bytes.Dispose();
            throw;
        }
    }

    /// <param name="start">The first bytes, unpacked.</param>
    /// <param name="extension">In lower case, without that of the compression.</param>
    protected abstract bool Recognizes(byte[] start, string extension);

    protected abstract GenotypeFile Open(ByteSource bytes, GenotypeOptions options);
}
