using System.Buffers.Binary;
using Glmaspu.Numerics;

namespace Glmaspu.Genetics;

/// <summary>PLINK 2's .pgen, after "PLINK 2 File Format Specification Draft": the header, and where each record is.</summary>
internal sealed class PgenFile : PlinkFile
{
    private const int HeaderLength = 12,
        BlockSize = 1 << 16;

    private readonly bool _useDosages;
    private readonly byte[] _types;

    /// <summary>Where each record starts, and where the last ends.</summary>
    private readonly long[] _offsets;

    public PgenFile(ByteSource bytes, GenotypeOptions options, byte mode)
        : base(bytes, options, [".pvar", ".bim"], [".psam", ".fam"])
    {
        if (mode is not (2 or 3 or 4 or 0x10 or 0x11))
            throw Unsupported(mode is 0x20 or 0x21 ? "a separate .pgi index" : $"storage mode 0x{mode:x2}");
        using Borrowed<byte> header = bytes.Borrow(3, HeaderLength - 3);
        var fields = new ByteCursor(header.Span, bytes);
        (uint records, uint samples, uint format) = (fields.Unsigned(4), fields.Unsigned(4), fields.Unsigned(1));
        if (records != RecordCount || samples != Samples.Count)
            throw Mismatch($"has {records} variants and {samples} samples");

        (_useDosages, _types, _offsets) = (!options.HardCalls, new byte[records], new long[records + 1]);
        bool flagsReferences = format >> 6 == 3;
        if (mode >= 0x10)
        {
            ReadIndex(format, flagsReferences);
        }
        else
        {
            Array.Fill(
                _types,
                mode switch
                {
                    2 => (byte)0,
                    3 => (byte)0x40,
                    _ => (byte)0xC0,
                }
            );
            long first = HeaderLength + (flagsReferences ? (records + 7) / 8 : 0),
                width = PackedLength + 2L * (mode - 2) * samples;
            for (int record = 0; record <= records; record++)
                _offsets[record] = first + record * width;
        }

        // Mode 0x11 may have a footer.
        if (mode == 0x11 ? bytes.Length < _offsets[^1] : bytes.Length != _offsets[^1])
            throw bytes.Damaged($"it has {bytes.Length} bytes instead of {_offsets[^1]}");
    }

    protected override CompactColumn ReadColumn(Variant variant, SampleSelection selection)
    {
        int number = (int)variant.Place.Offset;
        int type = _types[number];
        using Borrowed<byte> bytes = Borrow(number);
        using var calls = new Borrowed<ulong>(CallColumn.WordsFor(Samples.Count));
        var record = new PgenRecord(new ByteCursor(bytes.Span, Bytes), type, calls.Span, Samples.Count);
        if (variant.AlleleCount > 2 && record.HasDosages)
            throw Unsupported($"dosages at a multi-allelic variant (number {number + 1})");
        if (record.IsOnlyDifflist && variant.AlleleCount == 2)
            return record.ReadList(selection);

        if (PgenRecord.IsLdCompressed(type))
            ReadBasis(number, calls.Span);
        record.ReadCalls();
        record.KeepAllele(variant.Allele, variant.AlleleCount - 1);
        if (_useDosages && record.HasDosages)
            return record.ReadDosages(selection);
        return TwoBitCalls.TryListRare(calls.Span, TwoBitCalls.DosageOfCall, selection)
            ?? selection.ColumnOf(calls.Span);
    }

    /// <summary>The calls that an LD-compressed record lists its differences from.</summary>
    private void ReadBasis(int record, Span<ulong> calls)
    {
        int basis = record;
        while (PgenRecord.IsLdCompressed(_types[basis]))
        {
            if (basis % BlockSize == 0)
                throw Bytes.Damaged($"variant {record + 1} refers to one before its block");
            basis--;
        }
        using Borrowed<byte> bytes = Borrow(basis);
        new PgenRecord(new ByteCursor(bytes.Span, Bytes), _types[basis], calls, Samples.Count).ReadCalls();
    }

    private Borrowed<byte> Borrow(int record) =>
        Bytes.Borrow(_offsets[record], _offsets[record + 1] - _offsets[record]);

    private GlmaspuException Unsupported(string feature) =>
        new($"'{Bytes.Path}' has {feature}, which is not supported.");

    private void ReadIndex(uint format, bool flagsReferences)
    {
        if ((format & 8) != 0)
            throw Unsupported($"index format {format & 15}");
        int typeBits = (format & 4) == 0 ? 4 : 8,
            lengthBytes = (int)(format & 3) + 1,
            alleleCountBytes = (int)(format >> 4) & 3;
        int blocks = (RecordCount + BlockSize - 1) / BlockSize;
        using Borrowed<byte> starts = Bytes.Borrow(HeaderLength, 8L * blocks);
        long at = HeaderLength + 8L * blocks;
        for (int block = 0; block < blocks; block++)
        {
            int first = block * BlockSize,
                count = Math.Min(BlockSize, RecordCount - first),
                typeBytes = (count * typeBits + 7) / 8;
            long start = BinaryPrimitives.ReadInt64LittleEndian(starts.Span[(8 * block)..]);
            if (block == 0 ? start < at || start > Bytes.Length : start != _offsets[first])
                throw Bytes.Damaged($"block {block + 1} of its index starts in the wrong place");
            _offsets[first] = start;

            using Borrowed<byte> index = Bytes.Borrow(at, typeBytes + count * lengthBytes);
            for (int i = 0; i < count; i++)
            {
                _types[first + i] = (byte)ByteCursor.Packed(index.Span, i, typeBits);
                _offsets[first + i + 1] =
                    _offsets[first + i] + ByteCursor.Packed(index.Span[typeBytes..], i, 8 * lengthBytes);
            }
            at += index.Span.Length + count * alleleCountBytes + (flagsReferences ? (count + 7) / 8 : 0);
        }
    }

    internal sealed class Format : GenotypeFormat
    {
        public override string Name => "PLINK .pgen";

        public override string[] Endings => [".pgen"];

        public override string[] CompanionEndings => [".pvar", ".psam", ".bim", ".fam"];

        protected override int Precedence => 2;

        protected override bool Recognizes(byte[] start, string extension) => start is [0x6C, 0x1B, ..];

        protected override GenotypeFile Open(ByteSource bytes, GenotypeOptions options) =>
            PlinkFile.Open(bytes, options);
    }
}
