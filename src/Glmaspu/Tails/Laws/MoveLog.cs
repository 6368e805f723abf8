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

    /// <summary>Undoes and forgets what the entries from <paramref name="first"/> on did to some subjects.</summary>
    public void TakeBack(int first, HashSet<int> subjects, Span<int> choices)
    {
        for (int k = Count - 1; k >= first; k--)
        {
            if (subjects.Contains(Subjects[k]))
                choices[Subjects[k]] = OldChoices[k];
        }
        int kept = first;
        for (int k = first; k < Count; k++)
        {
            (Subjects[kept], OldChoices[kept]) = (Subjects[k], OldChoices[k]);
            (Changes[kept], SquareChanges[kept]) = (Changes[k], SquareChanges[k]);
            kept += subjects.Contains(Subjects[k]) ? 0 : 1;
        }
        Count = kept;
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
