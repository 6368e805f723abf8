using System.Runtime.CompilerServices;

namespace Glmaspu.Genetics;

/// <summary>BCF 2.1 and 2.2, the binary form of VCF.</summary>
internal sealed class BcfFile : VariantCallFile
{
    /// <summary>A float holds a dosage to this many parts, so rounding to them gives back the number that the VCF had.</summary>
    private const double DosageParts = 1e6;

    private readonly Dictionary<int, string> _contigs = [];
    private readonly int _callKey;
    private readonly int _dosageKey;

    private BcfFile(ByteSource bytes, GenotypeOptions options)
        : base(bytes, options, cursor => ReadHeader(cursor, bytes.Path))
    {
        foreach ((string name, int number) in Header.Numbers(["##contig="]))
            _contigs[number] = name;
        Dictionary<string, int> keys = Header.Numbers(["##FILTER=", "##INFO=", "##FORMAT="], first: "PASS");
        _callKey = keys.GetValueOrDefault("GT", -1);
        _dosageKey = options.HardCalls ? -1 : keys.GetValueOrDefault("DS", -1);
        OpenIndex(_contigs);
    }

    protected override Site? ReadSite(RecordCursor cursor, int line)
    {
        (uint siteLength, uint callsLength) = (cursor.Unsigned(4), cursor.Unsigned(4));
        var site = new ByteCursor(cursor.Take(siteLength), Bytes);
        if (!_contigs.TryGetValue((int)site.Unsigned(4), out string? contig))
            throw Bytes.Damaged("a record is on a contig that the header lacks");
        uint position = site.Unsigned(4) + 1;

        // The length of REF, the quality and the number of INFO fields.
        site.Take(10);
        (uint alleleCount, uint samples) = (site.Unsigned(2), site.Unsigned(3));
        site.Take(1);
        if (samples != Samples.Count || alleleCount == 0 || callsLength > Array.MaxLength)
            throw Bytes.Damaged($"the record at {contig}:{position} has {samples} samples and {alleleCount} alleles");
        string id = new BcfVector(ref site).Text;
        var alleles = new string[alleleCount];
        for (int allele = 0; allele < alleles.Length; allele++)
            alleles[allele] = new BcfVector(ref site).Text;

        var place = new RecordPlace(cursor.Offset, (int)callsLength);
        cursor.Skip(callsLength);
        return new Site(
            contig,
            position,
            id,
            alleles[0],
            alleleCount > 1 ? string.Join(',', alleles[1..]) : ".",
            place
        );
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override Dosages Decode(Variant variant, SampleSelection selection)
    {
        using Borrowed<byte> record = Bytes.Borrow(variant.Place.Offset, variant.Place.Length);
        FindFields(record.Span, variant, out BcfVector calls, out BcfVector dosages);
        using var carriers = new CarrierList(selection);
        int halfCalls = 0;
        for (int sample = 0, sameCalls = 0; sample < Samples.Count; )
        {
            sameCalls = sameCalls > 0 ? sameCalls : calls.RunFrom(sample, Samples.Count - sample);
            int run = dosages.RunFrom(sample, sameCalls);
            ReadOnlySpan<int> subjects = selection.SubjectOf.AsSpan(sample, run);
            if (subjects.ContainsAnyExcept(-1))
            {
                Call call = WithDosage(CallOf(calls, sample, variant), dosages, sample, variant);
                carriers.AddRun(sample, run, call.Dosage, call.IsHaploid);
                halfCalls += call.IsHalf ? run - subjects.Count(-1) : 0;
            }
            sample += run;
            sameCalls -= run;
        }
        return carriers.ToDosages() with { HalfCalls = halfCalls, LacksPloidy = calls.Count == 0 };
    }

    private static List<string> ReadHeader(RecordCursor cursor, string path)
    {
        if (cursor.Take(5) is not [_, _, _, 2, 1 or 2])
            throw new GlmaspuException($"'{path}' is not BCF 2.1 or 2.2, the only versions that are supported.");
        return [.. cursor.Text(cursor.Unsigned(4)).TrimEnd('\0').Split('\n')];
    }

    private void FindFields(ReadOnlySpan<byte> record, Variant variant, out BcfVector calls, out BcfVector dosages)
    {
        calls = default;
        dosages = default;
        for (var fields = new ByteCursor(record, Bytes); !fields.Rest.IsEmpty; )
        {
            int key = BcfVector.ReadInteger(ref fields);
            var values = new BcfVector(ref fields, Samples.Count);
            if (key == _callKey)
                calls = values;
            else if (key == _dosageKey)
                dosages = values;
        }
        if (calls.Count + dosages.Count == 0)
            throw Bad(variant, $"the record has no {(Options.HardCalls ? "GT" : "GT or DS")}. Remove it");
        if ((calls.Count > 0 && !calls.HoldsIntegers) || (dosages.Count > 0 && !dosages.HoldsFloats))
            throw Bad(variant, "GT must be a call, and DS a Float. Correct the header, or use hard calls");
    }

    private Call CallOf(BcfVector calls, int sample, Variant variant)
    {
        if (calls.Count == 0)
            return new Call(double.NaN);

        // BCF 2.1 pads a short call with the missing value, and 2.2 with the end of the vector.
        if (calls.IntegerAt(sample, 2) > BcfVector.EndOfVector)
            throw Bad(variant, "a call is polyploid, which is not supported. Remove the record");
        double first = Copies(calls.IntegerAt(sample, 0), variant);
        int second = calls.IntegerAt(sample, 1);
        return second <= BcfVector.EndOfVector
            ? Call.OfOne(first, variant.Inheritance)
            : Call.OfTwo(first, Copies(second, variant), Options.HalfCalls);
    }

    /// <summary>An allele is stored as its number plus one, above a bit for the phase.</summary>
    private double Copies(int stored, Variant variant)
    {
        int allele = (stored >> 1) - 1;
        if (stored <= BcfVector.EndOfVector || allele == -1)
            return double.NaN;
        if (allele < 0 || allele >= variant.AlleleCount)
            throw Bad(
                variant,
                $"a call has the allele {allele}, but the record's are 0 to {variant.AlleleCount - 1}. Correct it or remove the record"
            );
        return allele == variant.Allele ? 1 : 0;
    }

    private Call WithDosage(Call call, BcfVector dosages, int sample, Variant variant)
    {
        if (dosages.Count == 0)
            return call;
        if (dosages.Count != variant.AlleleCount - 1 && !float.IsNaN(dosages.FloatAt(sample, 0)))
            throw Bad(variant, "DS needs one value for each alternate allele. Correct it, or use hard calls");
        double dosage = Math.Round(dosages.FloatAt(sample, variant.Allele - 1) * DosageParts) / DosageParts;
        if (double.IsNaN(dosage))
            return call;
        return call.WithDosage(dosage)
            ?? throw Bad(
                variant,
                FormattableString.Invariant(
                    $"DS is {dosage}, but must be from 0 to {call.Copies} for this call. Correct it, or use hard calls"
                )
            );
    }

    private GlmaspuException Bad(Variant variant, string problem) =>
        new($"'{Bytes.Path}', {variant.Where}: {problem}.");

    internal sealed class Format : GenotypeFormat
    {
        public override string Name => "BCF";

        public override string[] Endings => [".bcf"];

        protected override int Precedence => 3;

        protected override bool Recognizes(byte[] start, string extension) => start.AsSpan().StartsWith("BCF"u8);

        protected override GenotypeFile Open(ByteSource bytes, GenotypeOptions options) => new BcfFile(bytes, options);
    }
}
