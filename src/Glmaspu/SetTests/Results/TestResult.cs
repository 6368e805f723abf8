using Glmaspu.Data;
using Glmaspu.SetTests;
using Glmaspu.Tails;
using Microsoft.Data.Analysis;

namespace Glmaspu;

/// <summary>The result of testing one set.</summary>
public sealed partial class TestResult
{
    private readonly TestComponent _overall;

    internal TestResult(SetTest test, TestContext context, Finding finding)
    {
        (Definition, Context, Finding, Model) = (test, context, finding, finding.Model ?? context.Model);
        _overall = new(test.Name, double.NaN, finding.Tails.Overall);
        Components =
        [
            .. test.ComponentNames(context.Options)
                .Select((name, k) => new TestComponent(name, finding.Statistics[k], finding.Tails.Components[k])),
        ];
        if (Components.Append(_overall).Any(component => !double.IsFinite(component.Log10P) || component.Log10P > 0))
            throw new GlmaspuException(
                $"The {OptionNames.Of(Method)} p-value of {Title} is undefined for this set. Use another p-value method."
            );
        Best = finding.Best is int best ? Components[best] : Components.MinBy(component => component.Log10P)!;
        Scores = finding.Scores ?? ScoresOf(finding.Set, finding.SharePower);
        Notes = [.. finding.Set.Source.Notes, .. finding.Notes, .. Model.Advice];
        string[] restsOn = Model.HasSubjects && FewSubjects.Of(finding, Scores, Model.Subjects) is { } few ? [few] : [];
        Warnings = [.. Model.Warnings, .. finding.Set.Warnings, .. finding.Tails.Warnings, .. restsOn];
        Interpretation =
            PValue >= 0.05
                ? "There is no evidence at the 5% level that the set is associated with the outcome."
                : finding.Pattern ?? "The set is associated with the outcome at the 5% level.";
    }

    /// <summary>The test's name, such as <c>"aspu"</c>.</summary>
    public string Test => Definition.Name;

    /// <summary>How the p-value was found.</summary>
    public PValueMethod Method => Finding.Method;

    /// <summary>The null model, on the subjects that the set covers. It says which family was used and which value is the case.</summary>
    public NullModel Model { get; }

    /// <summary>The number of subjects; 0 for a GWAS that does not say.</summary>
    public int N => Context.StandIn?.Subjects ?? Model.N;

    /// <summary>The number of variables that were tested.</summary>
    public int Variables => Scores.Count;

    /// <summary>The p-value of the whole set, never below 1e-300.</summary>
    public double PValue => _overall.PValue;

    /// <summary>The p-value's base-10 logarithm, which has no lower limit.</summary>
    public double Log10P => _overall.Log10P;

    /// <summary>The p-value's relative standard error from simulation (0.1 is 10%); null where it is not random.</summary>
    public double? RelativeError => _overall.RelativeError;

    /// <summary>Whether the p-value is only an upper bound: it is past the floor of 1e-50, or no draw reached the data.</summary>
    public bool IsBound => _overall.IsBound;

    /// <summary>The number of plain null draws.</summary>
    public long Draws => Finding.Tails.Draws;

    /// <summary>The seed of the draws.</summary>
    public long Seed => Options.Seed;

    /// <summary>The statistics that the test combines.</summary>
    public IReadOnlyList<TestComponent> Components { get; }

    /// <summary>Each tested variable's score and share of the signal, in the set's order.</summary>
    public IReadOnlyList<VariableScore> Scores { get; }

    /// <summary>The variables that were left out, and why.</summary>
    public IReadOnlyList<DroppedVariable> Dropped => Finding.Set.Dropped;

    /// <summary>One sentence on what the result suggests.</summary>
    public string Interpretation { get; }

    /// <summary>Facts about the input and the method, such as how many samples matched.</summary>
    public IReadOnlyList<string> Notes { get; }

    /// <summary>What to know before trusting the p-value, the model's warnings included.</summary>
    public IReadOnlyList<string> Warnings { get; }

    internal SetTest Definition { get; }

    internal TestContext Context { get; }

    internal TestOptions Options => Context.Options;

    /// <summary>The p-value of the whole set.</summary>
    internal TestComponent Overall => _overall;

    internal Finding Finding { get; }

    /// <summary>The same test on fewer subjects; null in a scan.</summary>
    internal Func<Subjects, TestResult>? Retest { get; init; }

    internal string Title => Definition.Title;

    internal string ShortTitle => Title.Length > 14 ? Test : Title;

    /// <summary>Null in a scan.</summary>
    internal VariableSet? Set => Context.Set;

    /// <summary>The mask and limit that chose its variants from the set; null without masks.</summary>
    internal (Masks Of, string Name)? Mask { get; set; }

    /// <summary>The set's name, cut short if it is a long list.</summary>
    internal string? SetName => Set?.Label is { Length: > 40 } list ? list[..39] + "…" : Set?.Label;

    /// <summary>Such as "APP and ldl", or "SYN3 × smoker and sbp".</summary>
    internal string Subject => SubjectIn(Mask?.Name);

    internal object? Details => Finding.Details;

    internal FarTailMethod FarTail => Finding.Tails.FarTail;

    internal TestComponent Best { get; }

    internal VariableScore Top => Scores.MaxBy(score => score.Share)!;

    /// <summary>A component by name, such as <c>result["2"]</c> or <c>result["inf"]</c>.</summary>
    public TestComponent this[string component] =>
        Components.FirstOrDefault(candidate => candidate.Name.Equals(component, StringComparison.OrdinalIgnoreCase))
        ?? throw new GlmaspuException(
            $"The result has no component '{component}'. It has {Spelling.Few(Components.Select(candidate => candidate.Name), 12)}."
        );

    /// <summary>A row for each component and, if there are several, a last one for the whole test: name, statistic, pValue, log10P, relativeError, isBound.</summary>
    public DataFrame ToDataFrame()
    {
        TestComponent[] rows = Components.Count > 1 ? [.. Components, _overall] : [.. Components];
        return new(
            new StringDataFrameColumn("name", rows.Select(row => row.Name)),
            new DoubleDataFrameColumn(
                "statistic",
                rows.Select(row => double.IsNaN(row.Statistic) ? null : (double?)row.Statistic)
            ),
            new DoubleDataFrameColumn("pValue", rows.Select(row => row.PValue)),
            new DoubleDataFrameColumn("log10P", rows.Select(row => row.Log10P)),
            new DoubleDataFrameColumn("relativeError", rows.Select(row => row.RelativeError)),
            new BooleanDataFrameColumn("isBound", rows.Select(row => row.IsBound))
        );
    }

    /// <summary>A row for each variable: name, score, z, share, countedAllele.</summary>
    public DataFrame ScoresToDataFrame() =>
        new(
            new StringDataFrameColumn("name", Scores.Select(row => row.Name)),
            new DoubleDataFrameColumn("score", Scores.Select(row => row.Score)),
            new DoubleDataFrameColumn("z", Scores.Select(row => row.Z)),
            new DoubleDataFrameColumn("share", Scores.Select(row => row.Share)),
            new StringDataFrameColumn("countedAllele", Scores.Select(row => row.CountedAllele!))
        );

    /// <summary>The result as a plain-text report.</summary>
    public override string ToString() => ResultSummary.Of(this).ToText();

    /// <summary>What was tested against what.</summary>
    internal string SubjectIn(string? mask)
    {
        string? moderator = Options.Environment
            ?? (Options.InteractWith is { } other ? other.Label ?? "a second set" : null);
        string set = $"{SetName ?? Summary.Count(Variables, "variable")}{(mask is null ? "" : $" ({mask})")}";
        return $"{set}{(moderator is null ? "" : $" × {moderator}")} and {Model.OutcomeName}";
    }

    private static VariableScore[] ScoresOf(PreparedSet set, double power)
    {
        double[] z =
        [
            .. set.Variables.Select(variable =>
                set.N * variable.Score / Math.Sqrt(set.Dispersion * variable.ModelVariance)
            ),
        ];
        double[] sizes = double.IsInfinity(power)
            ? [.. z.Select(Math.Abs)]
            : [.. set.Variables.Select(variable => Math.Abs(variable.Score))];
        double largest = sizes.Max();
        double[] shares =
        [
            .. sizes.Select(size => size >= largest * (1 - 1e-12) ? 1 : Math.Pow(size / largest, power)),
        ];
        double total = shares.Sum();
        return
        [
            .. set.Variables.Select(
                (variable, j) =>
                    new VariableScore(
                        variable.Name,
                        variable.Score,
                        z[j],
                        shares[j] / total,
                        set.Source.LocusOf(variable.Column)
                    )
            ),
        ];
    }
}
