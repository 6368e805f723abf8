using System.Collections.Concurrent;
using Glmaspu.Numerics;
using Glmaspu.Scores;
using Glmaspu.Tails;

namespace Glmaspu.SetTests;

/// <summary>Runs one test on the masks of one set. Masks with the same variants are tested once.</summary>
internal sealed class MaskTester
{
    private readonly ConcurrentDictionary<string, (TestResult? Result, string Status)> _known = [];
    private readonly TestContext _context;
    private readonly SetTest _test;
    private readonly MaskedSet _set;

    /// <summary>The columns that some mask takes, ascending, and the block whose summary every mask selects from.</summary>
    private readonly int[] _taken;
    private readonly VariantBlock _whole;

    public MaskTester(TestContext context, SetTest test, MaskedSet set)
    {
        (_context, _test, _set) = (context.For(set.Source), test, set);
        _taken = [.. set.Members.SelectMany(mask => mask.Columns).Distinct().Order()];
        _whole = VariantBlock.Of(new SelectedColumns(set.Source, _taken), context.Model.N);
    }

    public MaskResults Run(string name, Workers workers)
    {
        MaskRow[] rows = RowsOf(_set, workers);
        return new(name, rows, Combine(rows, workers), _context, _test, _set)
        {
            Without = (column, others) => Combine(RowsOf(_set.Without(column), others), others)?.Overall,
        };
    }

    private MaskRow[] RowsOf(MaskedSet masked, Workers workers) =>
        [
            .. masked.Members.Select(mask =>
            {
                (TestResult? result, string status) = mask.Obstacle is null
                    ? Test(mask.Columns, workers)
                    : (null, mask.Obstacle);
                return new MaskRow(mask, status, result);
            }),
        ];

    private (TestResult? Result, string Status) Test(int[] columns, Workers workers)
    {
        string key = string.Join(',', columns);
        if (_known.TryGetValue(key, out (TestResult?, string) known))
            return known;
        try
        {
            VariantBlock mask = _whole.Select(
                new SelectedColumns(_set.Source, columns) { Dropped = [] },
                Array.ConvertAll(columns, column => Array.BinarySearch(_taken, column))
            );
            return _known[key] = (_context.Run(_test, mask, workers), MaskRow.Ok);
        }
        catch (EmptySetException empty)
        {
            return _known[key] = (null, empty.Status);
        }
    }

    private static TailEstimate? Combine(MaskRow[] rows, Workers workers)
    {
        TestResult[] distinct = [.. rows.Select(row => row.Result).OfType<TestResult>().Distinct()];
        return distinct.Length == 0 ? null : CombinedTail.Of(distinct, workers);
    }
}
