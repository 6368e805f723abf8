using System.Diagnostics;
using System.Text.Json;
using Glmaspu.Cli;

namespace Glmaspu.Tests.Support;

internal sealed record CommandResult(int Exit, string Output, string Error)
{
    public JsonElement Json =>
        Exit == 0 ? JsonDocument.Parse(Output).RootElement : throw new InvalidOperationException(Error);
}

internal static class Shell
{
    public static string CliAssembly { get; } = typeof(Terminal).Assembly.Location;

    /// <summary>Runs the CLI in this process.</summary>
    public static CommandResult Glmaspu(params string[] words)
    {
        using StringWriter output = new(),
            error = new();
        return new(
            new Terminal(output, error, canRedraw: false, default).Run(words),
            output.ToString(),
            error.ToString()
        );
    }

    public static Process Start(string program, params string[] arguments) =>
        Process.Start(
            new ProcessStartInfo(program, arguments)
            {
                WorkingDirectory = Repository.Root,
                RedirectStandardOutput = true,
                RedirectStandardError = true,
            }
        );

    /// <summary>Runs a program from the root of the checkout.</summary>
    public static CommandResult Spawn(string program, params string[] arguments)
    {
        using Process process = Start(program, arguments);
        Task<string> error = process.StandardError.ReadToEndAsync();
        string output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        return new(process.ExitCode, output, error.Result);
    }
}
