namespace Glmaspu.Genetics;

[Flags]
internal enum GwasMarks : byte
{
    None = 0,
    Used = 1,

    /// <summary>Found by its ID, and not by its position alone.</summary>
    ById = 2,
    Swapped = 4,
    Flipped = 8,

    /// <summary>An A/T or C/G variant, or an indel, which its frequency has yet to confirm.</summary>
    Doubtful = 16,

    /// <summary>Its standard error shows that few cases carry it.</summary>
    FewCases = 32,
    Repeated = 64,

    /// <summary>Left out, since its frequency did not confirm it.</summary>
    Unconfirmed = 128,
}

/// <summary>What a GWAS says of the alternate allele of one of the panel's variants, in eight bytes.</summary>
internal readonly record struct GwasEntry
{
    /// <summary>Sample sizes are kept to within 4%.</summary>
    public const int StepsPerDoubling = 8;

    /// <summary>The minor allele's frequency, negative if that is the reference, so that both ends keep their digits.</summary>
    private readonly Half _minorFrequency;

    public GwasEntry(double z, double frequency, double subjects, GwasMarks marks)
    {
        (Z, Marks, SizeStep) = ((float)z, marks, StepOf(subjects));
        _minorFrequency = (Half)(frequency > 0.5 ? -(1 - frequency) : frequency);
    }

    public float Z { get; private init; }

    /// <summary>The logarithm of its sample size, in steps; 0 if that is not known.</summary>
    public byte SizeStep { get; }

    public GwasMarks Marks { get; init; }

    /// <summary>NaN if it is not known.</summary>
    public double Frequency => Half.IsNegative(_minorFrequency) ? 1 + (double)_minorFrequency : (double)_minorFrequency;

    public double Subjects => SizeStep == 0 ? double.NaN : Math.Pow(2, (double)SizeStep / StepsPerDoubling);

    public bool IsUsed => Has(GwasMarks.Used);

    public static byte StepOf(double subjects) =>
        subjects > 1 ? (byte)Math.Min(byte.MaxValue, Math.Round(StepsPerDoubling * Math.Log2(subjects))) : (byte)0;

    public bool Has(GwasMarks marks) => (Marks & marks) != 0;

    /// <summary>The same result, had it been spelled on the other strand of an A/T or C/G variant.</summary>
    public GwasEntry OnOtherStrand() => new(-Z, 1 - Frequency, Subjects, Marks ^ GwasMarks.Swapped ^ GwasMarks.Flipped);
}
