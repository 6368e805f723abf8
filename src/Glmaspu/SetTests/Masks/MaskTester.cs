using System.Collections.Concurrent;
using Glmaspu.Numerics;
using Glmaspu.Tails;

namespace Glmaspu.SetTests;

/// <summary>Runs one test on the masks of one set. Masks with the same variants are tested once.</summary>
internal sealed class MaskTester(TestContext context, SetTest test, MaskedSet set)
{
    private readonly ConcurrentDictionary<string, (TestResult? Result, string Status)> _known = [];

    public MaskResults Run(string name, Workers workers)
    {
        MaskRow[] rows = RowsOf(set, workers);
        return new(name, rows, Combine(rows), context, test, set)
        {
            Without = (column, others) => Combine(RowsOf(set.Without(column), others))?.Overall,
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
            return _known[key] = (
                context.Run(test, new SelectedColumns(set.Source, columns) { Dropped = [] }, workers),
                MaskRow.Ok
            );
        }
        catch (EmptySetException empty)
        {
            return _known[key] = (null, empty.Status);
        }
    }

    private static TailEstimate? Combine(MaskRow[] rows)
    {
        TestResult[] distinct = [.. rows.Select(row => row.Result).OfType<TestResult>().Distinct()];
        return distinct.Length == 0 ? null : CombinedTail.Of(distinct);
    }
}
