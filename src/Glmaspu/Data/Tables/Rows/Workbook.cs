using System.Globalization;
using ExcelDataReader;

namespace Glmaspu.Data;

/// <summary>Reads one sheet of an Excel workbook.</summary>
internal static class Workbook
{
    /// <summary>Whether the file starts as .xlsx (a zip archive) or .xls does.</summary>
    public static bool IsWorkbook(InputFile file) =>
        file.Peek(4) is [(byte)'P', (byte)'K', 3, 4] or [0xD0, 0xCF, 0x11, 0xE0];

    public static List<string[]> ReadSheet(InputFile file, string? sheet, List<string> notes)
    {
        try
        {
            using Stream stream = file.OpenSeekable();
            using IExcelDataReader reader = ExcelReaderFactory.CreateReader(stream);
            List<string> names = [];
            do
            {
                names.Add(reader.Name);
                if (
                    sheet is null
                        ? reader.VisibleState != "visible"
                        : !reader.Name.Trim().Equals(sheet.Trim(), StringComparison.OrdinalIgnoreCase)
                )
                    continue;
                List<string[]> rows = [];
                while (reader.Read())
                    rows.Add([.. Enumerable.Range(0, reader.FieldCount).Select(cell => TextOf(reader, cell))]);
                if (sheet is null && rows.Count(row => row.Any(cell => cell.Length > 0)) < 2)
                    continue;
                if (sheet is null && reader.ResultsCount > 1)
                    notes.Add(
                        $"'{file.Path}' has {reader.ResultsCount} sheets, and '{reader.Name}' was read. The sheet option chooses another."
                    );
                return rows;
            } while (reader.NextResult());
            return sheet is null
                ? []
                : throw new GlmaspuException(
                    $"'{file.Path}' has no sheet '{sheet}'. Its sheets are {Spelling.Few(names, 20)}."
                );
        }
        catch (Exception error) when (error is not GlmaspuException)
        {
            // The library has no one exception for a damaged file.
            throw new GlmaspuException(
                $"'{file.Path}' cannot be read as an Excel workbook ({error.Message}). Save it again as .xlsx or CSV, without a password, or unpack it if it is a zip archive.",
                error
            );
        }
    }

    private static string TextOf(IExcelDataReader reader, int cell) =>
        reader.GetValue(cell) switch
        {
            // An ID typed as 7 and shown as 007 is 007.
            double number
                when double.IsInteger(number)
                    && reader.GetNumberFormatString(cell) is ['0', '0', ..] format
                    && format.All(digit => digit == '0') => number.ToString(format, CultureInfo.InvariantCulture),
            var value => Cell.TextOf(value),
        };
}
