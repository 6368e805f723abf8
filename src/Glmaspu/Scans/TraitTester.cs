using Glmaspu.Data;
using Glmaspu.Numerics;
using Glmaspu.Scores;
using Glmaspu.SetTests;

namespace Glmaspu.Scans;

/// <summary>Fills one outcome's rows of a set: one row, or one for each mask and limit and then the combined one. Thread-safe.</summary>
internal sealed class TraitTester(TestContext context, IReadOnlyList<SetTest> tests, ScanOptions options)
{
    public TestContext Context => context;

    public NullModel Model => context.Model;

    public IReadOnlyList<SetTest> Tests => tests;

    /// <param name="rows">Receive the results.</param>
    /// <param name="set">The set.</param>
    /// <param name="open">Gives its variables on this outcome's subjects.</param>
    /// <param name="workers">The threads.</param>
    public void Fill(RowCells[] rows, NamedSet set, Func<IColumnSource> open, Workers workers)
    {
        string? obstacle = Attempt(() =>
        {
            IColumnSource source = open();
            TraitTester own = source is StandInStudy study
                ? new(TestContext.Of((SummaryModel)Model, study, context.Options), tests, options)
                : this;
            if (options.Masks is null)
                own.FillPlain(rows[0], set, VariantBlock.Of(source, Model.N), workers);
            else
                own.FillMasks(rows, set, MaskedSet.Of(options.Masks, set, source), workers);
        });
        foreach (RowCells row in rows)
            row[ScanColumns.Status] ??= obstacle;
    }

    /// <summary>Whatever goes wrong with one set becomes its status. Trouble with the machine ends the run, which can be resumed.</summary>
    private static string? Attempt(Action test)
    {
        try
        {
            test();
            return null;
        }
        catch (EmptySetException empty)
        {
            return empty.Status;
        }
        catch (Exception failure)
            when (failure is not (OperationCanceledException or IOException or OutOfMemoryException)
                && failure.InnerException is not IOException
            )
        {
            return ScanRow.Failed + failure.Message;
        }
    }

    private string? OutsideLimits(NamedSet set, int variables) =>
        variables == 0 ? null
        : set.Members.Count < options.MinGenes ? $"fewer than {options.MinGenes} genes"
        : set.Members.Count > options.MaxGenes ? $"more than {options.MaxGenes} genes"
        : variables < options.MinVariables ? $"fewer than {options.MinVariables} variables"
        : variables > options.MaxVariables ? $"more than {options.MaxVariables} variables"
        : null;

    private void FillPlain(RowCells row, NamedSet set, VariantBlock source, Workers workers)
    {
        row[ScanColumns.Variables] = ScanRow.Format(source.Names.Count);
        row[ScanColumns.Status] = OutsideLimits(set, source.Names.Count);
        if (row[ScanColumns.Status] is not null)
            return;
        row.Fill(context.Run(tests[0], source, workers));
        foreach (SetTest other in tests.Skip(1))
        {
            string? obstacle = Attempt(() =>
            {
                TestResult beside = context.Run(other, source, workers);
                row.FillOther(other, beside.Overall, beside.Warnings);
            });
            if (obstacle is not null)
                row.Warn($"{other.Name}: {obstacle}");
        }
    }

    /// <summary>If one mask fails, all do: a combined p-value of the rest would pass for that of the whole gene.</summary>
    private void FillMasks(RowCells[] rows, NamedSet set, MaskedSet masked, Workers workers)
    {
        masked = masked with
        {
            Members =
            [
                .. masked.Members.Select(mask =>
                    mask with
                    {
                        Obstacle = mask.Obstacle ?? OutsideLimits(set, mask.Columns.Length),
                    }
                ),
            ],
        };
        RowCells combined = rows[^1];
        foreach (RowCells row in rows)
            row[ScanColumns.Unannotated] = ScanRow.Format(masked.Unannotated);
        MaskResults results = new MaskTester(context, tests[0], masked).Run(set.Name, workers);
        foreach ((RowCells row, MaskRow mask) in rows.Zip(results.Rows))
        {
            row[ScanColumns.Variables] = ScanRow.Format(mask.Members.Columns.Length);
            if (mask.Result is null)
                row[ScanColumns.Status] = mask.Status;
            else
                row.Fill(mask.Result);
        }
        if (results.Tails is null)
        {
            combined[ScanColumns.Status] = masked.EmptyStatus;
            foreach (string warning in masked.Source.Warnings)
                combined.Warn(warning);
            return;
        }
        combined.Fill(results);
        foreach (SetTest other in tests.Skip(1))
        {
            if (
                Attempt(() => FillOther(rows, new MaskTester(context, other, masked).Run(set.Name, workers)))
                is string obstacle
            )
                combined.Warn($"{other.Name}: {obstacle}");
        }
    }

    private static void FillOther(RowCells[] rows, MaskResults results)
    {
        foreach ((RowCells row, MaskRow mask) in rows.Zip(results.Rows))
        {
            if (mask.Result is { } result)
                row.FillOther(results.Definition, result.Overall, result.Warnings);
            else if (row[ScanColumns.Status] == ScanRow.Ok)
                row.Warn($"{results.Definition.Name}: {mask.Status}");
        }
        if (results.Tails is not null)
            rows[^1].FillOther(results.Definition, results.Combined, results.Warnings);
    }
}
