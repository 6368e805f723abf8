using System.Globalization;
using Glmaspu.Data;
using Glmaspu.Numerics;

namespace Glmaspu.Genetics;

/// <summary>The rows of a GWAS file, one at a time. A cell is parsed only when it is asked for, and an unknown number is NaN.</summary>
internal sealed class GwasReader : IDisposable
{
    /// <summary>A p-value with a smaller rounding error than this is used as it is.</summary>
    private const double FineRounding = 1e-4;

    /// <summary>A p-value of 0 with no more decimals than 0.00 has underflowed, and is below this.</summary>
    private const double Underflow = 1e-300;

    private readonly RowReader _rows;
    private readonly TableLayout _table;
    private readonly bool _isSpaced;
    private readonly bool _isStudent;
    private readonly char _mark;

    public GwasReader(string path, IReadOnlyDictionary<string, string>? columns)
    {
        var file = new InputFile(path);
        if (Workbook.IsWorkbook(file))
            throw new GlmaspuException($"'{path}' is a workbook. Save the GWAS as text, with tabs or commas.");
        char separator = Separators.Detect(file);
        using (RowReader first = Separators.Open(file, separator))
            _table = new(first, file, new(), spaced: false);
        Layout = new(path, _table.Names, columns);
        (Path, _isSpaced, _isStudent) = (path, separator == ' ', Layout.IsStudent);
        _mark = _table.MarksInUse().FirstOrDefault('.');
        RefuseRatiosAsBetas();
        _rows = Separators.Open(file, separator);
    }

    public string Path { get; }

    public GwasLayout Layout { get; }

    /// <summary>The rows whose p-value was far from that of their effect and its error.</summary>
    public long Disagreements { get; private set; }

    /// <summary>The rows with a p-value of 0 and nothing else to say how large z is.</summary>
    public long Zeros { get; private set; }

    public ReadOnlySpan<char> Id =>
        Text(GwasRole.Id) is { IsEmpty: false } id ? id
        : Layout.SecondId >= 0 && !IsMissing(CellAt(Layout.SecondId)) ? CellAt(Layout.SecondId)
        : [];

    /// <summary>Counted from 1; 0 if it is not known.</summary>
    public long Position =>
        Count(GwasRole.Pos, isWhole: true) switch
        {
            double.NaN or <= 0 => 0,
            < uint.MaxValue and var position when double.IsInteger(position) => (long)position,
            _ => throw Fault(GwasRole.Pos, "a position in base pairs"),
        };

    public double Frequency =>
        Number(GwasRole.Frequency) is not (< 0 or > 1) and var frequency
            ? frequency
            : throw Fault(GwasRole.Frequency, "a frequency from 0 to 1");

    public double Cases => Count(GwasRole.Cases);

    public double Subjects => Layout.Has(GwasRole.N) ? Count(GwasRole.N) : Cases + Count(GwasRole.Controls);

    public double StandardError =>
        Number(GwasRole.Se) is not < 0 and var error ? error : throw Fault(GwasRole.Se, "a standard error");

    /// <summary>In capitals. The other allele is empty if the file does not give it, and so is the reference.</summary>
    public (string Effect, string Other, string Reference) Alleles
    {
        get
        {
            (string effect, string other) = (
                Allele(Layout[GwasRole.EffectAllele]),
                Allele(Layout[GwasRole.OtherAllele])
            );
            if (Layout.RefAndAlt is not var (ofReference, ofAlternate))
                return (effect, other, "");
            string reference = Allele(ofReference);
            // With several alternate alleles, each is tested against all the others.
            if (other.Length == 0 || other.Contains(','))
                other = effect == reference ? Allele(ofAlternate) : reference;
            return (effect, other, reference);
        }
    }

    /// <summary>Empty if the file has no such column, or the cell is missing.</summary>
    public ReadOnlySpan<char> Text(GwasRole role) => CellAt(Layout[role]) is var cell && !IsMissing(cell) ? cell : [];

    /// <summary>Passes over blank lines, comments, and the repeated headers of files that were joined.</summary>
    public bool MoveNext()
    {
        int width = _table.Names.Length;
        while (_rows.MoveNext())
        {
            if (_rows.Line < _table.FirstLine || _rows.Extent == 0 || _rows[0].StartsWith('#') && !IsMissing(_rows[0]))
                continue;
            if (CellAt(Layout[GwasRole.EffectAllele]).SequenceEqual(Layout.NameOf(GwasRole.EffectAllele)))
                continue;
            if (
                _rows.Extent > width
                || _rows.Count < (_isSpaced ? width : Array.FindLastIndex(_table.Names, name => name.Length > 0) + 1)
            )
                throw new GlmaspuException(
                    $"'{Path}', line {_rows.Line}: the row has {Summary.Count(_rows.Count, "field")}, and the header has {width}. The file is cut off, or the line is not a variant's."
                );
            return true;
        }
        return false;
    }

    /// <summary>
    /// The normal deviate of the effect allele. The p-value comes first, since it has the program's corrections for few
    /// cases, where an effect over its error has not. The ratio is used if it only adds digits.
    /// </summary>
    public double Z()
    {
        double effect = Layout.Has(GwasRole.Beta) ? Number(GwasRole.Beta) : double.NaN;
        if (double.IsNaN(effect))
            effect = Number(GwasRole.Or) is not < 0 and var ratio
                ? Math.Log(ratio)
                : throw Fault(GwasRole.Or, "a ratio");
        double signed = Statistic(effect);
        double direction = double.IsNaN(signed) || signed == 0 ? effect : signed;
        if (PValue() is not { } p)
            return signed;
        if (double.IsNaN(direction))
            return double.IsNaN(signed) ? double.NaN : 0;
        if (double.IsNegativeInfinity(p.LogP))
            return double.IsNaN(signed) ? Math.Sign(direction) * DeviateOfZero(p) : signed;
        if (p.Rounding > FineRounding && !double.IsNaN(signed) && p.IsRoundedFrom(signed))
            return signed;

        double size = WrittenPValue.DeviateOf(p.LogP);
        // Firth's and the saddlepoint's corrections move z by less than this in all but a few rows.
        if (Math.Abs(size - Math.Abs(signed)) > 0.5 + (0.25 * size))
            Disagreements++;
        return Math.Sign(direction) * size;
    }

    public void Dispose() => _rows.Dispose();

    /// <summary>The Catalog writes #NA.</summary>
    private static bool IsMissing(ReadOnlySpan<char> cell) => Cell.IsMissing(cell) || cell is "#NA" or "-";

    /// <summary>Numbers of this kind never come in groups of three digits, so a comma can only be the decimal mark.</summary>
    private static ReadOnlySpan<char> Plain(ReadOnlySpan<char> cell) =>
        cell.ContainsAny(",\u2212\u2013")
            ? cell.ToString().Replace(',', '.').Replace('\u2212', '-').Replace('\u2013', '-')
            : cell;

    private ReadOnlySpan<char> CellAt(int place) => place >= 0 && place < _rows.Count ? _rows[place] : [];

    /// <summary>PLINK writes 0 for an allele that it never saw.</summary>
    private string Allele(int place) =>
        CellAt(place) is var cell && (Cell.IsMissing(cell) || cell is "0" or "#NA")
            ? ""
            : cell.ToString().ToUpperInvariant();

    private double DeviateOfZero(WrittenPValue p)
    {
        Zeros++;
        return WrittenPValue.DeviateOf(Math.Log(p.Rounding is > 0 and < 0.001 ? p.Rounding : Underflow));
    }

    /// <summary>z without the p-value.</summary>
    private double Statistic(double effect)
    {
        double z = Number(GwasRole.Z);
        if (_isStudent && Subjects - 2 is > 10 and var freedom)
            // Wallace (1959): the normal deviate with the tail of Student's t.
            return Math.CopySign(Math.Sqrt(freedom * Math.Log(1 + (z * z / freedom))), z)
                * ((8 * freedom) + 1)
                / ((8 * freedom) + 3);
        if (double.IsNaN(z))
            z = effect / StandardError;
        if (double.IsNaN(z) && !double.IsNaN(effect))
            z = Math.Sign(effect) * Math.Sqrt(Number(GwasRole.Chisq));
        return double.IsFinite(z) ? z : double.NaN;
    }

    private WrittenPValue? PValue()
    {
        // Most programs negate the logarithm, and METAL does not.
        if (Math.Abs(Number(GwasRole.Log10p)) is not double.NaN and var log10P)
            return new(-log10P * LogProbability.Ln10, 0);
        if (Text(GwasRole.P).IsEmpty)
            return null;
        return WrittenPValue.Parse(Plain(Text(GwasRole.P))) is { LogP: <= 1e-6 } p
            ? p
            : throw Fault(
                GwasRole.P,
                "a p-value from 0 to 1. If the column holds −log₁₀ p, give it as log10p in --gwas-columns"
            );
    }

    private double Number(GwasRole role)
    {
        ReadOnlySpan<char> cell = Text(role);
        if (cell.IsEmpty)
            return double.NaN;
        if (NumberText.TryParse(cell, '.', out double value))
            return value;
        if (double.TryParse(Plain(cell), NumberStyles.Float, CultureInfo.InvariantCulture, out value))
            return value;
        return cell.TrimStart('-').Equals("inf", StringComparison.OrdinalIgnoreCase)
            ? (cell[0] == '-' ? double.NegativeInfinity : double.PositiveInfinity)
            : throw Fault(role, "a number");
    }

    /// <summary>A number that may come in groups of three digits.</summary>
    private double Count(GwasRole role, bool isWhole = false)
    {
        ReadOnlySpan<char> cell = Text(role);
        if (cell.IsEmpty)
            return double.NaN;
        if (NumberText.TryParse(cell, _mark, out double value) && (!isWhole || double.IsInteger(value)))
            return value;
        foreach (char mark in (ReadOnlySpan<char>)[_mark, _mark == '.' ? ',' : '.'])
        {
            if (NumberText.TryParseFormatted(cell.ToString(), mark, out value) && (!isWhole || double.IsInteger(value)))
                return value;
        }
        return Number(role);
    }

    /// <summary>Ratios that were taken for their logarithms would make every effect positive.</summary>
    private void RefuseRatiosAsBetas()
    {
        const int FewestRows = 20;
        if (!Layout.Has(GwasRole.Beta))
            return;
        double[] values =
        [
            .. _table
                .SampleOf(Layout[GwasRole.Beta])
                .Select(cell => ColumnValues.Parse(Plain(cell).ToString()))
                .OfType<double>()
                .Order(),
        ];
        if (values.Length >= FewestRows && values[0] > 0 && values[values.Length / 2] is > 0.8 and < 1.25)
            throw new GlmaspuException(
                $"The column '{Layout.NameOf(GwasRole.Beta)}' of '{Path}' starts with positive values about 1, so it seems to hold odds ratios. If so, give --gwas-columns or={Layout.NameOf(GwasRole.Beta)} (Columns in C#)."
            );
    }

    private GlmaspuException Fault(GwasRole role, string expected) =>
        new(
            $"'{Path}', line {_rows.Line}: '{CellAt(Layout[role])}' in the column '{Layout.NameOf(role)}' is not {expected}."
        );
}
