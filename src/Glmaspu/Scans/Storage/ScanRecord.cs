using System.Diagnostics.CodeAnalysis;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace Glmaspu.Scans;

/// <summary>What a scan was made from. It is stored beside the results and at the head of a resume file, so its fields never change their meaning.</summary>
internal sealed record ScanRecord
{
    public const int CurrentFormat = 2;

    /// <summary>Raised when the same seed comes to give other draws. Glmaspu 0.1 has engine 1.</summary>
    public const int CurrentEngine = 2;

    public int FormatVersion { get; init; } = CurrentFormat;

    public string PackageVersion { get; init; } = Glmaspu.PackageVersion.Text;

    /// <summary>The engines that made the rows, ascending.</summary>
    [AllowNull]
    public IReadOnlyList<int> Engines
    {
        get => field ?? [FormatVersion == 1 ? 1 : CurrentEngine];
        init;
    }

    /// <summary>Everything that decides the results. An option at its default is left out, so that adding an option does not disown old files.</summary>
    public required SortedDictionary<string, string> Settings { get; init; }

    public IReadOnlyList<ScanInput> Inputs { get; init; } = [];

    /// <summary>The number of sets in the whole scan.</summary>
    public required int Sets { get; init; }

    /// <summary>One row for each outcome, mask and limit. Format 1 lacks it.</summary>
    public int RowsPerSet
    {
        get => Math.Max(field, 1);
        init;
    }

    public Shard? Shard { get; init; }

    /// <summary>Each set's place among all the sets, counted from 0. Stored for a shard only.</summary>
    public IReadOnlyList<int> Positions { get; init; } = [];

    public IReadOnlyList<string> Notes { get; init; } = [];

    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>Sentences by <see cref="Provenance"/>. They decide nothing, and older files lack them.</summary>
    public SortedDictionary<string, string>? Methods { get; init; }

    public string? ResultsSha256 { get; init; }

    /// <exception cref="GlmaspuException">The text is not a record that this version can read.</exception>
    public static ScanRecord Parse(string json, string path)
    {
        try
        {
            using var document = JsonDocument.Parse(json);
            int format = document.RootElement.GetProperty("formatVersion").GetInt32();
            if (format > CurrentFormat)
                throw new GlmaspuException(
                    $"'{path}' has format {format}, and this version of Glmaspu reads up to {CurrentFormat}. Upgrade Glmaspu."
                );
            ScanRecord record = document.Deserialize(ScanJson.Default.ScanRecord)!;
            foreach (ScanInput input in record.Inputs)
                FileBlocks.Parse(input.Blocks);
            return record;
        }
        catch (Exception damage)
            when (damage
                    is JsonException
                        or KeyNotFoundException
                        or InvalidOperationException
                        or FormatException
                        or OverflowException
            )
        {
            throw new GlmaspuException(
                $"'{path}' is not the record of a scan, or is damaged. Run the scan again with force.",
                damage
            );
        }
    }

    public string ToJson(bool indented)
    {
        using var stream = new MemoryStream();
        using (
            var writer = new Utf8JsonWriter(
                stream,
                new()
                {
                    Indented = indented,
                    NewLine = "\n",
                    Encoder = System.Text.Encodings.Web.JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
                }
            )
        )
            JsonSerializer.Serialize(
                writer,
                Shard is null ? this with { Positions = [] } : this,
                ScanJson.Default.ScanRecord
            );
        return System.Text.Encoding.UTF8.GetString(stream.ToArray());
    }

    /// <summary>The names of the settings that differ.</summary>
    public IEnumerable<string> DifferencesFrom(ScanRecord other)
    {
        SortedDictionary<string, string> own = ScanInputs.SettingsBeside(this, other);
        SortedDictionary<string, string> others = ScanInputs.SettingsBeside(other, this);
        return own.Keys.Union(others.Keys).Where(key => own.GetValueOrDefault(key) != others.GetValueOrDefault(key));
    }

    /// <summary>Refuses to go on from, or write over, the output of another scan.</summary>
    public void RequireSameAs(ScanRecord stored, string path)
    {
        string[] differences = [.. DifferencesFrom(stored), .. Shard == stored.Shard ? [] : new[] { "shard" }];
        if (differences.Length > 0)
            throw AnotherScan(path, differences);
    }

    /// <summary>For two finished scans with the same settings: refuses if they read other bytes in the same place.</summary>
    public void RequireSameBlocksAs(ScanRecord stored, string path)
    {
        foreach ((ScanInput own, ScanInput other) in SampledInputs().Zip(stored.SampledInputs()))
        {
            if (!FileBlocks.Agree(FileBlocks.Parse(own.Blocks), FileBlocks.Parse(other.Blocks)))
                throw AnotherScan(path, [ScanInputs.Genotypes]);
        }
    }

    public ScanInput[] SampledInputs() => [.. Inputs.Where(input => input.IsSampled)];

    private static GlmaspuException AnotherScan(string path, string[] differences) =>
        new(
            $"'{path}' is from another scan, which differs in {Data.Spelling.Few(differences)}. Choose another output file, or use --force to replace it."
        );
}

// Generated, because file-based apps turn reflection-based JSON off.
[JsonSourceGenerationOptions(PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase, RespectNullableAnnotations = true)]
[JsonSerializable(typeof(ScanRecord))]
internal sealed partial class ScanJson : JsonSerializerContext;
