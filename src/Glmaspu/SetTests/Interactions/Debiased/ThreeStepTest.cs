using System.Numerics.Tensors;
using Glmaspu.Data;
using Glmaspu.Models;
using Glmaspu.Numerics;
using Glmaspu.Tails;

namespace Glmaspu.SetTests;

/// <summary>
/// The three-step test of Zhang and Cheng (2017) for linear models: split the subjects, screen all the columns on 30% of them, and on
/// the rest compare the largest desparsified lasso estimate among the tested columns with its Gaussian multiplier bootstrap.
/// </summary>
internal abstract class ThreeStepTest(bool studentized) : InteractionTest
{
    private const double ScreeningShare = 0.3;
    private const int MostColumns = 2000,
        DefaultDraws = 10_000;

    public override IReadOnlyList<PValueMethod> Methods { get; } = [PValueMethod.Bootstrap];

    public override string NeededModel => $"a gaussian outcome, and {base.NeededModel}";

    public override bool UsesWeights => false;

    public override bool Supports(NullModel model, TestOptions options) =>
        base.Supports(model, options) && model.Family == Family.Gaussian;

    public override IReadOnlyList<string> ComponentNames(TestOptions options) => [Name];

    protected override Finding Run(Interaction interaction, Workers workers)
    {
        (GlmFit plain, TestOptions options) = (interaction.Plain.Glm, interaction.Options with { Weights = null });
        var set = new PreparedSet(interaction.Tested, plain, options, workers);
        double[][] columns =
        [
            .. set.ReadAll(adjusted: false),
            .. interaction.Nuisance.Columns.Select(column => column.Values),
        ];
        int[] order = [.. Enumerable.Range(0, plain.N)];
        new RandomStream(options.Seed, Purpose.Splits, 0).Shuffle(order.AsSpan());
        int cut = (int)(ScreeningShare * plain.N);
        (SamplePart screening, SamplePart testing) = (new(plain, order[..cut]), new(plain, order[cut..]));
        OptionRules.Require(
            screening.Freedom >= 10,
            $"{plain.N} subjects are too few to split for {Title}. Use aispu."
        );

        IEnumerable<int> ranked =
            columns.Length < testing.Freedom
                ? Enumerable.Range(0, columns.Length)
                : screening.Rank(columns, options.Seed, workers);
        (int Place, double[] Values, double Scale)[] kept =
        [
            .. ranked
                .Select(j => (j, Standard: testing.Standardize(columns[j])))
                .Where(pair => pair.Standard is not null)
                .Take(testing.Freedom - 1)
                .Select(pair => (pair.j, pair.Standard!.Value.Values, pair.Standard.Value.Scale)),
        ];
        OptionRules.Require(
            kept.Length <= MostColumns,
            $"{Title} regresses each of {kept.Length:N0} columns on the others, and is limited to {MostColumns:N0}. Use aispu, or a smaller set."
        );
        int[] tested = [.. Enumerable.Range(0, kept.Length).Where(k => kept[k].Place < set.Count)];

        double[] z = new double[set.Count],
            estimates = new double[set.Count];
        TailEstimate tails = Finding.Exact(0, 0);
        if (tested.Length > 0)
        {
            var lasso = new DebiasedLasso(
                [.. kept.Select(column => column.Values)],
                testing.Y,
                testing.Freedom,
                workers
            );
            var influences = new double[tested.Length][];
            workers.For(tested.Length, t =>
            {
                (int place, _, double scale) = kept[tested[t]];
                (double estimate, influences[t]) = lasso.Of(tested[t]);
                double deviation = TensorPrimitives.Norm<double>(influences[t]),
                    divisor = studentized ? deviation : scale;
                (z[place], estimates[place]) = (estimate / deviation, estimate / divisor);
                TensorPrimitives.Divide(influences[t], divisor, influences[t]);
            });
            tails = MultiplierBootstrap.OfLargest(
                influences,
                [.. tested.Select(k => estimates[kept[k].Place])],
                options.Draws ?? DefaultDraws,
                options.Seed,
                workers
            );
        }
        int best = TensorPrimitives.IndexOfMaxMagnitude<double>(estimates);
        return new(set, PValueMethod.Bootstrap, tails, [Math.Abs(estimates[best])])
        {
            Scores =
            [
                .. set.Variables.Select(
                    (variable, j) =>
                        new VariableScore(
                            variable.Name,
                            estimates[j],
                            z[j],
                            j == best ? 1 : 0,
                            set.Source.LocusOf(variable.Column)
                        )
                ),
            ],
            Notes =
            [
                $"Screening on {Summary.Count(cut, "subject")} kept {tested.Length} of the {set.Count} tested variables, which were tested on the other {plain.N - cut}. The split depends on the seed.",
            ],
        };
    }
}

/// <summary>The largest estimate itself.</summary>
internal sealed class NstTest() : ThreeStepTest(studentized: false)
{
    public override string Name => "nst";

    public override string Title => "NST";

    public override string Citation => "the non-studentized three-step test (Zhang and Cheng 2017)";
}

/// <summary>The largest estimate over its standard error.</summary>
internal sealed class StTest() : ThreeStepTest(studentized: true)
{
    public override string Name => "st";

    public override string Title => "ST";

    public override string Citation => "the studentized three-step test (Zhang and Cheng 2017)";
}
