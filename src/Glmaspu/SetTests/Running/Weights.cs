using Glmaspu.Data;
using Glmaspu.Genetics;

namespace Glmaspu;

/// <summary>What each variable of a set is multiplied by. A variable of weight 0 is dropped.</summary>
public sealed class Weights
{
    private readonly double[]? _inOrder;
    private readonly IReadOnlyDictionary<string, double>? _byName;
    private readonly VariantLookup<double>? _lookup;
    private readonly (double A, double B) _shape;
    private readonly string? _source;

    private Weights(
        double[]? inOrder,
        IReadOnlyDictionary<string, double>? byName,
        (double, double) shape,
        string? source = null
    )
    {
        if (!(inOrder ?? byName?.Values ?? []).All(double.IsFinite))
            throw new GlmaspuException(
                "A weight is missing or infinite. Give a finite number; 0 leaves a variable out."
            );
        (_inOrder, _byName, _shape, _source) = (inOrder, byName, shape, source);
        _lookup = byName is null ? null : new([.. byName.Select(pair => (pair.Key, pair.Value))]);
    }

    /// <summary>Completes "Each variable was weighted by".</summary>
    internal string Description =>
        _inOrder is not null ? $"its place's value in the list {string.Join(", ", Identity)}"
        : _byName is not null ? $"its value in {_source ?? $"a table of {Summary.Count(_byName.Count, "weight")}"}"
        : FormattableString.Invariant($"the Beta({_shape.A}, {_shape.B}) density at its minor allele frequency");

    internal bool IsPositional => _inOrder is not null;

    /// <summary>Everything that decides the weights, for telling whether two scans had the same.</summary>
    internal IEnumerable<string> Identity =>
        _inOrder?.Select(weight => FormattableString.Invariant($"{weight}"))
        ?? _byName
            ?.Select(pair => FormattableString.Invariant($"{pair.Key}={pair.Value}"))
            .Order(StringComparer.Ordinal)
            .AsEnumerable()
        ?? [FormattableString.Invariant($"beta({_shape.A},{_shape.B})")];

    /// <summary>One weight for each variable, in the set's order.</summary>
    public static Weights InOrder(IEnumerable<double> weights) => new([.. weights], null, default);

    /// <summary>Weights by column name, variant ID or <c>chr:pos:ref:alt</c>. A variable that has none is dropped, with a warning.</summary>
    public static Weights ByName(IReadOnlyDictionary<string, double> weights) =>
        new(null, new Dictionary<string, double>(weights), default);

    /// <summary>Weights by name from a file of two columns: name, weight.</summary>
    public static Weights Read(string path) => new(null, WeightFile.Read(path), default, Path.GetFileName(path));

    /// <summary>Weights from variants' scores, such as CADD's. Of several for one variant the largest is used.</summary>
    /// <param name="genotypes">Only their variants' scores are kept.</param>
    /// <param name="path">A VCF file, a table, or a file of annotations that has scores.</param>
    /// <param name="field">The field or column, if it is not <c>weight</c>, <c>score</c>, <c>CADD_PHRED</c> or <c>PHRED</c>.</param>
    public static Weights FromScores(Genotypes genotypes, string path, string? field = null) =>
        new(
            null,
            VariantNumbers.Scores(path, field, genotypes),
            default,
            Path.GetFileName(path) + (field is null ? "" : $" ({field})")
        );

    /// <summary>The Beta(a, b) density at each variant's minor allele frequency. The default favours rare variants, as SKAT does.</summary>
    public static Weights Beta(double a = 1, double b = 25) =>
        a > 0 && b > 0 && double.IsFinite(a + b)
            ? new(null, null, (a, b))
            : throw new GlmaspuException("Both shapes of Beta weights must be positive, as in beta(1,25).");

    internal void CheckAgainst(IColumnSource source)
    {
        if (_inOrder is not null && _inOrder.Length != source.Names.Count)
            throw new GlmaspuException(
                $"There are {_inOrder.Length} weights for {source.Names.Count} variables. Give one for each, or give them by name."
            );
    }

    /// <summary>A variable's weight, or null if it has none. <paramref name="values"/> are as coded, with none missing.</summary>
    internal double? Of(IColumnSource source, int column, ReadOnlySpan<double> values, double mean)
    {
        if (_inOrder is not null)
            return _inOrder[column];
        if (_lookup is not null)
            return Closest([.. _lookup.Of(source, column)], source.Names[column]);
        foreach (double value in values)
        {
            if (value is < 0 or > 2)
                throw new GlmaspuException(
                    FormattableString.Invariant(
                        $"Beta weights need allele counts from 0 to 2, but '{source.Names[column]}' has the value {value}. Use other weights."
                    )
                );
        }
        return MathNet.Numerics.Distributions.Beta.PDF(_shape.A, _shape.B, Math.Min(mean, 2 - mean) / 2);
    }

    private static double? Closest((string Name, NameFit Fit, double Weight)[] named, string variable)
    {
        if (named is not [var closest, ..])
            return null;
        foreach ((string name, NameFit fit, double weight) in named)
        {
            if (fit == closest.Fit && weight != closest.Weight)
                throw new GlmaspuException(
                    $"'{variable}' has different weights as '{closest.Name}' and as '{name}'. Keep one."
                );
        }
        return closest.Weight;
    }
}
