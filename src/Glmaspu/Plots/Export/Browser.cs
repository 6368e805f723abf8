using System.Diagnostics;

namespace Glmaspu.Plots;

/// <summary>An installed Chrome, Chromium or Edge, run without a window on a page of ours.</summary>
internal static class Browser
{
    public const string Variable = "GLMASPU_BROWSER";

    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(2);
    private static readonly string[] Programs =
    [
        "chromium",
        "chromium-browser",
        "google-chrome",
        "google-chrome-stable",
        "microsoft-edge",
        "chrome.exe",
        "msedge.exe",
    ];
    private static readonly string[] OnMac = ["Google Chrome", "Chromium", "Microsoft Edge"];
    private static readonly string[] OnWindows =
    [
        @"Google\Chrome\Application\chrome.exe",
        @"Chromium\Application\chrome.exe",
        @"Microsoft\Edge\Application\msedge.exe",
    ];
    private static readonly Environment.SpecialFolder[] WindowsRoots =
    [
        Environment.SpecialFolder.ProgramFiles,
        Environment.SpecialFolder.ProgramFilesX86,
        Environment.SpecialFolder.LocalApplicationData,
    ];

    /// <summary>The page's HTML after its scripts have run.</summary>
    public static string Evaluate(string page) => InScratchFolder(folder => Run(folder, page, "--dump-dom"));

    public static byte[] PrintToPdf(string page) =>
        InScratchFolder(folder =>
        {
            string pdf = Path.Combine(folder, "page.pdf");
            Run(folder, page, $"--print-to-pdf={pdf}", "--no-pdf-header-footer");
            return File.Exists(pdf) ? File.ReadAllBytes(pdf) : throw Failed("it wrote no PDF");
        });

    public static GlmaspuException Failed(string cause) =>
        new(
            $"The browser could not draw the chart: {cause}. Set {Variable} to a working Chrome, Chromium or Edge, or save the chart as .html."
        );

    public static string Find()
    {
        if (Environment.GetEnvironmentVariable(Variable) is { Length: > 0 } chosen)
            return File.Exists(chosen)
                ? chosen
                : throw new GlmaspuException(
                    $"{Variable} is '{chosen}', and there is no such file. Give the path of Chrome, Chromium or Edge."
                );
        return Programs
            .SelectMany(name =>
                (Environment.GetEnvironmentVariable("PATH") ?? "")
                    .Split(Path.PathSeparator)
                    .Where(Path.IsPathRooted)
                    .Select(folder => Path.Combine(folder, name))
            )
            .Concat(OnMac.Select(name => $"/Applications/{name}.app/Contents/MacOS/{name}"))
            .Concat(
                OperatingSystem.IsWindows()
                    ? OnWindows.SelectMany(name =>
                        WindowsRoots.Select(root => Path.Combine(Environment.GetFolderPath(root), name))
                    )
                    : []
            )
            .FirstOrDefault(File.Exists)
            ?? throw new GlmaspuException(
                $"Saving SVG, PNG or PDF needs Chrome, Chromium or Edge, and none was found. Install one, set {Variable} to its path, or save the chart as .html."
            );
    }

    private static T InScratchFolder<T>(Func<string, T> work)
    {
        DirectoryInfo folder = Directory.CreateTempSubdirectory("glmaspu-");
        try
        {
            return work(folder.FullName);
        }
        finally
        {
            try
            {
                folder.Delete(recursive: true);
            }
            catch (Exception busy) when (busy is IOException or UnauthorizedAccessException)
            {
                // A browser's helper can outlive it by a moment, and the chart must not be lost over that.
            }
        }
    }

    private static string Run(string folder, string page, params string[] task)
    {
        string path = Path.Combine(folder, "page.html");
        File.WriteAllText(path, page);
        // Chromium refuses to start as root with its sandbox on. No name resolves, so nothing leaves the machine.
        string[] arguments =
        [
            "--headless",
            "--disable-gpu",
            "--no-first-run",
            "--disable-background-networking",
            "--host-resolver-rules=MAP * ~NOTFOUND",
            "--virtual-time-budget=60000",
            $"--user-data-dir={Path.Combine(folder, "profile")}",
            .. Environment.IsPrivilegedProcess && OperatingSystem.IsLinux() ? ["--no-sandbox"] : Array.Empty<string>(),
            .. task,
            new Uri(path).AbsoluteUri,
        ];
        using Process process = Process.Start(
            new ProcessStartInfo(Find(), arguments)
            {
                RedirectStandardOutput = true,
                RedirectStandardError = true,
                StandardOutputEncoding = System.Text.Encoding.UTF8,
            }
        )!;
        (Task<string> output, Task<string> errors) = (
            process.StandardOutput.ReadToEndAsync(),
            process.StandardError.ReadToEndAsync()
        );
        if (!process.WaitForExit(Patience))
        {
            process.Kill(entireProcessTree: true);
            throw Failed("it did not finish in two minutes");
        }
        return process.ExitCode == 0
            ? output.Result
            : throw Failed($"it exited with {process.ExitCode} ({errors.Result.Trim().Split('\n')[^1]})");
    }
}
