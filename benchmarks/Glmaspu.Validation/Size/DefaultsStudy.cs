namespace Glmaspu.Validation;

/// <summary>The size of every other test's default, with few cases and rare variants, as far down as its cost allows.</summary>
internal sealed class DefaultsStudy : Study
{
    private const int Subjects = 2000;
    private const int Outcomes = 32;

    /// <summary>The variants with up to 10 carriers.</summary>
    private const int Pooled = 12;

    private static readonly int[] All = [.. Enumerable.Range(0, 20)];

    /// <summary>With the rarest variants as a mask, since some tests pool them.</summary>
    public static ScreenView WithPooled { get; } = new() { Masks = [All, All[..Pooled]] };

    public override string Name => "defaults";

    public override void Run(StudySettings settings)
    {
        var standardized = new ScreenView { Standardize = true };
        var weights = new TestOptions { Weights = Weights.InOrder(All.Select(j => 1.0 + j)) };
        Trial[] trials =
        [
            new("burden", 2.5e-6, Expected: 20, WithPooled),
            new("skat", 2.5e-6, Expected: 20, WithPooled),
            new("skat-o", 2.5e-6, Expected: 20, WithPooled),
            new("acat-v", 2.5e-6, Expected: 20, new() { Masks = [All[..Pooled], All[Pooled..]] })
            {
                TestsEveryCandidate = true,
            },
            new("goeman", 1e-3, Expected: 16),
            new("hdglm", 1e-3, Expected: 16),
            new("prs", 1e-3, Expected: 32),
            new("side-information", 1e-3, Expected: 16) { Options = weights },
            new("double-cauchy", 1e-3, Expected: 16, standardized) { TestsEveryCandidate = true },
            new("aispu", 1e-3, Expected: 16) { Options = new() { Environment = "z1" } },
            new("zip-vc", 1e-3, Expected: 8) { Family = Family.Zip },
            new("aspu", 1e-3, Expected: 8) { Family = Family.Zip },
        ];
        Header("test", "outcome", "α", "data sets", "size ratio");
        foreach (Trial trial in trials.Where(trial => settings.Includes($"{trial.Test} {trial.Family}")))
        {
            int dataSets = settings.Scaled((int)Math.Round(trial.Expected / trial.Alpha));
            Row(
                trial.Test,
                trial.Family == Family.Zip ? "counts, 5% susceptible" : "2% cases",
                $"{trial.Alpha:0.#e0}",
                $"{dataSets:N0}",
                SizeRatio(trial.Rejections(dataSets, settings), dataSets, trial.Alpha)
            );
        }
    }

    /// <param name="Test">Its name.</param>
    /// <param name="Alpha">The level.</param>
    /// <param name="Expected">The rejections that a valid test should make, which sets the number of data sets.</param>
    /// <param name="View">Null if no screen follows the statistic closely, so that every data set is tested.</param>
    private sealed record Trial(string Test, double Alpha, int Expected, ScreenView? View = null)
    {
        public TestOptions Options { get; init; } = new();

        public Family Family { get; init; } = Family.Binomial;

        /// <summary>For a statistic that the screen follows loosely.</summary>
        public bool TestsEveryCandidate { get; init; }

        public int Rejections(int dataSets, StudySettings settings)
        {
            int Among(IEnumerable<Pairing> tested) =>
                Pairing.Rejections(tested, Test, Options, Alpha, settings.Workers);
            if (View is null)
                return Among(
                    Screening.All(
                        [.. Enumerable.Range(0, Outcomes).Select(copy => Screening.FirstOf(Make(copy), copy))],
                        dataSets
                    )
                );
            var screening = new Screening(Make, dataSets, Alpha, settings.Workers, _ => View, largest: 2 * Alpha);
            return TestsEveryCandidate
                ? Among(screening.Candidates(dataSets))
                : screening.Rejections(dataSets, Alpha, dataSet => dataSet.Rejects(Test, Options, Alpha));
        }

        private NullDesign Make(int copy) =>
            NullDesigns.Rare(
                copy,
                Subjects,
                Family,
                Family == Family.Zip ? NullDesigns.FewSusceptible : NullDesigns.TwoPercentCases
            ) with
            {
                Outcomes = Outcomes,
            };
    }
}
