using System.Buffers.Text;
using System.Text;

namespace Glmaspu.Genetics;

/// <summary>Turns the sample fields of one VCF record into dosages of one alternate allele.</summary>
internal readonly struct VcfCallParser
{
    private readonly Variant _variant;
    private readonly int _callField;
    private readonly int _dosageField;
    private readonly HalfCalls? _halfCalls;
    private readonly string _place;

    /// <param name="format">The record's FORMAT field.</param>
    /// <param name="variant">The allele to count.</param>
    /// <param name="options">Whether to use dosages, and what a half call means.</param>
    /// <param name="place">The file and the record, for messages.</param>
    public VcfCallParser(ReadOnlySpan<byte> format, Variant variant, GenotypeOptions options, string place)
    {
        string[] keys = Encoding.UTF8.GetString(format).Split(':');
        (_variant, _halfCalls, _place) = (variant, options.HalfCalls, place);
        _callField = Array.IndexOf(keys, "GT");
        _dosageField = options.HardCalls ? -1 : Array.IndexOf(keys, "DS");
        if (_callField < 0 && _dosageField < 0)
            throw Bad(
                $"the record has only {string.Join(", ", keys)}, and {(options.HardCalls ? "GT" : "GT or DS")} is needed{(keys.Contains("GP") ? ". Convert it with `plink2 --vcf FILE dosage=GP --make-pgen`" : "")}"
            );
    }

    public bool HasCalls => _callField >= 0;

    /// <summary>A quick test for the usual call, whatever depths and qualities follow it.</summary>
    public bool IsPlainReference(ReadOnlySpan<byte> sample) =>
        _callField == 0
        && _dosageField < 0
        && sample is [(byte)'0', (byte)'/' or (byte)'|', (byte)'0', .. var rest]
        && rest is [] or [(byte)':', ..];

    /// <summary>DS where it is given, and GT otherwise.</summary>
    public Call Parse(ReadOnlySpan<byte> sample)
    {
        Call call = ParseCall(Part(sample, (byte)':', _callField));
        ReadOnlySpan<byte> list = Part(sample, (byte)':', _dosageField);
        if (list is [] or [(byte)'.'])
            return call;
        if (list.Count((byte)',') != _variant.AlleleCount - 2)
            throw Bad(
                $"DS is '{Encoding.UTF8.GetString(list)}', but needs one value for each alternate allele. Correct it, or use hard calls"
            );
        ReadOnlySpan<byte> text = Part(list, (byte)',', _variant.Allele - 1);
        if (text is [(byte)'.'])
            return call;
        bool isNumber = Utf8Parser.TryParse(text, out double dosage, out int used) && used == text.Length;
        return (isNumber ? call.WithDosage(dosage) : null)
            ?? throw Bad(
                $"DS is '{Encoding.UTF8.GetString(text)}', but must be from 0 to {call.Copies} for a {(call.IsHaploid ? "haploid" : "diploid")} call. Correct it, or use hard calls"
            );
    }

    /// <summary>One part of a list; empty if there are fewer, since trailing fields may be left out.</summary>
    private static ReadOnlySpan<byte> Part(ReadOnlySpan<byte> list, byte separator, int index)
    {
        for (; index >= 0; index--)
        {
            int end = list.IndexOf(separator);
            if (index == 0)
                return end < 0 ? list : list[..end];
            list = end < 0 ? [] : list[(end + 1)..];
        }
        return [];
    }

    private Call ParseCall(ReadOnlySpan<byte> call)
    {
        if (call.IsEmpty)
            return new Call(double.NaN);
        if (call is [_, (byte)'/' or (byte)'|', _])
            return Call.OfTwo(Copies(call[..1]), Copies(call[2..]), _halfCalls);

        // VCF 4.4 allows a phase mark before the first allele.
        call = call[0] is (byte)'/' or (byte)'|' ? call[1..] : call;
        int split = call.IndexOfAny((byte)'/', (byte)'|');
        if (split < 0)
            return Call.OfOne(Copies(call), _variant.Inheritance);
        if (call[(split + 1)..].ContainsAny((byte)'/', (byte)'|'))
            throw Bad(
                $"the call '{Encoding.UTF8.GetString(call)}' is polyploid, which is not supported. Remove the record"
            );
        return Call.OfTwo(Copies(call[..split]), Copies(call[(split + 1)..]), _halfCalls);
    }

    private double Copies(ReadOnlySpan<byte> allele)
    {
        if (allele is [(byte)'.'])
            return double.NaN;
        if (
            !Utf8Parser.TryParse(allele, out uint number, out int used)
            || used != allele.Length
            || number >= _variant.AlleleCount
        )
            throw Bad(
                $"a call has the allele '{Encoding.UTF8.GetString(allele)}', but the record's are 0 to {_variant.AlleleCount - 1}. Correct it or remove the record"
            );
        return number == _variant.Allele ? 1 : 0;
    }

    private GlmaspuException Bad(string problem) => new($"{_place}: {problem}.");
}
