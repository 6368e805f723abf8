using System.Buffers.Text;
using System.Text;

namespace Glmaspu.Genetics;

/// <summary>Turns the sample fields of one VCF record into dosages of one alternate allele.</summary>
internal readonly struct VcfCallParser
{
    /// <summary>Imputation programs round, so that a dosage can pass its limit by a little.</summary>
    private const double Rounding = 0.011;

    private readonly Variant _variant;
    private readonly int _callField,
        _dosageField,
        _line;
    private readonly string _path;

    public VcfCallParser(ReadOnlySpan<byte> format, Variant variant, bool useDosages, string path, int line)
    {
        string[] keys = Encoding.UTF8.GetString(format).Split(':');
        (_variant, _path, _line) = (variant, path, line);
        (_callField, _dosageField) = (Array.IndexOf(keys, "GT"), useDosages ? Array.IndexOf(keys, "DS") : -1);
        if (_callField < 0 && _dosageField < 0)
            throw Bad(
                $"the record has only {string.Join(", ", keys)}, and {(useDosages ? "GT or DS" : "GT")} is needed. Convert it with plink2"
            );
    }

    /// <summary>DS where it is given and GT otherwise, from 0 to 2; NaN if any allele is missing.</summary>
    public double Parse(ReadOnlySpan<byte> sample, out bool haploid)
    {
        double call = ParseCall(Part(sample, (byte)':', _callField), out haploid);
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
        int copies = haploid ? 1 : 2;
        if (
            !Utf8Parser.TryParse(text, out double dosage, out int used)
            || used != text.Length
            || !(dosage >= -Rounding && dosage <= copies + Rounding)
        )
            throw Bad(
                $"DS is '{Encoding.UTF8.GetString(text)}', but must be from 0 to {copies} for a {(haploid ? "haploid" : "diploid")} call. Correct it, or use hard calls"
            );
        return Math.Clamp(dosage, 0, copies) * 2 / copies;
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

    private double ParseCall(ReadOnlySpan<byte> call, out bool haploid)
    {
        // A lone dot is also written for a missing diploid call, so it means one copy only where there can be one.
        haploid = call is [(byte)'.'] && _variant.Inheritance != Inheritance.Diploid;
        if (call is [] or [(byte)'.'])
            return double.NaN;
        if (call is [_, (byte)'/' or (byte)'|', _])
            return Copies(call[..1]) + Copies(call[2..]);

        // VCF 4.4 allows a phase mark before the first allele.
        call = call[0] is (byte)'/' or (byte)'|' ? call[1..] : call;
        int split = call.IndexOfAny((byte)'/', (byte)'|');
        haploid = split < 0;
        if (haploid)
            return 2 * Copies(call);
        return call[(split + 1)..].ContainsAny((byte)'/', (byte)'|')
            ? throw Bad(
                $"the call '{Encoding.UTF8.GetString(call)}' is polyploid, which is not supported. Remove the record"
            )
            : Copies(call[..split]) + Copies(call[(split + 1)..]);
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

    private GlmaspuException Bad(string problem) => new($"'{_path}', line {_line}: {problem}.");
}
