using System.Diagnostics;

namespace Glmaspu.Commands;

/// <summary>Turns progress into a bar with the time left, shown no more often than an interval, so that a quick command shows none.</summary>
internal sealed class ProgressLine(TimeSpan interval, Action<string> show) : IProgress<WorkProgress>
{
    private const int BarWidth = 20;

    private readonly Lock _lock = new();
    private long _shown = Stopwatch.GetTimestamp(),
        _stageStarted,
        _doneAtStart;
    private string? _stage;

    public void Report(WorkProgress value)
    {
        lock (_lock)
        {
            if (value.Stage != _stage || value.Done < _doneAtStart)
                (_stage, _stageStarted, _doneAtStart) = (value.Stage, Stopwatch.GetTimestamp(), value.Done);
            if (Stopwatch.GetElapsedTime(_shown) < interval)
                return;
            _shown = Stopwatch.GetTimestamp();
            int filled = (int)Math.Min(BarWidth, BarWidth * value.Done / Math.Max(1, value.Total));
            double seconds =
                Stopwatch.GetElapsedTime(_stageStarted).TotalSeconds
                * (value.Total - value.Done)
                / (value.Done - _doneAtStart);
            string left =
                !double.IsFinite(seconds) ? ""
                : seconds < 100 ? $", {seconds:0} s left"
                : seconds < 6000 ? $", {seconds / 60:0} min left"
                : $", {seconds / 3600:0} h left";
            show($"[{new string('#', filled).PadRight(BarWidth, '-')}] {value}{left}");
        }
    }
}
