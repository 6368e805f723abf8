using System.Globalization;
using System.Text.Json;
using Microsoft.Data.Analysis;

namespace Glmaspu.Tests.Relatives;

/// <summary>The simulated pedigrees and follow-up of the example data, and R's fits to them.</summary>
internal static class Families
{
    private static readonly ILookup<string, string[]> FromR = File.ReadLines(Beside("relatives.tsv"))
        .Select(line => line.Split('\t'))
        .ToLookup(cells => cells[0]);

    public static string Traits { get; } = Repository.PathOf("data/families.tsv");

    public static string Bed { get; } = Repository.PathOf("data/families.bed");

    public static string Fam { get; } = Repository.PathOf("data/families.fam");

    public static string Kin0 { get; } = Repository.PathOf("data/families.kin0");

    public static string Genes { get; } = Repository.PathOf("data/families.loc");

    public static string Followup { get; } = Repository.PathOf("data/followup.tsv");

    /// <summary>GENE3, whose burden acts on ldl and disease.</summary>
    public static string[] Causal { get; } = [.. Enumerable.Range(25, 12).Select(k => $"v{k}")];

    public static DataFrame Data => Table.Read(Traits);

    public static DataFrame Sibships => Table.Read(Beside("outcomes.csv"));

    public static JsonElement SibshipFits { get; } =
        JsonDocument.Parse(File.ReadAllText(Beside("outcomes.json"))).RootElement;

    public static MixedModel Model(string trait, Family family = Family.Auto) =>
        NullModel.Fit(Data, $"{trait} ~ age + sex", Kinship.Read(Kin0), family);

    public static double R(string key, string name) =>
        double.Parse(FromR[key].Single(cells => cells[1] == name)[2], CultureInfo.InvariantCulture);

    /// <summary>Every value that R gave under the key, and no other.</summary>
    public static void AssertR(string key, IEnumerable<(string Name, double Value)> actual, double relative = 1e-4)
    {
        Assert.Equal(FromR[key].Select(cells => cells[1]).Order(), actual.Select(one => one.Name).Order());
        Assert.All(actual, one => Expect.Close(R(key, one.Name), one.Value, relative, $"{key} {one.Name}"));
    }

    public static void AssertCoefficients(string key, NullModel model)
    {
        AssertR(key, model.Coefficients.Select(c => (c.Name, c.Estimate)));
        AssertR($"{key} errors", model.Coefficients.Select(c => (c.Name, c.StandardError)));
    }

    private static string Beside(string name) => Repository.PathOf($"tests/Glmaspu.Tests/Reference/{name}");
}
