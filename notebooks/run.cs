// Packs Glmaspu, executes notebooks in the real kernel, and writes each as a page that opens offline.
//   dotnet run notebooks/run.cs [NOTEBOOK.ipynb ...] [--size quick|medium|full] [--save]
// --size sets how much of a simulation runs. --save writes the outputs into the notebook, with charts as images.
// A Markdown cell with "repeats" in its metadata is replaced by the output of the cell with that "name".
// A cell's output must match each regular expression under "shows" in its metadata.
#:package Markdig
#:property PublishAot=false

using System.Diagnostics;
using System.Net;
using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Markdig;

Console.OutputEncoding = new UTF8Encoding(false);
string here = (string)AppContext.GetData("EntryPointFileDirectoryPath")!,
    root = Path.GetDirectoryName(here)!;
string feed = Path.Combine(here, "packages"),
    cache = Path.Combine(root, "artifacts", "nuget"),
    output = Path.Combine(root, "artifacts", "notebooks");
Dictionary<string, string> settings = new() { ["NUGET_PACKAGES"] = cache, ["RestoreAdditionalProjectSources"] = feed };
List<string> words = [.. args];
bool save = words.Remove("--save");
if (save)
    settings["GLMASPU_CHARTS"] = "static";
if (words.IndexOf("--size") is int at and >= 0 && at + 1 < words.Count)
{
    settings["GLMASPU_SIZE"] = words[at + 1];
    words.RemoveRange(at, 2);
}
string[] notebooks = words.Count > 0 ? [.. words.Select(Path.GetFullPath)] : [Path.Combine(here, "quickstart.ipynb")];
if (notebooks.FirstOrDefault(path => !File.Exists(path) || Path.GetExtension(path) != ".ipynb") is string missing)
{
    Console.Error.WriteLine($"There is no notebook at '{missing}'. Give the path of an .ipynb file.");
    return 2;
}

Console.Error.WriteLine("Packing Glmaspu and restoring the kernel...");
Array.ForEach(Directory.GetFiles(feed, "*.nupkg"), File.Delete);
foreach (
    string[] step in (string[][])
        [
            ["pack", "src/Glmaspu.Interactive", "-o", feed, "-p:RunAnalyzers=false"],
            ["pack", "src/Glmaspu", "--no-build", "-o", feed],
            ["tool", "restore"],
        ]
)
{
    if (Dotnet(step, []) is (not 0, string log))
    {
        Console.Error.WriteLine(log);
        return 1;
    }
}

// NuGet never looks again at a version that it has unpacked, so the kernel gets a cache from which ours can be removed.
foreach (string stale in Directory.CreateDirectory(cache).GetDirectories("glmaspu*").Select(folder => folder.FullName))
    Directory.Delete(stale, recursive: true);
Directory.CreateDirectory(output);

bool allRan = true;
foreach (string notebook in notebooks)
{
    string name = Path.GetFileNameWithoutExtension(notebook),
        executed = Path.Combine(output, name + ".ipynb"),
        page = Path.Combine(output, name + ".html");
    if (executed == notebook)
        executed = Path.Combine(output, name + ".executed.ipynb");
    Console.Error.WriteLine($"Running {name}...");
    File.Delete(executed);
    File.Delete(page);
    string prepared = Path.Combine(output, name + ".prepared.ipynb");
    File.WriteAllText(prepared, InItsOwnFolder(notebook));
    (int exit, string log) = Dotnet(
        ["tool", "run", "dotnet-repl", "--run", prepared, "--exit-after-run", "--output-path", executed],
        settings
    );
    File.Delete(prepared);
    JsonNode[] cells = File.Exists(executed)
        ? [.. JsonNode.Parse(File.ReadAllText(executed))!["cells"]!.AsArray().OfType<JsonNode>().Skip(1)]
        : [];
    Repeat(cells, notebook);
    bool ran = cells.Length > 0 && Publish(cells, name, page) && exit == 0;
    ran &= ShowsWhatItSays(cells, notebook);
    if (ran && save)
        SaveOutputs(cells, notebook);
    allRan &= ran;
    Console.Error.WriteLine(
        File.Exists(page) ? $"Wrote {Path.GetRelativePath(Environment.CurrentDirectory, page)}" : log
    );
}
return allRan ? 0 : 1;

(int Exit, string Log) Dotnet(string[] arguments, Dictionary<string, string> environment)
{
    var start = new ProcessStartInfo("dotnet", arguments)
    {
        WorkingDirectory = root,
        RedirectStandardOutput = true,
        RedirectStandardError = true,
    };
    // A build server that outlived the command would keep its output open.
    (start.Environment["MSBUILDDISABLENODEREUSE"], start.Environment["UseSharedCompilation"]) = ("1", "false");
    foreach ((string key, string value) in environment)
        start.Environment[key] = value;
    using Process process = Process.Start(start)!;
    Task<string> errors = process.StandardError.ReadToEndAsync();
    string log = process.StandardOutput.ReadToEnd() + errors.Result;
    process.WaitForExit();
    return (process.ExitCode, log);
}

// Jupyter runs a notebook in its folder and dotnet-repl does not, so a first cell goes there.
static string InItsOwnFolder(string path)
{
    JsonNode notebook = JsonNode.Parse(File.ReadAllText(path))!;
    string folder = Path.GetDirectoryName(path)!.Replace("\"", "\"\"", StringComparison.Ordinal);
    foreach (
        JsonNode cell in notebook["cells"]!.AsArray().OfType<JsonNode>().Where(cell => cell["outputs"] is not null)
    )
        cell["outputs"] = new JsonArray();
    notebook["cells"]!
        .AsArray()
        .Insert(
            0,
            new JsonObject
            {
                ["cell_type"] = "code",
                ["metadata"] = new JsonObject(),
                ["outputs"] = new JsonArray(),
                ["source"] = new JsonArray($"System.IO.Directory.SetCurrentDirectory(@\"{folder}\");"),
            }
        );
    return notebook.ToJsonString();
}

// A summary can then stand at the top of a notebook, though it is computed at the end. The output itself is dropped.
static void Repeat(JsonNode[] executed, string path)
{
    (JsonNode? Marks, JsonNode Ran)[] cells =
    [
        .. JsonNode.Parse(File.ReadAllText(path))!["cells"]!.AsArray().Select(cell => cell!["metadata"]).Zip(executed),
    ];
    foreach ((JsonNode? marks, JsonNode target) in cells.Where(cell => cell.Marks?["repeats"] is not null))
    {
        JsonNode? source = Array.Find(cells, cell => Text(cell.Marks?["name"]) == Text(marks!["repeats"])).Ran;
        if (source is null || Outputs(source).LastOrDefault()?["data"]?["text/plain"] is not { } summary)
            continue;
        (target["source"], source["outputs"]) = (summary.DeepClone(), new JsonArray());
        Console.WriteLine(Text(summary));
    }
}

// Prints the text of each output, writes the page, and says whether every cell succeeded.
static bool Publish(JsonNode[] cells, string title, string page)
{
    MarkdownPipeline markdown = new MarkdownPipelineBuilder().UsePipeTables().Build();
    var body = new StringBuilder();
    bool succeeded = true,
        hasPlotly = false;
    foreach (JsonNode cell in cells)
    {
        string source = Text(cell["source"]);
        body.AppendLine(
            (string?)cell["cell_type"] == "markdown"
                ? Markdown.ToHtml(source, markdown)
                : $"<pre class=\"code\">{WebUtility.HtmlEncode(source)}</pre>"
        );
        foreach (JsonNode shown in Outputs(cell))
        {
            bool failed = (string?)shown["output_type"] == "error";
            string text = failed
                    ? $"Cell failed: {Text(shown["evalue"])}"
                    : Text(shown["data"]?["text/plain"] ?? shown["text"]),
                html = Text(shown["data"]?["text/html"]);
            succeeded &= !failed;
            if (text.Length > 0)
                (failed ? Console.Error : Console.Out).WriteLine(text + "\n");
            html = Regex.Replace(
                html,
                "<script data-glmaspu-library>.*?</script>",
                library =>
                {
                    (bool first, hasPlotly) = (!hasPlotly, true);
                    return first ? library.Value : "";
                },
                RegexOptions.Singleline
            );
            body.AppendLine(
                html.Length > 0 ? html
                : text.Length > 0 ? $"<pre class=\"{(failed ? "error" : "")}\">{WebUtility.HtmlEncode(text)}</pre>"
                : ""
            );
        }
    }
    File.WriteAllText(
        page,
        $$"""
        <!DOCTYPE html>
        <html lang="en"><head><meta charset="utf-8"><meta name="color-scheme" content="light dark"><title>{{WebUtility.HtmlEncode(
            title
        )}}</title>
        <style>body{font-family:system-ui,sans-serif;max-width:960px;margin:2em auto;padding:0 1em;line-height:1.4}pre{white-space:pre-wrap}
        .code{background:rgba(128,128,128,.12);padding:.6em;border-radius:4px}.error{color:#D55E00}</style></head>
        <body>{{body}}</body></html>
        """
    );
    return succeeded;
}

// A notebook can run without an error and still contradict its text.
static bool ShowsWhatItSays(JsonNode[] executed, string path)
{
    bool holds = true;
    foreach (
        (JsonNode? cell, JsonNode ran) in JsonNode.Parse(File.ReadAllText(path))!["cells"]!.AsArray().Zip(executed)
    )
    {
        string html = string.Join(
            ' ',
            Outputs(ran)
                .Select(output => Text(output["data"]?["text/html"] ?? output["data"]?["text/plain"] ?? output["text"]))
        );
        html = Regex.Replace(html, "<script data-glmaspu-library>.*?</script>", "", RegexOptions.Singleline);
        string shown = WebUtility.HtmlDecode(Regex.Replace(html, "(<[^>]*>)+", " "));
        bool isOnlyImage = html.Length > 0 && shown.Trim().Length == 0;
        foreach (string pattern in cell!["metadata"]?["shows"]?.AsArray().Select(Text) ?? [])
        {
            if (isOnlyImage || Regex.IsMatch(shown, pattern, RegexOptions.Singleline))
                continue;
            Console.Error.WriteLine(
                $"In {Path.GetFileName(path)}, this cell does not show /{pattern}/:\n{Text(cell["source"])}"
            );
            holds = false;
        }
    }
    return holds;
}

// GitHub shows image outputs and runs no scripts, so each chart becomes an output of its own.
static void SaveOutputs(JsonNode[] executed, string path)
{
    const string Image = "<img class=\"glmaspu-image\"[^>]*base64,([^\"]*)\">";
    static JsonNode Output(string type, string content) =>
        new JsonObject
        {
            ["output_type"] = "display_data",
            ["metadata"] = new JsonObject(),
            ["data"] = new JsonObject { [type] = content },
        };
    JsonNode notebook = JsonNode.Parse(File.ReadAllText(path))!;
    foreach ((JsonNode cell, JsonNode ran) in notebook["cells"]!.AsArray().OfType<JsonNode>().Zip(executed))
    {
        if (cell["metadata"]?["repeats"] is not null)
            cell["source"] = Text(ran["source"]);
        if ((string?)cell["cell_type"] != "code")
            continue;
        List<JsonNode> outputs = [];
        foreach (JsonNode shown in Outputs(ran))
        {
            string html = Text(shown["data"]?["text/html"]),
                rest = Regex.Replace(html, $"{Image}| title=\"Click to sort\" onclick=\"[^\"]*\"", ""),
                text = Text(shown["data"]?["text/plain"] ?? shown["text"]);
            if (html.Length > 0 ? rest.Length > 0 : text.Length > 0)
                outputs.Add(html.Length > 0 ? Output("text/html", rest) : Output("text/plain", text));
            outputs.AddRange(Regex.Matches(html, Image).Select(image => Output("image/png", image.Groups[1].Value)));
        }
        cell["outputs"] = new JsonArray([.. outputs]);
    }
    File.WriteAllText(
        path,
        notebook.ToJsonString(
            new()
            {
                WriteIndented = true,
                IndentSize = 1,
                NewLine = "\n",
                Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
            }
        ) + "\n"
    );
}

// Each update of a progress bar, and of the package installer, is saved as an output of its own.
static IEnumerable<JsonNode> Outputs(JsonNode cell) =>
    (cell["outputs"]?.AsArray().OfType<JsonNode>() ?? []).Where(shown =>
        !Regex.IsMatch(Text(shown["data"]?["text/plain"] ?? shown["text"]), @"^(\[[#-]+\]|Loading extension)")
        && !Regex.IsMatch(Text(shown["data"]?["text/html"]), "<strong>Install(ing|ed) Packages")
    );

static string Text(JsonNode? node) =>
    node is JsonArray lines ? string.Concat(lines.Select(Text)) : node?.ToString() ?? "";
