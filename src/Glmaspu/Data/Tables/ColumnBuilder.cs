using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Microsoft.Data.Analysis;

namespace Glmaspu.Data;

/// <summary>Makes a table's columns: numbers where every value is one, text otherwise.</summary>
/// <param name="path">The file, for messages.</param>
/// <param name="marks">The decimal marks that the file is known to use, the commoner first.</param>
/// <param name="markIsGiven">Whether the user gave the mark, so that no column may use the other.</param>
/// <param name="minusNineIsMissing">Null if the user did not say and the file is not in PLINK's style.</param>
internal sealed class ColumnBuilder(string path, char[] marks, bool markIsGiven, bool? minusNineIsMissing)
{
    private readonly List<string> _withMinusNine = [],
        _withGroups = [];

    /// <summary>A column over the bytes of its doubles, NaN where missing. The column takes the buffer over.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public DoubleDataFrameColumn FromNumbers(string name, byte[] buffer)
    {
        Span<double> values = MemoryMarshal.Cast<byte, double>(buffer.AsSpan());
        if (
            minusNineIsMissing != false
            && HasMinusNine(values)
            && (minusNineIsMissing == true || IsOnlyNegative(values))
        )
        {
            _withMinusNine.Add(name);
            if (minusNineIsMissing == true)
                values.Replace(-9, double.NaN);
        }

        byte[] present = new byte[(values.Length + 7) / 8];
        Array.Fill(present, byte.MaxValue);
        int missing = 0;
        for (int i = 0; i < values.Length; i++)
        {
            if (!double.IsNaN(values[i]))
                continue;
            present[i >> 3] &= (byte)~(1 << (i & 7));
            values[i] = 0;
            missing++;
        }
        return new DoubleDataFrameColumn(name, buffer, present, values.Length, missing);
    }

    /// <summary>A column from text, null where missing. <paramref name="lineOf"/> gives a value's line in the file.</summary>
    public DataFrameColumn FromText(string name, IReadOnlyList<string?> cells, Func<int, int> lineOf)
    {
        char mark = MarkOf(name, cells, lineOf);
        byte[] buffer = new byte[cells.Count * sizeof(double)];
        Span<double> values = MemoryMarshal.Cast<byte, double>(buffer.AsSpan());
        int numbers = 0,
            words = 0;
        bool grouped = false;
        for (int i = 0; i < cells.Count; i++)
        {
            if (cells[i] is not { } cell)
            {
                values[i] = double.NaN;
            }
            else if (NumberText.TryParseFormatted(cell, mark, out values[i]))
            {
                numbers++;
                grouped |= !cell.Contains(mark) && NumberText.IsAmbiguous(cell);
            }
            else
            {
                words++;
            }
        }
        if (words == 0)
        {
            if (grouped && !markIsGiven)
                _withGroups.Add(name);
            return FromNumbers(name, buffer);
        }

        // The numbers among stray words are spelled plainly, so that whoever uses the column can tell which cell is the stray.
        if (minusNineIsMissing == true && cells.Contains("-9"))
            _withMinusNine.Add(name);
        return new StringDataFrameColumn(
            name,
            cells.Select(cell =>
                cell is null || (cell == "-9" && minusNineIsMissing == true) ? null
                : numbers >= words ? NumberText.WithPoint(cell, mark)
                : cell
            )
        );
    }

    public void Report(List<string> notes, List<string> warnings)
    {
        if (_withMinusNine.Count > 0 && minusNineIsMissing == true)
            notes.Add($"'{path}': -9 was read as missing, as in PLINK, in {Spelling.Few(_withMinusNine)}.");
        else if (_withMinusNine.Count > 0)
            warnings.Add(
                $"'{path}': -9 is the only negative value in {Spelling.Few(_withMinusNine)}, and was read as a number. If it means missing, write NA or say that -9 is missing."
            );
        if (_withGroups.Count > 0)
            warnings.Add(
                $"'{path}': in {Spelling.Few(_withGroups)}, a mark before three digits was read as separating thousands, since other numbers have another decimal mark."
            );
    }

    /// <summary>Compares bits, which is vectorised where comparing doubles is not.</summary>
    private static bool HasMinusNine(ReadOnlySpan<double> values) =>
        MemoryMarshal.Cast<double, long>(values).Contains(BitConverter.DoubleToInt64Bits(-9));

    private static bool IsOnlyNegative(ReadOnlySpan<double> values)
    {
        foreach (double value in values)
        {
            if (value is < 0 and not -9)
                return false;
        }
        return true;
    }

    /// <summary>A column's own numbers decide its mark, then the file's. A value that neither settles is not guessed.</summary>
    private char MarkOf(string name, IReadOnlyList<string?> cells, Func<int, int> lineOf)
    {
        if (markIsGiven)
            return marks[0];
        string[] marked = [.. cells.OfType<string>().Where(cell => cell.AsSpan().ContainsAny('.', ','))];
        if (
            marked
                .Select(NumberText.MarkShownBy)
                .OfType<char>()
                .CountBy(mark => mark)
                .OrderByDescending(count => count.Value)
                .ToArray()
            is [var commonest, ..]
        )
            return commonest.Key;
        string? doubtful = marked.FirstOrDefault(cell =>
            NumberText.IsAmbiguous(cell) && (cell.Contains(',') || marks.Contains(','))
        );
        if (doubtful is null || marks.Length == 1)
            return marks.FirstOrDefault('.');
        throw new GlmaspuException(
            $"'{path}', line {lineOf(cells.ToList().IndexOf(doubtful))}, column '{name}': '{doubtful}' could have three decimals or be in the thousands. Give the decimal mark, or save the numbers without grouping."
        );
    }
}
