using System.Numerics;

namespace Glmaspu.Numerics;

/// <summary>
/// <see cref="Width"/> draws of an n-vector e, stored subject by subject so that a vector register spans draws.
/// When every eᵢ is 0 or 1 less a known centre, only the bits are stored.
/// </summary>
internal sealed class DrawBlock
{
    public const int Width = 64;
    public const int SubjectsPerWord = 32;

    /// <summary>The draws that share a cache line, and so are best stored together.</summary>
    public const int Run = 16;

    public DrawBlock(int subjects, float[]? centre)
    {
        Subjects = subjects;
        Centre = centre;
        Values = new(centre is null ? subjects * Width : 0);
        Bits = new(centre is null ? 0 : WordsFor(subjects) * Width);
        Array.Fill(Scale, 1);
    }

    public int Subjects { get; }

    /// <summary>Null when the block holds <see cref="Values"/>.</summary>
    public float[]? Centre { get; }

    /// <summary>[subject, draw].</summary>
    public AlignedArray<float> Values { get; }

    /// <summary>[subject / 32, draw], with the subject's bit at subject % 32.</summary>
    public AlignedArray<uint> Bits { get; }

    /// <summary>What each draw's scores are multiplied by.</summary>
    public float[] Scale { get; } = new float[Width];

    public static long BytesFor(int subjects, bool bits) => 4L * Width * (bits ? WordsFor(subjects) : subjects);

    public float this[int subject, int draw] =>
        Centre is null
            ? Values.Span[(subject * Width) + draw]
            : ((Bits.Span[(subject / SubjectsPerWord * Width) + draw] >> (subject % SubjectsPerWord)) & 1)
                - Centre[subject];

    /// <summary>Turns a subject's bit over in one draw, or adds 1 to its value.</summary>
    public void Step(int subject, int draw)
    {
        if (Centre is null)
            Values.Span[(subject * Width) + draw]++;
        else
            Bits.Span[(subject / SubjectsPerWord * Width) + draw] ^= 1u << (subject % SubjectsPerWord);
    }

    /// <summary>Stores draws <paramref name="firstDraw"/> onward from values [draw, subject].</summary>
    public void SetDraws(int firstDraw, ReadOnlySpan<float> draws)
    {
        int n = Subjects,
            count = draws.Length / n;
        if (Centre is null)
        {
            Span<float> values = Values.Span;
            for (int i = 0; i < n; i++)
            {
                Span<float> row = values.Slice((i * Width) + firstDraw, count);
                for (int draw = 0; draw < row.Length; draw++)
                    row[draw] = draws[(draw * n) + i];
            }
            return;
        }
        Span<uint> bits = Bits.Span;
        for (int draw = 0; draw < count; draw++)
        {
            for (int first = 0; first < n; first += SubjectsPerWord)
            {
                uint word = 0;
                for (int i = first; i < Math.Min(n, first + SubjectsPerWord); i++)
                    word |= (draws[(draw * n) + i] + Centre[i] > 0.5f ? 1u : 0u) << (i - first);
                bits[(first / SubjectsPerWord * Width) + firstDraw + draw] = word;
            }
        }
    }

    /// <summary>Σᵢ weightᵢ eᵢ² for each draw of a block of values.</summary>
    public void SumSquares(ReadOnlySpan<float> weights, Span<double> result)
    {
        const int Stretch = 256; // Short float sums, added in double.
        int lanes = Vector<float>.Count;
        ReadOnlySpan<float> values = Values.Span;
        result.Clear();
        for (int first = 0; first < Subjects; first += Stretch)
        {
            for (int draw = 0; draw < Width; draw += lanes)
            {
                Vector<float> sum = default;
                for (int i = first; i < Math.Min(Subjects, first + Stretch); i++)
                {
                    var e = new Vector<float>(values.Slice((i * Width) + draw, lanes));
                    sum += e * e * weights[i];
                }
                for (int lane = 0; lane < lanes; lane++)
                    result[draw + lane] += sum[lane];
            }
        }
    }

    private static int WordsFor(int subjects) => (subjects + SubjectsPerWord - 1) / SubjectsPerWord;
}
