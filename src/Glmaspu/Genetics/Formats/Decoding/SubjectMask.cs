namespace Glmaspu.Genetics;

/// <summary>Some of the analysed subjects, such as those with one copy of a chromosome.</summary>
internal sealed class SubjectMask(int subjects)
{
    private readonly ulong[] _bits = new ulong[(subjects + 63) / 64];

    public int Count { get; private set; }

    public static SubjectMask Where(int subjects, Func<int, bool> belongs)
    {
        var mask = new SubjectMask(subjects);
        for (int subject = 0; subject < subjects; subject++)
        {
            if (belongs(subject))
                mask.Add(subject);
        }
        return mask;
    }

    /// <summary>Adds a subject who is not yet among them.</summary>
    public void Add(int subject)
    {
        _bits[subject >> 6] |= 1UL << subject;
        Count++;
    }

    public bool Contains(int subject) => ((_bits[subject >> 6] >> subject) & 1) != 0;
}
