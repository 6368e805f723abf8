using System.Runtime.CompilerServices;

namespace Glmaspu.Genetics;

/// <summary>Walks through the sample fields of one VCF record.</summary>
internal static class VcfCalls
{
    /// <summary>Parses a field once, however many samples in a row repeat it: for a rare variant, nearly all do.</summary>
    /// <param name="fields">The samples' fields, separated by tabs.</param>
    /// <param name="parser">Reads one of them.</param>
    /// <param name="selection">The subjects. The fields of other samples are not parsed.</param>
    /// <returns>Null if the fields are not one for each sample.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Dosages? Decode(ReadOnlySpan<byte> fields, in VcfCallParser parser, SampleSelection selection)
    {
        int[] subjectOf = selection.SubjectOf;
        using var carriers = new CarrierList(selection);
        int halfCalls = 0;
        int sample = 0;
        for (int at = 0; at <= fields.Length; )
        {
            ReadOnlySpan<byte> rest = fields[at..];
            int length = rest.IndexOf((byte)'\t');
            int run = length < 0 ? 1 : 1 + (rest.CommonPrefixLength(rest[(length + 1)..]) / (length + 1));
            length = length < 0 ? rest.Length : length;
            if (run > subjectOf.Length - sample)
                return null;

            ReadOnlySpan<int> subjects = subjectOf.AsSpan(sample, run);
            if (!parser.IsPlainReference(rest[..length]) && subjects.ContainsAnyExcept(-1))
            {
                Call call = parser.Parse(rest[..length]);
                carriers.AddRun(sample, run, call.Dosage, call.IsHaploid);
                halfCalls += call.IsHalf ? run - subjects.Count(-1) : 0;
            }
            sample += run;
            at += run * (length + 1);
        }
        return sample == subjectOf.Length
            ? carriers.ToDosages() with
            {
                HalfCalls = halfCalls,
                LacksPloidy = !parser.HasCalls,
            }
            : null;
    }
}
