using System.Text.Json;
using Glmaspu.Commands;
using Glmaspu.SetTests;
using Glmaspu.Tests.Scans;

namespace Glmaspu.Tests.Release;

/// <summary>contract.txt lists what other programs may depend on. A line is added with each new name, and never changed or removed.</summary>
public class ContractTests
{
    [Fact]
    public void TheCommandsAndTheirOutputAreThoseOfTheContract()
    {
        string[] promised = File.ReadAllLines(Repository.PathOf("tests/Glmaspu.Tests/Release/contract.txt")),
            actual = [.. Surface().Distinct()];
        // What a notebook alone took may come to the command line too.
        string[] lost = [.. promised.Except(actual).Where(line => !actual.Contains(line.Replace("magic ", "option ")))];
        Assert.True(lost.Length == 0, $"These were released, and must keep working:\n{string.Join('\n', lost)}");
        Assert.True(
            !actual.Except(promised).Any(),
            $"Add these to contract.txt:\n{string.Join('\n', actual.Except(promised))}"
        );
    }

    private static IEnumerable<string> Surface()
    {
        using var folder = new ScratchFolder();
        string[] model = ["--data", Reference.TablePath, "--formula", "case ~ age"];
        string[] scan = ExampleData.ScanCommand(
            ExampleData.SomeGenes(folder, 20),
            folder.PathOf("scan.tsv"),
            "--test",
            "aspu,skat"
        );
        var exome = new Exome.SimulatedExome(folder.Root, 200);
        string[] masked =
        [
            "--data",
            exome.Traits,
            "--genotypes",
            exome.Bed,
            "--annotations",
            exome.Annotations,
            "--draws",
            "100",
        ];
        string[] meta =
        [
            "meta",
            Repository.PathOf("tests/Glmaspu.Tests/Release/Fixtures/summaries-v1/north.gsum"),
            "--draws",
            "100",
        ];
        IEnumerable<string> Json(string name, params string[] words) =>
            Fields($"json {name}", Shell.Glmaspu([.. words, "--format", "json"]).Json);
        return
        [
            .. from notebook in new[] { false, true }
            from verb in CommandLine.VerbsFor(notebook)
            from option in CommandLine.OptionsOf(verb, notebook)
            where !notebook || verb.NeedsNotebook || !CommandLine.OptionsOf(verb, notebook: false).Contains(option)
            select $"{(notebook ? "magic" : "option")} {verb.Name} {option.Name}{(option.ValueName is null ? "" : " VALUE")}",
            .. from option in CommandLine
                .VerbsFor(notebook: true)
                .SelectMany(verb => CommandLine.OptionsOf(verb, notebook: true))
            where option.ValueName?.Contains('|') == true
            from value in option.ValueName.Split('|')
            select $"value {option.Name} {value}",
            .. TestRegistry.All.SelectMany(test =>
                test.ComponentNames(new()).Select(component => $"component {test.Name} {component}")
            ),
            .. TestRegistry.All.SelectMany(test =>
                test.Methods.Select(method => $"method {test.Name} {Glmaspu.Data.OptionNames.Of(method)}")
            ),
            .. Json("fit", ["fit", .. model]),
            .. Json("fit", "fit", "--data", ExampleData.Traits, "--formula", "plaques ~ age", "--family", "zip"),
            .. Json("fit", "fit", "--data", Relatives.Families.Traits, "--formula", "ldl ~ (1 | FID)"),
            .. Json("fit", "fit", "--data", Relatives.Families.Followup, "--formula", "Surv(years, dementia) ~ age"),
            .. Json(
                "fit",
                "fit",
                "--data",
                Relatives.Families.Followup,
                "--formula",
                "visits ~ 1",
                "--family",
                "negbin"
            ),
            .. Json(
                "fit",
                "fit",
                "--data",
                Relatives.Families.Followup,
                "--formula",
                "visits ~ 1",
                "--family",
                "ordinal"
            ),
            .. Json("test", ["test", .. model, "--set", "x1,age"]),
            .. Json("scan", scan),
            .. Json("test", ["test", .. masked[..4], "--formula", "level ~ 1", "--set", "v9"]),
            .. Json("masks", ["test", .. masked, "--formula", "level ~ 1", "--set", "G1"])
                .Where(field => !field.Contains("result.")),
            .. Json(
                "scan",
                ["scan", .. masked, "--outcomes", "level", "--formula", "~ 1", "--out", folder.PathOf("masks.tsv")]
            ),
            .. File.ReadLines(folder.PathOf("masks.tsv")).First().Split('\t').Select(column => $"tsv {column}"),
            .. Json("test", [.. meta, "--set", "APP"]),
            .. Json("scan", [.. meta, "--out", folder.PathOf("meta.tsv")]),
            .. File.ReadLines(folder.PathOf("meta.tsv")).First().Split('\t').Select(column => $"tsv {column}"),
            .. Json(
                "simulate",
                "simulate",
                "--variables",
                "2",
                "--subjects",
                "40",
                "--effects",
                "2",
                "--replicates",
                "5",
                "--target-power",
                "0.5"
            ),
            .. File.ReadLines(folder.PathOf("scan.tsv")).First().Split('\t').Select(column => $"tsv {column}"),
        ];
    }

    private static IEnumerable<string> Fields(string path, JsonElement value) =>
        value.ValueKind switch
        {
            JsonValueKind.Object => value
                .EnumerateObject()
                .SelectMany(field => Fields($"{path}.{field.Name}", field.Value)),
            JsonValueKind.Array => value
                .EnumerateArray()
                .Where(item => item.ValueKind == JsonValueKind.Object)
                .SelectMany(item => Fields($"{path}[]", item))
                .Prepend(path),
            _ => [path],
        };
}
