using System.ComponentModel;
using System.Diagnostics;

namespace Glmaspu.Benchmarks;

/// <summary>A command's time from start to exit, and its peak memory.</summary>
internal sealed record WholeProcess(double Seconds, double Megabytes)
{
    /// <summary>A scan of a cohort by the command-line tool, which is built beside the benchmarks.</summary>
    /// <param name="cohort">The cohort.</param>
    /// <param name="fileset">Which of its genotypes.</param>
    /// <param name="trait">The outcome; empty if the options name several.</param>
    /// <param name="threads">The threads.</param>
    /// <param name="options">Any others. Without <c>--genes</c> or <c>--annotations</c> among them, the fileset's genes are the sets.</param>
    public static WholeProcess Scan(
        Cohort cohort,
        string fileset,
        string trait,
        int threads = 1,
        params string[] options
    )
    {
        string[] genes =
            options.Contains("--genes") || options.Contains("--annotations")
                ? []
                : ["--genes", cohort.Prefix(fileset) + ".loc"];
        string[] model = ["--data", cohort.Traits, "--formula", $"{trait} ~ {string.Join(" + ", Cohort.Covariates)}"];
        string[] run = ["--threads", $"{threads}", "--out", Path.Combine(cohort.Folder, "scan.tsv"), "--force"];
        return Tool(["scan", .. model, "--genotypes", cohort.Prefix(fileset) + ".bed", .. genes, .. run, .. options]);
    }

    public static WholeProcess Tool(string[] arguments)
    {
        string tool = Path.Combine(AppContext.BaseDirectory, "Glmaspu.Cli");
        return Run(tool, arguments) ?? throw new InvalidOperationException($"{tool} is not built.");
    }

    /// <summary>Step 2 of REGENIE with SKAT-O and ACAT-V, on one thread; null if it is not on the PATH.</summary>
    /// <param name="cohort">The cohort.</param>
    /// <param name="fileset">Which of its genotypes.</param>
    /// <param name="traits">The outcomes, separated by commas.</param>
    /// <param name="isBinary">Whether they are.</param>
    /// <param name="masks">The options that choose masks; empty for one mask of every variant.</param>
    public static WholeProcess? Regenie(
        Cohort cohort,
        string fileset,
        string traits,
        bool isBinary,
        params string[] masks
    )
    {
        string prefix = cohort.Prefix(fileset);
        string[] frequencies =
            fileset == Cohort.Exome ? ["--aaf-bins", "0.05"] : ["--aaf-bins", "0.49", "--skat-params", "1,1"];
        return Run(
            "regenie",
            [
                .. "--step 2 --ignore-pred --vc-tests skato,acatv --bsize 400 --threads 1".Split(' '),
                .. isBinary ? ["--bt", "--spa"] : new[] { "--qt" },
                .. new[] { "--bed", prefix, "--anno-file", prefix + ".anno", "--set-list", prefix + ".setlist" },
                .. masks.Length > 0 ? masks : ["--mask-def", prefix + ".masks", .. frequencies],
                .. new[] { "--phenoFile", cohort.Traits, "--phenoColList", traits },
                .. new[] { "--covarFile", cohort.Traits, "--covarColList", string.Join(',', Cohort.Covariates) },
                .. new[] { "--out", Path.Combine(cohort.Folder, "regenie") },
            ]
        );
    }

    private static WholeProcess? Run(string program, string[] arguments)
    {
        var start = new ProcessStartInfo(program, arguments)
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        Peer.Configure(start, oneThread: true);
        try
        {
            var clock = Stopwatch.StartNew();
            using Process process = Process.Start(start)!;
            Task<string> output = process.StandardOutput.ReadToEndAsync();
            Task<string> errors = process.StandardError.ReadToEndAsync();
            long peak = 0;
            while (!process.WaitForExit(50))
                peak = Math.Max(peak, PeakOf(process));
            return process.ExitCode == 0
                ? new(clock.Elapsed.TotalSeconds, peak / 1e6)
                : throw new InvalidOperationException(
                    $"{program} {string.Join(' ', arguments)} failed.\n{output.Result}{errors.Result}"
                );
        }
        catch (Win32Exception)
        {
            return null;
        }
    }

    private static long PeakOf(Process process)
    {
        try
        {
            process.Refresh();
            return process.PeakWorkingSet64;
        }
        catch (InvalidOperationException)
        {
            // It has just exited.
            return 0;
        }
    }
}
