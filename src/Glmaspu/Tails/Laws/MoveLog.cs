using System.Runtime.CompilerServices;

namespace Glmaspu.Tails;

/// <summary>What a move changed: enough to update the scores and to take it back.</summary>
internal sealed class MoveLog(int capacity)
{
    public int Count { get; set; }

    public int[] Subjects { get; } = new int[capacity];

    public int[] OldChoices { get; } = new int[capacity];

    /// <summary>The change in e.</summary>
    public float[] Changes { get; } = new float[capacity];

    /// <summary>The change in e².</summary>
    public float[] SquareChanges { get; } = new float[capacity];

    /// <summary>Notes an old choice alone, so that it can be taken back.</summary>
    public void Note(int unit, int oldChoice) => (Subjects[Count], OldChoices[Count++]) = (unit, oldChoice);

    /// <summary>Takes the first <see cref="Changes"/> as every subject's change from 0.</summary>
    public void StartFromZero(int subjects)
    {
        Count = subjects;
        for (int i = 0; i < subjects; i++)
            (Subjects[i], SquareChanges[i]) = (i, Changes[i] * Changes[i]);
    }

    /// <summary>Keeps the entry only if e changed, and without a branch, which would be mispredicted half of the time.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int subject, int oldChoice, float before, float after, bool changed)
    {
        int at = Count;
        (Subjects[at], OldChoices[at], Changes[at], SquareChanges[at]) = (
            subject,
            oldChoice,
            after - before,
            (after - before) * (after + before)
        );
        Count = at + (changed ? 1 : 0);
    }
}
