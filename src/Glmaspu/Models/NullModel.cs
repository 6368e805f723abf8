using Glmaspu.Data;
using Glmaspu.Models;
using Microsoft.Data.Analysis;

namespace Glmaspu;

/// <summary>The outcome explained by the covariates alone. Fit it once, then test any number of sets against it.</summary>
public partial class NullModel
{
    private readonly Formula? _parsed;
    private readonly Subjects? _subjects;
    private readonly GlmFit? _glm;

    /// <summary>Null unless the model is of summaries.</summary>
    private readonly (string Source, int Subjects)? _summarized;

    /// <summary>Warnings whose cause a refit on fewer subjects no longer sees.</summary>
    private readonly string[] _lasting = [];

    private NullModel(
        Subjects candidates,
        Formula formula,
        Family family,
        double[]? extraOffset = null,
        string[]? lasting = null
    )
    {
        List<string> warnings = [.. Table.WarningsOf(candidates.Data)];
        ModelFrame FrameOf(Subjects subjects) =>
            new(subjects, [formula.Outcome, .. formula.Variables, .. formula.Offsets], warnings);
        ModelFrame frame = FrameOf(candidates);
        Outcome outcome = Outcome.Of(frame, formula.Outcome, family, warnings);
        _lasting = [.. lasting ?? [], .. outcome.Doubt is null ? [] : new[] { outcome.Doubt }];

        // Leaving out one covariate's rows can empty a level of another.
        while (EmptyLevel.Find(frame, formula, outcome) is { } empty)
        {
            (formula, _lasting) = (empty.Formula, [.. _lasting, empty.Warning]);
            frame = FrameOf(empty.Subjects);
            outcome = Outcome.Of(frame, formula.Outcome, outcome.Family, warnings);
        }
        double[] offset = frame.Offset(formula, extraOffset);
        Glm = GlmFit.Of(outcome.Family, outcome.Values, frame.Design(formula), offset, formula.Outcome.Label);
        (_parsed, Family, Subjects, Case, Deviance) = (formula, Glm.Family, frame.Subjects, outcome.Case, Glm.Deviance);
        LogLikelihood = Glm.Distribution.LogLikelihood(Glm.Y, Deviance);
        Coefficients =
        [
            .. Glm
                .Design.Zip(Glm.Estimates(), Glm.StandardErrors())
                .Select(c => new Coefficient(c.First.Name, c.Second, c.Third)),
        ];
        warnings.AddRange(OutcomeChecks.Warnings(Glm, formula.Outcome.Label, Subjects));
        Advice = OutcomeChecks.HeavyTails(Glm, formula.Outcome.Label) is { } advice ? [advice] : [];
        OfRelatives = RelativesIn(Subjects, formula);
        Warnings = [.. warnings.Concat(_lasting).Append(OfRelatives).OfType<string>().Distinct()];
    }

    /// <summary>For a model that builds on a plain fit, whose subjects and covariates it keeps.</summary>
    private protected NullModel(NullModel plain)
    {
        (_parsed, Family, Subjects, Glm, Case) = (plain._parsed, plain.Family, plain.Subjects, plain.Glm, plain.Case);
        (Coefficients, Deviance, LogLikelihood, Warnings) = (
            plain.Coefficients,
            plain.Deviance,
            plain.LogLikelihood,
            plain.Warnings
        );
    }

    /// <summary>For summaries, which have no subjects and no fit.</summary>
    private protected NullModel(string source, Family family, int subjects, IReadOnlyList<string> warnings) =>
        (_summarized, Family, Warnings, Coefficients, Deviance, LogLikelihood) = (
            (source, subjects),
            family,
            warnings,
            [],
            double.NaN,
            double.NaN
        );

    /// <summary>The formula, as it was given.</summary>
    public string Formula => _summarized?.Source ?? Parsed.Text;

    /// <summary>The family that was fitted; never <see cref="Family.Auto"/>.</summary>
    public Family Family { get; private protected init; }

    /// <summary>The value of a binary outcome that counts as the case; null for other families.</summary>
    public string? Case { get; }

    /// <summary>The number of rows analysed.</summary>
    public int N => _summarized?.Subjects ?? Subjects.Count;

    /// <summary>The number of the table's rows that were left out for a missing value, or with a warning for a level without cases.</summary>
    public int DroppedRows => HasSubjects ? (int)Subjects.Data.Rows.Count - N : 0;

    /// <summary>The coefficients, in R's order.</summary>
    public IReadOnlyList<Coefficient> Coefficients { get; private protected init; }

    /// <summary>The residual deviance.</summary>
    public double Deviance { get; private protected init; }

    /// <summary>The maximised log-likelihood.</summary>
    public double LogLikelihood { get; private protected init; }

    /// <summary>What to know before trusting the model.</summary>
    public IReadOnlyList<string> Warnings { get; private protected set; }

    /// <summary>What might give more power, though the p-values hold without it.</summary>
    internal IReadOnlyList<string> Advice { get; } = [];

    internal bool HasSubjects => _summarized is null;

    /// <summary>Null unless the model describes itself in a sentence of its own.</summary>
    internal virtual string? Description => null;

    internal Subjects Subjects
    {
        get => _subjects ?? throw NoSubjects();
        private init => _subjects = value;
    }

    /// <summary>The fit that score tests use: of the covariates alone, or a working one.</summary>
    internal GlmFit Glm
    {
        get => _glm ?? throw NoSubjects();
        private init => _glm = value;
    }

    internal bool IsPlain => GetType() == typeof(NullModel);

    internal virtual string OutcomeName =>
        Parsed.Outcome
            is Expression.Column
                or Expression.Call { Function: Grades.Function, Argument: Expression.Column }
            ? OutcomeColumns.First()
            : Parsed.Outcome.Label;

    /// <summary>The outcome, with the value that is the case unless that is plain.</summary>
    internal string OutcomeEvent => Case is null or "1" or "TRUE" ? OutcomeName : $"{OutcomeName} = {Case}";

    internal IEnumerable<string> OutcomeColumns => _parsed?.Outcome.ColumnNames ?? [];

    private protected Formula Parsed => _parsed ?? throw NoSubjects();

    /// <summary>Fits a null model. Rows that lack the outcome or a covariate are dropped and counted.</summary>
    /// <param name="data">A table with a row per subject.</param>
    /// <param name="formula">An R formula, such as <c>"disease ~ age + sex"</c>. For the zero-inflated families, see <see cref="ZeroInflatedModel"/>.</param>
    /// <param name="family">The outcome's distribution.</param>
    /// <exception cref="GlmaspuException">The formula or the data are unfit; the message names the column.</exception>
    public static NullModel Fit(DataFrame data, string formula, Family family = Family.Auto) =>
        ModelChoice.Fit(data, formula, family, kinship: null);

    /// <summary>The coefficients as a table: name, estimate, standardError, and part if the model has two.</summary>
    public DataFrame ToDataFrame() =>
        new([
            new StringDataFrameColumn("name", Coefficients.Select(c => c.Name)),
            new DoubleDataFrameColumn("estimate", Coefficients.Select(c => c.Estimate)),
            new DoubleDataFrameColumn("standardError", Coefficients.Select(c => c.StandardError)),
            .. Coefficients.Any(c => c.Part is not null)
                ? [new StringDataFrameColumn("part", Coefficients.Select(c => c.Part!))]
                : Array.Empty<DataFrameColumn>(),
        ]);

    /// <summary>The model as a plain-text report.</summary>
    public override string ToString() => Summarize().ToText();

    internal static GlmaspuException NoSubjects() =>
        new("This needs the subjects' own data, which summaries lack. Fit a model to the subjects, or leave this out.");

    internal virtual Summary Summarize() => ModelSummary.Of(this);

    /// <summary>The same model on some of its subjects, less any whose covariate level then has no cases.</summary>
    internal virtual NullModel On(Subjects subjects) =>
        ReferenceEquals(subjects, Subjects) ? this : new(subjects, Parsed, Family, lasting: _lasting);

    /// <summary>The same model with more added to its offset.</summary>
    internal virtual NullModel WithOffset(double[] offset) => new(Subjects, Parsed, Family, offset, _lasting);

    /// <summary>The plain model that another builds on.</summary>
    internal static NullModel FitPlain(Subjects subjects, Formula formula, Family family, double[]? extraOffset) =>
        new(subjects, formula, family, extraOffset);
}
