using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Glmaspu.Interactive;
using Glmaspu.Tests.Scans;

namespace Glmaspu.Tests.Release;

/// <summary>Runs the C#, the magics and the commands of every page, with a short gene list and with output sent to a scratch folder.</summary>
public partial class ManualTests
{
    public static TheoryData<string> Pages =>
        [
            .. Directory.GetFiles(Repository.PathOf("docs"), "*.md").Select(path => $"docs/{Path.GetFileName(path)}"),
            "README.md",
        ];

    public static TheoryData<string> Notebooks =>
        [
            .. Directory
                .GetFiles(Repository.PathOf("notebooks"), "*.ipynb", SearchOption.AllDirectories)
                .Where(path => !path.Contains(".ipynb_checkpoints"))
                .Select(path => Path.GetRelativePath(Repository.Root, path)),
        ];

    public static TheoryData<string> Guides =>
        [
            .. Directory
                .GetFiles(Repository.PathOf("notebooks"), "*.ipynb")
                .Select(path => $"notebooks/{Path.GetFileName(path)}"),
        ];

    [Theory]
    [MemberData(nameof(Pages))]
    public async Task ExamplesRunAndLinksLead(string page)
    {
        string text = File.ReadAllText(Repository.PathOf(page));
        Assert.All(Link().Matches(text), link =>
            Assert.True(
                Path.Exists(Path.Combine(Path.GetDirectoryName(Repository.PathOf(page)), link.Groups[1].Value)),
                link.Value
            )
        );

        using var folder = new ScratchFolder();
        string genes = folder.Write(
            "genes.loc",
            string.Join(
                '\n',
                File.ReadLines(ExampleData.GeneFile)
                    .Where((line, k) => k < 12 || line.Split('\t')[0] is "APP" or "SYN3" or "CACNA1A")
            )
        );
        string Located(string code) =>
            FileName()
                .Replace(code, file => (
                        file.Value == "data/genes.loc" ? genes
                        : file.Value.StartsWith("data/", StringComparison.Ordinal) ? Repository.PathOf(file.Value)
                        : folder.PathOf(file.Value)
                    ).Replace('\\', '/'));
        using var notebook = new KernelFixture();
        bool started = false;
        foreach (Match block in Block().Matches(text))
        {
            string code = Located(block.Groups[2].Value);
            // docs/refresh.py runs the commands of a page that shows their output.
            if (block.Groups[1].Value == "sh" && text.Contains("```output"))
                continue;
            if (block.Groups[1].Value == "sh")
            {
                foreach (
                    string line in code.Replace("\\\n", " ")
                        .Split('\n')
                        .Where(line => line.StartsWith("glmaspu ", StringComparison.Ordinal))
                )
                {
                    CommandResult run = Shell.Glmaspu([.. MagicLine.WordsOf($"#!{line}")]);
                    Assert.True(run.Exit == 0, $"{line}\n{run.Error}");
                }
                continue;
            }
            if (!started)
                await notebook.Start();
            started = true;
            await notebook.Succeed(PackageLine().Replace(code, ""));
        }
    }

    [Theory]
    [MemberData(nameof(Notebooks))]
    public void ACommittedNotebookIsSmallShowsImagesAndNamesNoMachine(string path)
    {
        JsonNode[] outputs =
        [
            .. JsonNode
                .Parse(File.ReadAllText(Repository.PathOf(path)))["cells"]
                .AsArray()
                .SelectMany(cell => cell["outputs"]?.AsArray() ?? []),
        ];
        Assert.InRange(new FileInfo(Repository.PathOf(path)).Length, 1, 1_500_000);
        Assert.Contains(outputs, output => output["data"]?["image/png"] is not null);
        Assert.All(outputs.Where(output => output["data"]?["image/png"] is null), output =>
            Assert.DoesNotMatch(@"<script|[ '""(]/\w+/|\b[A-Z]:\\", output.ToString())
        );
    }

    [Theory]
    [MemberData(nameof(Guides))]
    public void AGuidesSavedOutputsShowWhatItsTextSays(string path)
    {
        JsonNode[] checkedCells =
        [
            .. JsonNode
                .Parse(File.ReadAllText(Repository.PathOf(path)))["cells"]
                .AsArray()
                .Where(cell => cell["metadata"]?["shows"] is not null),
        ];
        Assert.InRange(checkedCells.Length, 2, 50);
        foreach (JsonNode cell in checkedCells)
        {
            string html = string.Join(
                ' ',
                cell["outputs"].AsArray().Select(output => output["data"]["text/html"] ?? output["data"]["text/plain"])
            );
            string shown = System.Net.WebUtility.HtmlDecode(Tag().Replace(html, " "));
            // A chart is saved as an image, so its claims are checked only when the guide is run.
            if (shown.Trim().Length > 0)
                Assert.All(cell["metadata"]["shows"].AsArray(), pattern => Assert.Matches($"(?s){pattern}", shown));
        }
    }

    [GeneratedRegex("(<[^>]*>)+")]
    private static partial Regex Tag();

    [GeneratedRegex(@"^```(csharp|sh)\n(.*?)^```", RegexOptions.Multiline | RegexOptions.Singleline)]
    private static partial Regex Block();

    [GeneratedRegex(@"\]\((?!http)([^)#]+)[^)]*\)")]
    private static partial Regex Link();

    [GeneratedRegex(@"(?<=[ ""])(data/)?[\w.-]+\.(csv|tsv|gsum|bed|fam|kin0|loc|gmt|html|tex|md|pdf|png|svg)\b")]
    private static partial Regex FileName();

    [GeneratedRegex(@"^#(r|i|:package) .*$", RegexOptions.Multiline)]
    private static partial Regex PackageLine();
}
