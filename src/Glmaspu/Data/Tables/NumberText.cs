using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text.RegularExpressions;
using csFastFloat;

namespace Glmaspu.Data;

/// <summary>Parses numbers the same way on every machine, given the decimal mark.</summary>
internal static partial class NumberText
{
    /// <summary>A double holds any integer of this many digits, and any power of ten up to it, exactly.</summary>
    private const int ExactDigits = 15;

    private static ReadOnlySpan<double> PowersOfTen =>
        [1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15];

    /// <summary>Parses a plain, finite number. A code (see <see cref="IsCode"/>) is not one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static bool TryParse(ReadOnlySpan<char> text, char mark, out double value)
    {
        value = 0;
        if (text.IsEmpty)
            return false;
        int first = text[0] is '-' or '+' ? 1 : 0,
            markAt = -1,
            at = first;
        long mantissa = 0;
        for (; at < text.Length; at++)
        {
            uint digit = (uint)(text[at] - '0');
            if (digit <= 9)
                mantissa = mantissa * 10 + digit;
            else if (text[at] == mark && markAt < 0)
                markAt = at;
            else
                break;
        }
        int digits = at - first - (markAt < 0 ? 0 : 1);
        if (digits == 0)
            return false;
        if (at < text.Length)
        {
            ReadOnlySpan<char> exponent = text[(at + 1)..] is ['+' or '-', .. var unsigned]
                ? unsigned
                : text[(at + 1)..];
            if (
                text[at] is not ('e' or 'E')
                || exponent.Length is 0 or > 3
                || exponent.ContainsAnyExceptInRange('0', '9')
            )
                return false;
        }
        else if (markAt < 0 && first == 0 && (digits > ExactDigits || (digits > 1 && text[0] == '0')))
        {
            return false;
        }
        else if (digits <= ExactDigits)
        {
            // Both operands are exact, so the quotient is correctly rounded (Clinger 1990).
            value = (markAt < 0 ? mantissa : mantissa / PowersOfTen[at - markAt - 1]) * (text[0] == '-' ? -1.0 : 1.0);
            return true;
        }
        return FastDoubleParser.TryParseDouble(text, out value, NumberStyles.Float, mark) && double.IsFinite(value);
    }

    /// <summary>Whether digits would be lost as a number: <c>007</c>, or a long barcode.</summary>
    public static bool IsCode(ReadOnlySpan<char> text) =>
        text.Length > 1 && !text.ContainsAnyExceptInRange('0', '9') && (text[0] == '0' || text.Length > ExactDigits);

    /// <summary>Also parses a typographic minus and digits in groups of three, as in <c>1,234.5</c> or <c>1 234,5</c>.</summary>
    public static bool TryParseFormatted(string text, char mark, out double value) =>
        TryParse(Plain(text, mark), mark, out value);

    /// <summary>The number with a decimal point and no groups; any other text as it is.</summary>
    public static string WithPoint(string text, char mark) =>
        TryParseFormatted(text, mark, out _) ? Plain(text, mark).Replace(mark, '.') : text;

    public static bool IsNumber(string text) =>
        TryParseFormatted(text, '.', out _) || TryParseFormatted(text, ',', out _) || IsCode(text);

    public static bool HasDecimalComma(string text) => text.Contains(',') && TryParseFormatted(text, ',', out _);

    /// <summary>The only decimal mark under which the text is a number; null if both or neither will do.</summary>
    public static char? MarkShownBy(string text) =>
        (TryParseFormatted(text, '.', out _), TryParseFormatted(text, ',', out _)) switch
        {
            (true, false) => '.',
            (false, true) => ',',
            _ => null,
        };

    /// <summary>Whether the value depends on the mark, as that of <c>1,234</c> does.</summary>
    public static bool IsAmbiguous(string text) =>
        TryParseFormatted(text, '.', out double point)
        && TryParseFormatted(text, ',', out double comma)
        && point != comma;

    private static string Plain(string text, char mark)
    {
        text = text.Replace('\u2212', '-').Replace('\u2013', '-');
        Match grouped = Grouped().Match(text);
        return grouped.Success && grouped.Groups[1].ValueSpan[0] != mark
            ? grouped.Value.Replace(grouped.Groups[1].Value, "", StringComparison.Ordinal) + text[grouped.Length..]
            : text;
    }

    [GeneratedRegex(
        @"^[-+]?[1-9][0-9]{0,2}([,.' \u00A0\u202F\u2009\u2019])[0-9]{3}(?:\1[0-9]{3})*(?=$|(?!\1)[.,][0-9]+$)"
    )]
    private static partial Regex Grouped();
}
