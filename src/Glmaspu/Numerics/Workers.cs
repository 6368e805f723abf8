using System.Runtime.CompilerServices;
using System.Runtime.ExceptionServices;

namespace Glmaspu.Numerics;

/// <summary>The threads that a computation may use, the token that stops it, and who hears of its progress.</summary>
/// <remarks>
/// Loops may nest. They share one count of idle threads, so a thread that runs out of sets joins the far tail of another's.
/// </remarks>
internal readonly record struct Workers(
    int Threads,
    CancellationToken Cancellation,
    IProgress<WorkProgress>? Progress = null
)
{
    private readonly StrongBox<int> _idle = new(Threads - 1);

    /// <summary>The same token on one silent thread, for work that gains nothing from more.</summary>
    public Workers Alone => new(1, Cancellation);

    /// <summary>The same threads, for work inside a loop that reports its own progress.</summary>
    public Workers Silent => this with { Progress = null };

    public void Report(string stage, long done, long total) => Progress?.Report(new(stage, done, total));

    public void For(int count, Action<int> body) => For(count, () => 0, (index, _) => body(index));

    /// <summary>Runs every index once, handing them out in order. Each thread makes one scratch value.</summary>
    public void For<TScratch>(int count, Func<TScratch> newScratch, Action<int, TScratch> body)
    {
        int next = -1;
        ExceptionDispatchInfo? failure = null;
        Workers workers = this;
        List<Task> helpers = [];

        void Work(bool recruits)
        {
            try
            {
                TScratch scratch = newScratch();
                for (
                    int index;
                    Volatile.Read(ref failure) is null && (index = Interlocked.Increment(ref next)) < count;

                )
                {
                    workers.Cancellation.ThrowIfCancellationRequested();
                    while (recruits && helpers.Count < count - index - 1 && workers.TryTakeThread())
                        helpers.Add(Task.Run(Help));
                    body(index, scratch);
                }
            }
            catch (Exception exception)
            {
                Interlocked.CompareExchange(ref failure, ExceptionDispatchInfo.Capture(exception), null);
            }
        }

        void Help()
        {
            Work(recruits: false);
            Interlocked.Increment(ref workers._idle.Value);
        }

        Work(recruits: true);
        if (helpers.Count > 0)
        {
            // While this thread waits, the helpers' own loops may start another in its place.
            Interlocked.Increment(ref _idle.Value);
            Task.WaitAll(helpers);
            Interlocked.Decrement(ref _idle.Value);
        }
        failure?.Throw();
    }

    private bool TryTakeThread()
    {
        int idle = Volatile.Read(ref _idle.Value);
        return idle > 0 && Interlocked.CompareExchange(ref _idle.Value, idle - 1, idle) == idle;
    }
}
