using System.Globalization;
using Glmaspu.Data;

namespace Glmaspu.Genetics;

/// <summary>The INFO of a VCF file: VEP's CSQ or SnpEff's ANN, whose header line lists its parts, and plain numeric fields.</summary>
internal sealed class VcfNotes(string path, WantedField? field)
{
    private const int InfoColumn = 7;
    private const string InfoLine = "##INFO=<ID=";

    /// <summary>Each INFO field's Number.</summary>
    private readonly Dictionary<string, string> _numbers = [];

    private string? _predictions;
    private string[] _parts = [];
    private (int Allele, int AlleleNumber, int Label, int Gene, int Symbol, int Value) _at;

    /// <summary>The wanted field, if it is an INFO field of its own.</summary>
    private string? _plain;

    public IEnumerable<VariantNote> Read(IEnumerable<(int Line, string Text)> lines)
    {
        bool isPastHeader = false;
        foreach ((int line, string text) in lines)
        {
            if (text.StartsWith(InfoLine, StringComparison.Ordinal))
                Declare(text);
            if (text.StartsWith('#'))
                continue;
            if (!isPastHeader)
                FindFields();
            isPastHeader = true;

            string[] cells = text.Split('\t', InfoColumn + 2, StringSplitOptions.TrimEntries);
            if (cells.Length <= InfoColumn)
                throw NoteFile.Fault(path, line, "a VCF record has eight or more fields, separated by tabs.");
            foreach (VariantNote note in _plain is null ? Predictions(line, cells) : Numbers(line, cells, _plain))
                yield return note;
        }
    }

    private static string? InfoValue(string info, string key)
    {
        foreach (Range range in info.AsSpan().Split(';'))
        {
            ReadOnlySpan<char> pair = info.AsSpan(range);
            if (pair.Length > key.Length && pair[key.Length] == '=' && pair.StartsWith(key))
                return pair[(key.Length + 1)..].ToString();
        }
        return null;
    }

    private static string NameOf(string[] cells, string alternate) => $"{cells[0]}:{cells[1]}:{cells[3]}:{alternate}";

    /// <summary>VEP drops the first base where a record has an indel and all its alleles share that base.</summary>
    private static string[] AsVepWrites(string reference, string[] alternates)
    {
        string[] bases = [.. alternates.Where(allele => allele.Length > 0 && allele.All(char.IsAsciiLetter))];
        bool drops =
            bases.Any(allele => allele.Length != reference.Length)
            && bases.All(allele => reference.StartsWith(allele[0]));
        return Array.ConvertAll(alternates, allele =>
            drops && bases.Contains(allele) ? VariantFinder.Unanchored(allele) : allele
        );
    }

    private void Declare(string line)
    {
        string[] attributes = line[InfoLine.Length..].Split(',');
        string id = attributes[0];
        _numbers[id] = attributes.FirstOrDefault(pair => pair.StartsWith("Number=", StringComparison.Ordinal))?[7..]
            ?? ".";
        int firstBar = line.IndexOf('|');
        if (firstBar < 0)
            return;
        string list = line[(line.LastIndexOfAny([':', '\'', '"'], firstBar) + 1)..].TrimEnd('>', '"', '\'', ' ');
        string[] parts = list.Split('|', StringSplitOptions.TrimEntries);
        bool isPrediction = parts.Contains("Allele") && (parts.Contains("Consequence") || parts.Contains("Annotation"));
        // With both predictors in one file, VEP's is read, unless only the other has the wanted field.
        bool isBetter = field is null ? parts.Contains("Consequence") : field.In(parts) >= 0;
        if (isPrediction && (_predictions is null || isBetter))
            (_predictions, _parts) = (id, parts);
    }

    private void FindFields()
    {
        int Part(params string[] names) => ListFile.ColumnNamed(_parts, names);
        _at = (
            Part("allele"),
            Part("allelenum"),
            Part("consequence", "annotation"),
            Part("gene", "geneid"),
            Part("symbol", "genename"),
            field?.In(_parts) ?? -1
        );
        string[] plainFields = [.. _numbers.Keys];
        if (field is null && _predictions is null)
            throw new GlmaspuException(
                $"'{path}' has no annotations: its header describes neither VEP's CSQ field nor SnpEff's ANN. Run one of them on it."
            );
        if (field?.In(plainFields) is int at and >= 0)
            _plain = plainFields[at];
        else if (field is not null && _at.Value < 0)
            throw field.Missing(path, [.. plainFields, .. _parts]);
    }

    private IEnumerable<VariantNote> Numbers(int line, string[] cells, string key)
    {
        if (InfoValue(cells[InfoColumn], key) is not string text || text == ".")
            return [];
        string[] alternates = cells[4].Split(',');
        string[] values = text.Split(',')[(_numbers[key] == "R" ? 1 : 0)..];
        if (values.Length == alternates.Length)
            return alternates.Zip(values, (allele, value) =>
                new VariantNote(line, NameOf(cells, allele)) { Value = value }
            );
        if (_numbers[key] is "A" or "R")
            throw NoteFile.Fault(path, line, $"{key} needs a value for each allele, and is '{text}'.");
        bool isOfAll = alternates.Length == 1 || _numbers[key] == "1";
        return alternates.Select(allele => new VariantNote(line, isOfAll ? NameOf(cells, allele) : null)
        {
            Value = string.Join('&', values),
        });
    }

    private IEnumerable<VariantNote> Predictions(int line, string[] cells)
    {
        string[] alternates = cells[4].Split(',');
        string[] written = _parts[_at.Label] == "Consequence" ? AsVepWrites(cells[3], alternates) : alternates;
        foreach (string entry in InfoValue(cells[InfoColumn], _predictions!)?.Split(',') ?? [])
        {
            if (entry == ".")
                continue;
            string[] parts = entry.Split('|');
            if (parts.Length != _parts.Length)
                throw NoteFile.Fault(
                    path,
                    line,
                    $"an entry of {_predictions} has {parts.Length} parts, and the header lists {_parts.Length}."
                );
            string? Part(int at) => at < 0 ? null : VariantNote.Present(parts[at]);
            int allele = int.TryParse(Part(_at.AlleleNumber), CultureInfo.InvariantCulture, out int number)
                ? number - 1
                : Array.IndexOf(written, parts[_at.Allele]);
            // Splitting a record leaves every allele's entries on each part, so one that names another base is not this one's.
            if (alternates.Length == 1 && (allele != 0 || written[0] != parts[_at.Allele]))
                allele = IsOwn(parts[_at.Allele], cells[3], alternates[0]) ? 0 : -1;
            yield return new(line, allele >= 0 && allele < alternates.Length ? NameOf(cells, alternates[allele]) : null)
            {
                Gene = Part(_at.Gene) ?? Part(_at.Symbol),
                Symbol = Part(_at.Symbol),
                Label = Part(_at.Label),
                IsPredicted = true,
                Value = Part(_at.Value),
            };
        }
    }

    /// <summary>Whether a predictor's spelling can be this allele: whole, without what it shares with the reference, or a word for a symbolic one.</summary>
    private static bool IsOwn(string written, string reference, string alternate)
    {
        if (written == alternate || !alternate.All(char.IsAsciiLetter))
            return true;
        (reference, alternate) = VariantName.Trimmed(reference, alternate);
        string rest = alternate[alternate.AsSpan().CommonPrefixLength(reference)..];
        return written == alternate || written == (rest.Length == 0 ? "-" : rest);
    }
}
