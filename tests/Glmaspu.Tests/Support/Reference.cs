using System.Text.Json;
using Microsoft.Data.Analysis;

namespace Glmaspu.Tests.Support;

/// <summary>The expected values; Reference/README.md gives the source of each.</summary>
internal static class Reference
{
    public const string Set = "x1..x60";

    public static string TablePath { get; } = PathOf("table.csv");

    public static JsonElement Expected { get; } =
        JsonDocument.Parse(File.ReadAllText(PathOf("expected.json"))).RootElement;

    public static JsonElement Tails { get; } = JsonDocument.Parse(File.ReadAllText(PathOf("tails.json"))).RootElement;

    /// <summary>A fresh copy, which a test may change.</summary>
    public static DataFrame Data => Table.Read(TablePath);

    public static JsonElement At(params string[] path) =>
        path.Aggregate(Expected, (element, key) => element.GetProperty(key));

    public static double Number(params string[] path) => At(path).GetDouble();

    public static NullModel Model(string key) =>
        NullModel.Fit(
            Data,
            At(key, "formula").GetString(),
            Enum.TryParse(key, ignoreCase: true, out Family family) ? family : Family.Auto
        );

    public static double[] Numbers(this JsonElement array) =>
        [.. array.EnumerateArray().Select(element => element.GetDouble())];

    private static string PathOf(string name) => Repository.PathOf($"tests/Glmaspu.Tests/Reference/{name}");
}
