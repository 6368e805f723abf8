namespace Glmaspu.Tests.Support;

/// <summary>Unlike Progress, calls back at once and on the reporting thread.</summary>
internal sealed class ProgressCallback(Action<WorkProgress> heard) : IProgress<WorkProgress>
{
    public void Report(WorkProgress value) => heard(value);
}
