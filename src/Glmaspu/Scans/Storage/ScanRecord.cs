using System.Text.Json;
using System.Text.Json.Serialization;

namespace Glmaspu.Scans;

/// <summary>What a scan was made from. It is stored beside the results and at the head of a resume file, so its fields never change their meaning.</summary>
internal sealed record ScanRecord
{
    public const int CurrentFormat = 1;

    public int FormatVersion { get; init; } = CurrentFormat;

    public string PackageVersion { get; init; } = Glmaspu.PackageVersion.Text;

    /// <summary>Everything that decides the results. An option at its default is left out, so that adding an option does not disown old files.</summary>
    public required SortedDictionary<string, string> Settings { get; init; }

    public IReadOnlyList<ScanInput> Inputs { get; init; } = [];

    /// <summary>The number of sets in the whole scan.</summary>
    public required int Sets { get; init; }

    public Shard? Shard { get; init; }

    /// <summary>Each row's place among the sets, counted from 0. Stored for a shard only.</summary>
    public IReadOnlyList<int> Positions { get; init; } = [];

    public IReadOnlyList<string> Notes { get; init; } = [];

    public IReadOnlyList<string> Warnings { get; init; } = [];

    public string? ResultsSha256 { get; init; }

    /// <exception cref="GlmaspuException">The text is not a record that this version can read.</exception>
    public static ScanRecord Parse(string json, string path)
    {
        try
        {
            using var document = JsonDocument.Parse(json);
            int format = document.RootElement.GetProperty("formatVersion").GetInt32();
            return format <= CurrentFormat
                ? document.Deserialize(ScanJson.Default.ScanRecord)!
                : throw new GlmaspuException(
                    $"'{path}' has format {format}, and this version of Glmaspu reads up to {CurrentFormat}. Upgrade Glmaspu."
                );
        }
        catch (Exception damage)
            when (damage is JsonException or KeyNotFoundException or InvalidOperationException or FormatException)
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
    public IEnumerable<string> DifferencesFrom(ScanRecord other) =>
        Settings
            .Keys.Union(other.Settings.Keys)
            .Where(key => Settings.GetValueOrDefault(key) != other.Settings.GetValueOrDefault(key));

    /// <summary>Refuses to go on from, or write over, the output of another scan.</summary>
    public void RequireSameAs(ScanRecord stored, string path)
    {
        string[] differences = [.. DifferencesFrom(stored), .. Shard == stored.Shard ? [] : new[] { "shard" }];
        if (differences.Length > 0)
            throw new GlmaspuException(
                $"'{path}' is from another scan, which differs in {Data.Spelling.Few(differences)}. Choose another output file, or use --force to replace it."
            );
    }
}

internal sealed record ScanInput(string Path, long Bytes, string Sha256);

// Generated, because file-based apps turn reflection-based JSON off.
[JsonSourceGenerationOptions(PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase, RespectNullableAnnotations = true)]
[JsonSerializable(typeof(ScanRecord))]
internal sealed partial class ScanJson : JsonSerializerContext;
