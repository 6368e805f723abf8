namespace Glmaspu.Simulation;

/// <summary>One test's outcomes at one setting. Thread-safe, and blind to the order in which they come.</summary>
internal sealed class Tally(string label, SimulationOptions options)
{
    private readonly Lock _lock = new();
    private readonly Dictionary<string, int> _componentRejections = [];
    private readonly HashSet<string> _reasons = [];
    private int _completed,
        _failed,
        _rejections,
        _firstCompleted = int.MaxValue,
        _firstFailed = int.MaxValue;

    public string Label => label;

    public TestResult? First { get; private set; }

    public string? FirstFailure { get; private set; }

    public bool NeverRuns => _completed == 0 && _reasons.Count == 1;

    public void Add(int index, TestResult result)
    {
        lock (_lock)
        {
            _completed++;
            _rejections += Rejects(result.PValue);
            foreach (
                TestComponent component in result.Components.Where(component =>
                    options.Components?.Contains(component.Name) == true
                )
            )
                _componentRejections[component.Name] =
                    _componentRejections.GetValueOrDefault(component.Name) + Rejects(component.PValue);
            if (index < _firstCompleted)
                (_firstCompleted, First) = (index, result);
        }
    }

    public void Fail(int index, string message)
    {
        lock (_lock)
        {
            _failed++;
            if (_reasons.Count < 2)
                _reasons.Add(message);
            if (index < _firstFailed)
                (_firstFailed, FirstFailure) = (index, message);
        }
    }

    public IEnumerable<SimulationRow> Rows(int subjects, double effect) =>
        _componentRejections
            .Select(component => new SimulationRow(
                $"{label}:{component.Key}",
                subjects,
                effect,
                _completed,
                _failed,
                component.Value
            ))
            .Prepend(new(label, subjects, effect, _completed, _failed, _rejections));

    /// <summary>A counted p-value that equals α can come back from its logarithm a hair above it.</summary>
    private int Rejects(double pValue) => pValue <= options.Alpha * (1 + 1e-12) ? 1 : 0;
}
