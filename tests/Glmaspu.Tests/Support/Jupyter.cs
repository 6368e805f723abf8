using System.Text.Json;
using System.Text.Json.Nodes;

namespace Glmaspu.Tests.Support;

internal static class Jupyter
{
    /// <summary>Runs cells through nbconvert in the real kernel, with the packages that notebooks/run.cs has packed. Gives each cell's HTML output.</summary>
    public static string[] Execute(ScratchFolder folder, params string[] cells)
    {
        Directory.CreateDirectory(folder.PathOf("kernels/glmaspu-test"));
        File.Copy(Repository.PathOf(".config/dotnet-tools.json"), folder.PathOf("dotnet-tools.json"));
        folder.Write(
            "kernels/glmaspu-test/kernel.json",
            JsonSerializer.Serialize(
                new
                {
                    argv = "dotnet tool run dotnet-interactive -- jupyter --default-kernel csharp --http-local-only {connection_file}".Split(
                        ' '
                    ),
                    display_name = "test",
                    language = "C#",
                    env = new
                    {
                        NUGET_PACKAGES = Repository.PathOf("artifacts/nuget"),
                        RestoreAdditionalProjectSources = Repository.PathOf("notebooks/packages"),
                    },
                }
            )
        );
        string path = folder.Write(
            "test.ipynb",
            JsonSerializer.Serialize(
                new
                {
                    cells = cells.Select(source => new
                    {
                        cell_type = "code",
                        execution_count = (int?)null,
                        metadata = new { },
                        outputs = Array.Empty<int>(),
                        source,
                    }),
                    metadata = new { kernelspec = new { name = "glmaspu-test", display_name = "test" } },
                    nbformat = 4,
                    nbformat_minor = 4,
                }
            )
        );
        CommandResult run = Shell.Spawn(
            "env",
            $"JUPYTER_PATH={folder.Root}",
            "jupyter-nbconvert",
            "--to",
            "notebook",
            "--execute",
            "--inplace",
            "--ExecutePreprocessor.startup_timeout=300",
            path
        );
        Assert.True(run.Exit == 0, run.Error);
        return
        [
            .. JsonNode
                .Parse(File.ReadAllText(path))["cells"]
                .AsArray()
                .Select(cell =>
                    string.Concat(
                        cell["outputs"]
                            .AsArray()
                            .Select(output => output["data"]?["text/html"])
                            .SelectMany(html =>
                                html is JsonArray lines ? lines.Select(line => line.ToString()) : [html?.ToString()]
                            )
                    )
                ),
        ];
    }
}
