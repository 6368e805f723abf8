using Glmaspu.Data;
using Glmaspu.Models;
using Glmaspu.Numerics;
using Glmaspu.SetTests;

namespace Glmaspu.Scans;

/// <summary>Turns a set into its row. Thread-safe.</summary>
internal sealed class SetTester
{
    private const long KeptDrawBytes = 768 << 20;

    private readonly Genotypes? _genotypes;
    private readonly ScanOptions _options;
    private readonly TestContext _context;
    private readonly string[] _components;

    public SetTester(NullModel model, Genotypes? genotypes, ScanOptions options)
    {
        (_genotypes, _options, Tests) = (
            genotypes,
            options,
            TestRegistry.Choose(options.Test, model, options.TestOptions)
        );
        _context = new(
            model.On(genotypes?.Cover(model.Subjects) ?? model.Subjects),
            options.TestOptions,
            KeptDrawBytes
        );
        _components = [.. Tests[0].ComponentNames(options.TestOptions).Select(name => $"p_{name}")];
        Columns = new([
            .. ScanColumns.Leading,
            .. _components,
            .. Tests.Skip(1).SelectMany(test => ScanColumns.OfOtherTest(test.Name)),
            .. ScanColumns.Trailing,
        ]);

        // What is said of an empty set, such as how many samples matched, is said of every set, and so belongs to the scan.
        IColumnSource? nothing = genotypes?.Variants().Open(Model.Subjects);
        (Notes, Warnings) = (
            [ModelSummary.Describe(Model), .. nothing?.Notes.Take(1) ?? []],
            [.. Model.Warnings, .. nothing?.Warnings ?? []]
        );
    }

    public NullModel Model => _context.Model;

    public IReadOnlyList<SetTest> Tests { get; }

    public ScanColumns Columns { get; }

    public IReadOnlyList<string> Notes { get; }

    public IReadOnlyList<string> Warnings { get; }

    public ScanRow[] Test(NamedSet set, Workers workers)
    {
        var cells = new Dictionary<string, string?>
        {
            [ScanColumns.Set] = set.Name,
            [ScanColumns.Chromosome] = set.Chromosome,
            [ScanColumns.Start] = ScanRow.Format(set.Start),
            [ScanColumns.End] = ScanRow.Format(set.End),
            [ScanColumns.Variables] = "0",
            [ScanColumns.N] = ScanRow.Format(Model.N),
        };
        cells[ScanColumns.Status] = Attempt(() =>
        {
            IColumnSource source = (_genotypes?.Select(set) ?? new MemberColumns(set)).Open(Model.Subjects);
            cells[ScanColumns.Variables] = ScanRow.Format(source.Names.Count);
            return source.Names.Count > 0 && OutsideLimits(set, source.Names.Count) is string limit
                ? limit
                : Fill(cells, source, workers);
        });
        return [new(Columns, cells)];
    }

    /// <summary>Whatever goes wrong with one set becomes its status. Trouble with the machine ends the run, which can be resumed.</summary>
    private static string Attempt(Func<string> test)
    {
        try
        {
            return test();
        }
        catch (EmptySetException empty)
        {
            return empty.Status;
        }
        catch (Exception failure)
            when (failure is not (OperationCanceledException or IOException or OutOfMemoryException)
                && failure.InnerException is not IOException
            )
        {
            return ScanRow.Failed + failure.Message;
        }
    }

    private string? OutsideLimits(NamedSet set, int variables) =>
        set.Members.Count < _options.MinGenes ? $"fewer than {_options.MinGenes} genes"
        : set.Members.Count > _options.MaxGenes ? $"more than {_options.MaxGenes} genes"
        : variables < _options.MinVariables ? $"fewer than {_options.MinVariables} variables"
        : variables > _options.MaxVariables ? $"more than {_options.MaxVariables} variables"
        : null;

    private string Fill(Dictionary<string, string?> cells, IColumnSource source, Workers workers)
    {
        TestResult result = _context.Run(Tests[0], source, workers);
        List<string> warnings = [.. result.Warnings];
        (cells[ScanColumns.Variables], cells[ScanColumns.N]) = (
            ScanRow.Format(result.Variables),
            ScanRow.Format(result.N)
        );
        (cells[ScanColumns.P], cells[ScanColumns.Log10P]) = (
            ScanRow.Format(result.PValue),
            ScanRow.Format(result.Log10P)
        );
        (cells[ScanColumns.Method], cells[ScanColumns.RelativeError]) = (
            OptionNames.Of(result.Method),
            ScanRow.Format(result.RelativeError is double error ? Math.Round(error, 4) : null)
        );
        (cells[ScanColumns.IsBound], cells[ScanColumns.Best], cells[ScanColumns.TopVariable]) = (
            result.IsBound ? "TRUE" : "FALSE",
            result.Best.Name,
            result.Top.Name
        );
        foreach ((string column, TestComponent component) in _components.Zip(result.Components))
            cells[column] = ScanRow.Format(component.PValue);
        foreach (SetTest other in Tests.Skip(1))
        {
            string status = Attempt(() =>
            {
                TestResult beside = _context.Run(other, source, workers);
                string[] columns = ScanColumns.OfOtherTest(other.Name);
                (cells[columns[0]], cells[columns[1]]) = (ScanRow.Format(beside.PValue), ScanRow.Format(beside.Log10P));
                warnings.AddRange(beside.Warnings);
                return ScanRow.Ok;
            });
            if (status != ScanRow.Ok)
                warnings.Add($"{other.Name}: {status}");
        }
        cells[ScanColumns.Warnings] = string.Join(' ', warnings.Except(Warnings)) is { Length: > 0 } text ? text : null;
        return ScanRow.Ok;
    }
}
