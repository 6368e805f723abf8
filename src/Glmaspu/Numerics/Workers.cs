using System.Runtime.ExceptionServices;

namespace Glmaspu.Numerics;

/// <summary>The threads that a computation may use, the token that stops it, and who hears of its progress.</summary>
internal readonly record struct Workers(
    int Threads,
    CancellationToken Cancellation,
    IProgress<WorkProgress>? Progress = null
)
{
    /// <summary>The same token on one silent thread, for work that is already inside a parallel loop.</summary>
    public Workers Alone => new(1, Cancellation);

    public void Report(string stage, long done, long total) => Progress?.Report(new(stage, done, total));

    public void For(int count, Action<int> body) => For(count, () => 0, (index, _) => body(index));

    /// <summary>Runs every index once, handing them out in order. Each thread makes one scratch value.</summary>
    public void For<TScratch>(int count, Func<TScratch> newScratch, Action<int, TScratch> body)
    {
        int next = -1;
        ExceptionDispatchInfo? failure = null;
        CancellationToken cancellation = Cancellation;
        void Work()
        {
            try
            {
                TScratch scratch = newScratch();
                for (
                    int index;
                    Volatile.Read(ref failure) is null && (index = Interlocked.Increment(ref next)) < count;

                )
                {
                    cancellation.ThrowIfCancellationRequested();
                    body(index, scratch);
                }
            }
            catch (Exception exception)
            {
                Interlocked.CompareExchange(ref failure, ExceptionDispatchInfo.Capture(exception), null);
            }
        }

        Task[] others = [.. Enumerable.Range(0, Math.Max(0, Math.Min(Threads, count) - 1)).Select(_ => Task.Run(Work))];
        Work();
        Task.WaitAll(others);
        failure?.Throw();
    }
}
