using Glmaspu.Data;

namespace Glmaspu.Genetics;

/// <summary>What a file says of variants or columns, found by <see cref="VariantName"/>'s rule. Safe for several threads.</summary>
/// <param name="entries">A name and its value. A name can come more than once.</param>
internal sealed class VariantLookup<T>(IReadOnlyCollection<(string Name, T Value)> entries)
{
    private readonly ILookup<string, T> _byText = entries.ToLookup(entry => entry.Name, entry => entry.Value);

    private readonly Lazy<ILookup<long, (VariantName Name, T Value)>> _byPosition = new(() =>
        entries
            .Select(entry => (Name: VariantName.Parse(entry.Name), entry.Value))
            .Where(entry => entry.Name.Chromosome is not null)
            .ToLookup(entry => entry.Name.Position)
    );

    /// <summary>The entries that name a column of a set. One that is not a variant is found by its name alone.</summary>
    public IEnumerable<(string Name, NameFit Fit, T Value)> Of(IColumnSource source, int column)
    {
        string name = source.Names[column];
        // A product with a moderator has its variant's place, but a name of its own.
        return source.LocusOf(column)?.Identity is { } variant && variant.Name == name ? Of(variant) : WithText(name);
    }

    /// <summary>The entries that name a variant, the closest fits first.</summary>
    public IEnumerable<(string Name, NameFit Fit, T Value)> Of(VariantIdentity variant)
    {
        IEnumerable<(string, NameFit Fit, T)> byPlace = _byPosition
            .Value[variant.Position]
            .Select(entry => (entry.Name.Text, Fit: entry.Name.Fit(variant), entry.Value))
            .Where(entry => entry.Fit is not (NameFit.Id or NameFit.None))
            .OrderBy(entry => entry.Fit);
        return variant.Ids.Append(variant.Name).Distinct().SelectMany(WithText).Concat(byPlace);
    }

    private IEnumerable<(string Name, NameFit Fit, T Value)> WithText(string text) =>
        _byText[text].Select(value => (text, NameFit.Id, value));
}
