using System.Numerics.Tensors;
using Glmaspu.Data;
using Glmaspu.Models;
using Glmaspu.Numerics;

namespace Glmaspu.SetTests;

/// <summary>Each centred variable of a set times each centred moderator, named as R names interactions and made as they are read.</summary>
internal sealed class ProductColumns : IColumnSource
{
    private const long MostProducts = 10_000_000;

    private readonly IColumnSource _source;
    private readonly CenteredColumns[] _factors;

    public ProductColumns(IColumnSource source, CenteredColumns main, Moderators moderators)
    {
        IReadOnlyList<CenteredColumn> others = moderators.Columns.Columns;
        OptionRules.Require(
            (long)main.Columns.Count * others.Count <= MostProducts,
            $"{main.Columns.Count:N0} × {others.Count:N0} products are over the limit of {MostProducts:N0}. Prune or divide the sets."
        );
        // Where two sets overlap, a variable is not multiplied by itself, and a pair is taken in one order only.
        int?[] twins =
        [
            .. main.Columns.Select(column =>
                moderators.TableColumns.Count == 0 ? moderators.Columns.Find(column)?.Index : null
            ),
        ];
        HashSet<int> shared = [.. twins.OfType<int>()];
        HashSet<int> alike =
        [
            .. others
                .Where(other => shared.Count > 0 && shared.Contains(moderators.Columns.Find(other)!.Index))
                .Select(other => other.Index),
        ];
        Pairs =
        [
            .. main.Columns.SelectMany(
                (column, j) =>
                    others
                        .Where(other =>
                            twins[j] is not int twin
                            || !alike.Contains(other.Index)
                            || moderators.Columns.Find(other)!.Index > twin
                        )
                        .Select(other => (column, other))
            ),
        ];
        (_source, Dropped) = (source, main.Dropped);
        _factors = moderators.TableColumns.Count == 0 ? [main, moderators.Columns] : [main];
        Names = [.. Pairs.Select(pair => $"{pair.Main.Name}:{pair.Moderator.Name}")];
        Notes =
        [
            $"Tested: the set's interaction with {moderators.Label}, beyond their main effects.",
            .. moderators.Notes,
            .. source.Notes,
        ];
        Warnings = [.. source.Warnings, .. moderators.Columns.Warnings];
    }

    public IReadOnlyList<(CenteredColumn Main, CenteredColumn Moderator)> Pairs { get; }

    public IReadOnlyList<string> Names { get; }

    public IReadOnlyList<DroppedVariable> Dropped { get; }

    public IReadOnlyList<string> Notes { get; }

    public IReadOnlyList<string> Warnings { get; }

    /// <summary>The variables of the set and of any second set. An environment is a covariate, and does not count.</summary>
    public IEnumerable<CenteredColumn> Factors => _factors.SelectMany(factors => factors.Columns);

    public bool HasFactor(CenteredColumn column) => _factors.Any(factors => factors.Find(column) is not null);

    public Locus? LocusOf(int column) => _source.LocusOf(Pairs[column].Main.Index);

    public void Read(int column, Span<double> values) =>
        TensorPrimitives.Multiply(Pairs[column].Main.Values, Pairs[column].Moderator.Values, values);

    /// <summary>Gives each product the weight of its variable of the set, since names and allele frequencies belong to those.</summary>
    public Weights Carry(Weights weights)
    {
        weights.CheckAgainst(_source);
        double[] coded = new double[Pairs[0].Main.Values.Length];
        Dictionary<CenteredColumn, double?> ofMain = Pairs
            .Select(pair => pair.Main)
            .Distinct()
            .ToDictionary(
                main => main,
                main =>
                {
                    _source.Read(main.Index, coded);
                    return weights.Of(_source, main.Index, coded, MissingValues.Fill(coded));
                }
            );
        return Weights.ByName(
            Names
                .Zip(Pairs, (name, pair) => (name, Weight: ofMain[pair.Main]))
                .Where(product => product.Weight is not null)
                .ToDictionary(product => product.name, product => product.Weight!.Value)
        );
    }
}
