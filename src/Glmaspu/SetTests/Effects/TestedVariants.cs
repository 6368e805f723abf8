using Glmaspu.Data;
using Glmaspu.Numerics;
using Glmaspu.Tails;
using Microsoft.Data.Analysis;

namespace Glmaspu.SetTests;

/// <summary>A result that may be about variants.</summary>
internal interface IHasVariants
{
    /// <summary>Null unless what was tested are the variants of a genotype file themselves.</summary>
    TestedVariants? Variants { get; }
}

/// <summary>The variants behind a result, one at a time.</summary>
/// <param name="Context">What they were tested against.</param>
/// <param name="Source">Holds them.</param>
/// <param name="Columns">Those that were tested.</param>
/// <param name="Whole">The p-value with all of them.</param>
/// <param name="Without">The p-value without one column; null if nothing is left.</param>
internal sealed record TestedVariants(
    TestContext Context,
    IColumnSource Source,
    int[] Columns,
    Tail Whole,
    Func<int, Workers, Tail?> Without
)
{
    public bool HasEffects => Context.Model is Cohorts || BurdenEffects.Apply(Context.Model, Context.Options);

    public static TestedVariants? Of(
        TestContext context,
        IColumnSource source,
        HashSet<string> tested,
        Tail whole,
        Func<int, Workers, Tail?> without
    )
    {
        int[] columns =
        [
            .. Enumerable.Range(0, source.Names.Count).Where(column => tested.Contains(source.Names[column])),
        ];
        bool areVariants =
            columns.Length == tested.Count && source.LocusOf(columns[0]) is not null && !context.Options.IsInteraction;
        return areVariants ? new(context, source, columns, whole, without) : null;
    }

    public static TestedVariants Require(IHasVariants result) =>
        result.Variants
        ?? throw new GlmaspuException(
            "This needs a test of the variants of a genotype file themselves, not of table columns, interactions or a basis."
        );

    /// <summary>Each variant's own calibrated score test, whose draws hold however few the cases and carriers are.</summary>
    public Tail[] SingleTails(double? precision = null)
    {
        if (Context.Model is Gwas)
            throw new GlmaspuException(
                "Single variants' effects are in the GWAS's own file. The result's scores have their aligned z."
            );
        if (!HasEffects)
            throw new GlmaspuException(
                "Single variants' effects need a null model that is neither penalized nor zero-inflated, without beta0. A zero-inflated result has EffectsToDataFrame."
            );
        var alone = new TestContext(Context.Model, new() { Seed = Context.Options.Seed, Precision = precision })
        {
            StandIn = Context.StandIn,
        };
        SetTest test = TestRegistry.Choose("burden", alone.Model, alone.Options)[0];
        return ForEach(
            (column, workers) => alone.Run(test, new SelectedColumns(Source, [column]), workers).Finding.Tails.Overall
        );
    }

    public DataFrame ToDataFrame()
    {
        TestComponent[] tails = [.. SingleTails().Select(tail => new TestComponent("", double.NaN, tail))];
        BurdenEffect[] effects = ForEach(
            (column, _) =>
                Context.StandIn?.Origin?.BurdenOf([Source.Names[column]])
                ?? BurdenEffects.Of(Context.Model, Source, [column])
        );
        Locus[] loci = [.. Columns.Select(column => Source.LocusOf(column)!)];
        return new(
            new StringDataFrameColumn("name", Columns.Select(column => Source.Names[column])),
            new StringDataFrameColumn("chromosome", loci.Select(locus => locus.Chromosome)),
            new Int64DataFrameColumn("position", loci.Select(locus => locus.Position)),
            new StringDataFrameColumn("countedAllele", loci.Select(locus => locus.CountedAllele)),
            new StringDataFrameColumn("otherAllele", loci.Select(locus => locus.OtherAllele)),
            new StringDataFrameColumn("annotation", loci.Select(locus => locus.Annotation!)),
            new DoubleDataFrameColumn("frequency", loci.Select(locus => locus.Count / locus.Total)),
            new DoubleDataFrameColumn("alleleCount", loci.Select(locus => locus.Count)),
            new Int32DataFrameColumn("carriers", effects.Select(effect => effect.Carriers)),
            new Int32DataFrameColumn("caseCarriers", effects.Select(effect => effect.CaseCarriers)),
            new Int32DataFrameColumn("controlCarriers", effects.Select(effect => effect.ControlCarriers)),
            new StringDataFrameColumn("measure", effects.Select(effect => effect.Measure)),
            new DoubleDataFrameColumn("effect", effects.Select(effect => effect.Estimate)),
            new DoubleDataFrameColumn("lower", effects.Select(effect => effect.Lower)),
            new DoubleDataFrameColumn("upper", effects.Select(effect => effect.Upper)),
            new DoubleDataFrameColumn("pValue", tails.Select(tail => tail.PValue)),
            new DoubleDataFrameColumn("log10P", tails.Select(tail => tail.Log10P)),
            new BooleanDataFrameColumn("isBound", tails.Select(tail => tail.IsBound))
        );
    }

    /// <summary>The variant whose absence raises the p-value most comes first. Without the only variant, the p-value is 1.</summary>
    public (int Column, Tail Tail)[] TailsWithout(CancellationToken cancellation) =>
        [
            .. Columns
                .Zip(ForEach(Without, cancellation), (column, tail) => (column, Tail: tail ?? new Tail(0)))
                .OrderByDescending(left => left.Tail.LogP),
        ];

    public DataFrame LeaveOneOut(CancellationToken cancellation)
    {
        (int Column, Tail Tail)[] rows = TailsWithout(cancellation);
        TestComponent[] tails = [.. rows.Select(row => new TestComponent("", double.NaN, row.Tail))];
        return new(
            new StringDataFrameColumn("name", rows.Select(row => Source.Names[row.Column])),
            new StringDataFrameColumn("annotation", rows.Select(row => Source.LocusOf(row.Column)!.Annotation!)),
            new DoubleDataFrameColumn("alleleCount", rows.Select(row => Source.LocusOf(row.Column)!.Count)),
            new DoubleDataFrameColumn("pValue", tails.Select(tail => tail.PValue)),
            new DoubleDataFrameColumn("log10P", tails.Select(tail => tail.Log10P)),
            new BooleanDataFrameColumn("isBound", tails.Select(tail => tail.IsBound))
        );
    }

    private T[] ForEach<T>(Func<int, Workers, T> work, CancellationToken cancellation = default)
    {
        Workers workers = OptionRules.WorkersFor(Context.Options.Threads, null, cancellation);
        var results = new T[Columns.Length];
        workers.For(Columns.Length, k => results[k] = work(Columns[k], workers.Alone));
        return results;
    }
}
