// Long simulations behind docs/validation.md. Run from the repository's root:
//   dotnet run -c Release --project benchmarks/Glmaspu.Validation -- [STUDY ...] [--scale 0.1] [--threads T] [--only TEXT]
using Glmaspu;
using Glmaspu.Validation;

Study[] studies = Registered.Instances<Study>();
string? Option(string name) =>
    Array.IndexOf(args, name) is int at and >= 0 && at + 1 < args.Length ? args[at + 1] : null;
string[] names = [.. args.TakeWhile(word => !word.StartsWith('-'))];
if (names.Any(name => studies.All(study => study.Name != name)) || args.Contains("--help"))
{
    Console.Error.WriteLine(
        $"The studies are {string.Join(", ", studies.Select(study => study.Name))}; none means all. Options: --scale SHARE, --threads T, --only TEXT."
    );
    return 2;
}
var settings = new StudySettings(
    double.Parse(Option("--scale") ?? "1"),
    new(int.Parse(Option("--threads") ?? $"{Environment.ProcessorCount}"), default),
    Option("--only") ?? ""
);
foreach (Study study in studies.Where(study => names.Length == 0 || names.Contains(study.Name)))
{
    Console.WriteLine($"\n## {study.Name}\n");
    study.Run(settings);
}
return 0;
