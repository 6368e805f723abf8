using System.Buffers.Binary;

namespace Glmaspu.Plots;

/// <summary>Writes a PNG's resolution into it, which is what a journal's checks and a word processor go by.</summary>
internal static class PngResolution
{
    /// <summary>The signature and the header chunk, which must come first.</summary>
    private const int HeaderBytes = 33;

    private const double MetresPerInch = 0.0254;

    public static byte[] Add(byte[] png, int dpi)
    {
        // Its length and type, the dots per unit across and down, the unit (1 is a metre), and a checksum.
        byte[] chunk = [0, 0, 0, 9, .. "pHYs"u8, .. new byte[8], 1, .. new byte[4]];
        int perMetre = (int)Math.Ceiling(dpi / MetresPerInch);
        BinaryPrimitives.WriteInt32BigEndian(chunk.AsSpan(8), perMetre);
        BinaryPrimitives.WriteInt32BigEndian(chunk.AsSpan(12), perMetre);
        BinaryPrimitives.WriteUInt32BigEndian(chunk.AsSpan(^4), Crc32(chunk.AsSpan(4..^4)));
        return [.. png.AsSpan(0, HeaderBytes), .. chunk, .. png.AsSpan(HeaderBytes)];
    }

    private static uint Crc32(ReadOnlySpan<byte> bytes)
    {
        const uint Polynomial = 0xEDB88320;
        uint crc = uint.MaxValue;
        foreach (byte value in bytes)
        {
            crc ^= value;
            for (int bit = 0; bit < 8; bit++)
                crc = (crc >> 1) ^ ((crc & 1) * Polynomial);
        }
        return ~crc;
    }
}
