using Glmaspu.Numerics;

namespace Glmaspu.Tails;

/// <summary>The moves of a permutation. A choice is the index of the subject's value, and the values that none holds are the other subjects'.</summary>
internal sealed class Swaps(float[] values, float[] sigma) : ISubjectMoves
{
    /// <summary>Who last took each value. An entry counts only if that subject's choice agrees, so none is ever cleared.</summary>
    private readonly int[] _holders = new int[sigma.Length == values.Length ? 0 : values.Length];

    private bool FollowsEveryone => _holders.Length == 0;

    public void Draw(Span<int> choices, Span<float> e, ref RandomStream random)
    {
        if (FollowsEveryone)
        {
            for (int i = 0; i < choices.Length; i++)
                choices[i] = i;
            random.Shuffle(choices);
        }
        for (int i = 0; i < choices.Length && !FollowsEveryone; i++)
        {
            do choices[i] = random.NextIndex(values.Length);
            while (HolderOf(choices[i], choices[..i]) >= 0);
            _holders[choices[i]] = i;
        }
        for (int i = 0; i < choices.Length; i++)
            e[i] = sigma[i] * values[choices[i]];
    }

    public void Attend(ReadOnlySpan<int> choices)
    {
        for (int i = 0; i < choices.Length && !FollowsEveryone; i++)
            _holders[choices[i]] = i;
    }

    public void Redraw(Span<int> choices, int count, ref RandomStream random, MoveLog log)
    {
        RandomStream local = random;
        bool all = FollowsEveryone;
        for (; count > 0; count -= all ? 2 : 1)
        {
            int i = local.NextIndex(choices.Length);
            int picked = local.NextIndex(values.Length);
            (int mine, int theirs) = (choices[i], all ? choices[picked] : picked);
            (float given, float taken) = (values[mine], values[theirs]);
            if (given == taken)
                continue;
            int holder = all ? picked : HolderOf(theirs, choices);
            Give(choices, i, theirs);
            log.Add(i, mine, sigma[i] * given, sigma[i] * taken, true);
            if (holder >= 0)
            {
                Give(choices, holder, mine);
                log.Add(holder, theirs, sigma[holder] * taken, sigma[holder] * given, true);
            }
        }
        random = local;
    }

    public void Attend(ReadOnlySpan<int> choices, ReadOnlySpan<int> units)
    {
        for (int k = 0; k < units.Length && !FollowsEveryone; k++)
        {
            if (units[k] < choices.Length)
                _holders[choices[units[k]]] = units[k];
        }
    }

    private void Give(Span<int> choices, int subject, int choice)
    {
        choices[subject] = choice;
        if (!FollowsEveryone)
            _holders[choice] = subject;
    }

    private int HolderOf(int value, ReadOnlySpan<int> choices)
    {
        int holder = _holders[value];
        return holder < choices.Length && choices[holder] == value ? holder : -1;
    }
}
