using System.Diagnostics;
using System.Runtime.InteropServices;
using System.Text;
using System.Text.Json.Nodes;

namespace Glmaspu.Commands;

/// <summary>.NET Interactive's own installer makes a kernel that listens on every network interface, and refuses the flag that stops it.</summary>
internal sealed class InstallKernelVerb : Verb
{
    private const string Package = "Microsoft.dotnet-interactive";
    private const string Version = "1.0.712001";

    /// <summary>The name by which C# notebooks ask for their kernel.</summary>
    private const string KernelName = ".net-csharp";

    private const string LocalOnly = "--http-local-only";

    private static readonly CommandOption<bool> Force = CommandOption.Flag(
        "--force",
        "Replace a C# kernel that was installed in another way."
    );

    public override string Name => "install-kernel";

    public override string Description => "Install Jupyter's C# kernel, listening on this machine only.";

    public override int Step => 20;

    public override bool NeedsTerminal => true;

    public override bool TakesFigure => false;

    public override string Example(bool notebook) => Name;

    public override IEnumerable<CommandOption> Options(bool notebook) => [Force];

    public override object Run(Invocation invocation)
    {
        string folder = Path.GetFullPath(Path.Combine(JupyterFolder(), "kernels", KernelName));
        string spec = Path.Combine(folder, "kernel.json");
        string tools = Path.Combine(folder, $"glmaspu-{Version}");
        if (
            File.Exists(spec)
            && !invocation.Get(Force)
            && !File.ReadAllText(spec).Contains("glmaspu-", StringComparison.Ordinal)
        )
            throw new GlmaspuException($"'{folder}' already holds a C# kernel. Use --force to replace it.");

        string dotnetRoot = Path.GetFullPath(Path.Combine(RuntimeEnvironment.GetRuntimeDirectory(), "../../.."));
        string program = Path.Combine(tools, Executable("dotnet-interactive"));
        if (!File.Exists(program))
        {
            invocation.Host.Note($"Installing {Package} {Version}...");
            InstallTool(Path.Combine(dotnetRoot, Executable("dotnet")), tools);
        }
        var kernel = new JsonObject
        {
            ["argv"] = new JsonArray(program, "jupyter", "--default-kernel", "csharp", LocalOnly, "{connection_file}"),
            ["display_name"] = ".NET (C#)",
            ["language"] = "C#",
            // Jupyter may be started from a launcher or an environment that knows nothing of .NET.
            ["env"] = new JsonObject
            {
                ["DOTNET_ROOT"] = dotnetRoot,
                ["PATH"] = $"${{PATH}}{Path.PathSeparator}{dotnetRoot}",
            },
        };
        Scans.WholeFile.Write(spec, Encoding.UTF8.GetBytes(kernel.ToJsonString(new() { WriteIndented = true }) + "\n"));
        return $"Installed the kernel '.NET (C#)' in {folder}. Start Jupyter, and choose it for a new notebook.";
    }

    private static string Executable(string name) => OperatingSystem.IsWindows() ? name + ".exe" : name;

    /// <summary>Where Jupyter looks for a user's own kernels.</summary>
    private static string JupyterFolder()
    {
        static string? Setting(string name) =>
            Environment.GetEnvironmentVariable(name) is { Length: > 0 } value ? value : null;

        string home = Environment.GetFolderPath(Environment.SpecialFolder.UserProfile);
        if (Setting("JUPYTER_DATA_DIR") is string chosen)
            return chosen;
        if (OperatingSystem.IsMacOS())
            return Path.Combine(home, "Library", "Jupyter");
        if (OperatingSystem.IsWindows())
            return Path.Combine(Environment.GetFolderPath(Environment.SpecialFolder.ApplicationData), "jupyter");
        return Path.Combine(Setting("XDG_DATA_HOME") ?? Path.Combine(home, ".local", "share"), "jupyter");
    }

    private static void InstallTool(string dotnet, string folder)
    {
        string[] arguments = ["tool", "install", Package, "--version", Version, "--tool-path", folder];
        using Process process = Process.Start(
            new ProcessStartInfo(dotnet, arguments) { RedirectStandardOutput = true, RedirectStandardError = true }
        )!;
        Task<string> errors = process.StandardError.ReadToEndAsync();
        string log = process.StandardOutput.ReadToEnd() + errors.Result;
        process.WaitForExit();
        if (process.ExitCode != 0)
            throw new IOException(
                $"The kernel could not be installed. It needs the .NET SDK and a NuGet source.\n{log.Trim()}"
            );
    }
}
