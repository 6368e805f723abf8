using System.ComponentModel;
using System.Diagnostics;

namespace Glmaspu.Benchmarks;

/// <summary>Times other programs with the scripts in peers/. A script prints its seconds last, or exits with 3 if its library is not installed.</summary>
internal static class Peer
{
    private const int NotInstalled = 3;
    private const string Rscript = "Rscript";

    public static double? R(string script, params string[] arguments) => Seconds(Rscript, script, arguments);

    /// <summary>Tries the system's Python first, since that is the one that a distribution's NumPy belongs to.</summary>
    public static double? Python(string script, params string[] arguments) =>
        Seconds("/usr/bin/python3", script, arguments) ?? Seconds("python3", script, arguments);

    /// <summary>A data file that is not in the repository, from the folder that GLMASPU_BENCHMARK_DATA names; null if it is not there.</summary>
    public static string? DataFile(string name) =>
        Environment.GetEnvironmentVariable("GLMASPU_BENCHMARK_DATA") is string folder
        && File.Exists(Path.Combine(folder, name))
            ? Path.Combine(folder, name)
            : null;

    /// <summary>The last line that a program prints; null if it is not installed.</summary>
    public static string? Output(string program, string[] arguments)
    {
        var start = new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true };
        Configure(start, oneThread: program == Rscript);
        try
        {
            using Process process = Process.Start(start)!;
            string output = process.StandardOutput.ReadToEnd();
            process.WaitForExit();
            return process.ExitCode switch
            {
                0 => output.TrimEnd().Split('\n')[^1],
                NotInstalled => null,
                _ => throw new InvalidOperationException($"{program} {string.Join(' ', arguments)} failed."),
            };
        }
        catch (Win32Exception)
        {
            return null;
        }
    }

    /// <summary>Gives a peer OpenBLAS's best kernel, and holds its BLAS to one thread where we have one.</summary>
    public static void Configure(ProcessStartInfo start, bool oneThread)
    {
        start.Environment.Remove("OPENBLAS_L2_SIZE");
        start.Environment.Remove("OPENBLAS_CORETYPE");
        // Old versions do not recognise new processors, so the kernel is named.
        if (System.Runtime.Intrinsics.X86.Avx512F.IsSupported)
            start.Environment["OPENBLAS_CORETYPE"] = "SkylakeX";
        if (oneThread)
            start.Environment["OPENBLAS_NUM_THREADS"] = start.Environment["OMP_NUM_THREADS"] = "1";
    }

    private static double? Seconds(string program, string script, string[] arguments) =>
        Output(program, [Path.Combine(AppContext.BaseDirectory, "peers", script), .. arguments]) is string last
            ? double.Parse(last)
            : null;
}
