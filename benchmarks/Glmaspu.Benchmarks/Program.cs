// The ratios behind docs/performance.md, all from one run. From the repository's root, on an idle machine:
//   dotnet run -c Release --project benchmarks/Glmaspu.Benchmarks -- [SUITE ...]
using System.Diagnostics;
using Glmaspu;
using Glmaspu.Benchmarks;
using Glmaspu.Numerics;

Suite[] suites = Registered.Instances<Suite>();
if (args is [Suite.AloneFlag, string owner, string work])
{
    long start = Stopwatch.GetTimestamp();
    suites.Single(suite => suite.Name == owner).RunAlone(work);
    Console.WriteLine($"{Stopwatch.GetElapsedTime(start).TotalSeconds} {Process.GetCurrentProcess().PeakWorkingSet64}");
    return 0;
}
if (args.Any(name => suites.All(suite => suite.Name != name)))
{
    Console.Error.WriteLine($"The suites are {string.Join(", ", suites.Select(suite => suite.Name))}; none means all.");
    return 2;
}
Console.WriteLine($"{Environment.ProcessorCount} threads, {Simd.Best}, .NET {Environment.Version}\n");
Console.WriteLine("| work | ours | against | theirs | ratio | target |\n|---|---|---|---|---|---|");
foreach (Suite suite in suites.Where(suite => args.Length == 0 || args.Contains(suite.Name)))
    suite.Run();
return 0;
