using System.Numerics.Tensors;
using Glmaspu.Models;
using Glmaspu.Numerics;
using MathNet.Numerics;

namespace Glmaspu.SetTests;

/// <summary>
/// The univariate minimum p-value test: each product is tested in a model with the covariates and its own main effects, and the least
/// p-value is multiplied by their number. A product gets the score test, which for a Gaussian outcome is the exact t test.
/// </summary>
internal sealed class UminpTest : InteractionTest
{
    public override string Name => "uminp";

    public override string Title => "UminP";

    public override string Citation =>
        "the Bonferroni-adjusted least univariate p-value (UminP; as in Wu, Xu, Shen and Pan 2020)";

    public override IReadOnlyList<PValueMethod> Methods { get; } = [PValueMethod.Asymptotic];

    public override string NeededModel => "a plain null model, and an environment or a second set to interact with";

    public override bool UsesWeights => false;

    public override bool Supports(NullModel model, TestOptions options) => model.IsPlain && options.IsInteraction;

    public override IReadOnlyList<string> ComponentNames(TestOptions options) => [Name];

    /// <summary>ln P(|T| ≥ |t|). Past the range of a double it is the leading term of the incomplete beta function.</summary>
    public static double LogStudentTail(double t, double freedom)
    {
        double x = freedom / (freedom + (t * t)),
            half = freedom / 2,
            tail = SpecialFunctions.BetaRegularized(half, 0.5, x);
        return tail > 1e-290
            ? Math.Log(Math.Min(tail, 1))
            : (half * Math.Log(x)) - (0.5 * Math.Log(1 - x)) - Math.Log(half) - SpecialFunctions.BetaLn(half, 0.5);
    }

    protected override Finding Run(Interaction interaction, Workers workers)
    {
        GlmFit plain = interaction.Plain.Glm;
        var products = (ProductColumns)interaction.Tested;
        // A product that its own main effects explain, as when all carriers share one environment, has no test and is dropped here.
        var set = new PreparedSet(new OrthogonalProducts(products, plain), plain, new(), workers);
        var tests = new (double Score, double Z, double LogP)[set.Count];
        workers.For(set.Count, j => tests[j] = TestOne(plain, products, set.Variables[j].Column));
        int best = Enumerable.Range(0, set.Count).MinBy(j => tests[j].LogP);
        double logP = Math.Min(0, tests[best].LogP + Math.Log(set.Count));
        return new(set, PValueMethod.Asymptotic, Finding.Exact(logP, logP), [tests[best].Z * tests[best].Z])
        {
            Scores =
            [
                .. set.Variables.Select(
                    (variable, j) =>
                        new VariableScore(
                            variable.Name,
                            tests[j].Score,
                            tests[j].Z,
                            j == best ? 1 : 0,
                            products.LocusOf(variable.Column)
                        )
                ),
            ],
        };
    }

    private static (double Score, double Z, double LogP) TestOne(GlmFit plain, ProductColumns products, int column)
    {
        int n = plain.N;
        (CenteredColumn main, CenteredColumn moderator) = products.Pairs[column];
        WeightedBasis span = WeightedBasis.Of(
            [.. plain.Span.Columns, main.Values, moderator.Values],
            [.. Enumerable.Repeat(1.0, n)]
        );
        var solver = new GlmSolver(plain.Distribution, span, n);
        solver.Refit(plain.Y, plain.Eta);
        double[] x = new double[n],
            weighted = new double[n];
        products.Read(column, x);
        WeightedBasis.Of(span.Columns, solver.Curvature).Project(x);
        TensorPrimitives.Multiply<double>(x, solver.Curvature, weighted);
        double score = TensorPrimitives.Dot<double>(x, solver.Slope),
            variance = TensorPrimitives.Dot<double>(x, weighted),
            z = variance > 0 ? score / Math.Sqrt(variance) : 0;
        if (plain.Family != Family.Gaussian)
            return (score / n, z, LogProbability.TwoSidedNormalTail(z));
        double freedom = n - span.Columns.Count - 1,
            squares = TensorPrimitives.SumOfSquares<double>(solver.Slope);
        OptionRules.Require(
            freedom >= 1,
            $"{n} subjects are too few to fit the covariates, the main effects and an interaction. Use fewer covariates."
        );
        double t = squares > 0 ? z / Math.Sqrt(Math.Max(squares - (z * z), 1e-15 * squares) / freedom) : 0;
        return (score / n, t, LogStudentTail(t, freedom));
    }
}
