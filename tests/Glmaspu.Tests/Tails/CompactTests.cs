using Glmaspu.Numerics;
using Glmaspu.SetTests;
using Glmaspu.Tails;
using MathNet.Numerics.Statistics;
using Xunit.Abstractions;

namespace Glmaspu.Tests.Tails;

/// <summary>Draws of a few subjects and a normal rest, against draws of them all.</summary>
public class CompactTests(ITestOutputHelper log)
{
    private static readonly Workers Both = new(2, default);

    [Theory]
    [InlineData(Family.Binomial, 6000, false)]
    [InlineData(Family.Binomial, 6000, true)]
    [InlineData(Family.Gaussian, 3000, false)]
    [InlineData(Family.Poisson, 2000, true)]
    public void EveryMethodAgreesWithDrawsOfAllSubjects(Family family, int n, bool dosages)
    {
        TailProblem problem = ProblemOf(AwkwardStudy.Reaching(-2, family, n, dosages));
        TailEstimate plain = MonteCarlo.Fixed(problem, 100_000, Both);
        double logP = plain.Components.Min(tail => tail.LogP);
        CompactChoice choice = CompactChoice.Of(problem, Both);

        DrawPlan plan = choice.Smoothness.Plan(logP, 0.1, tilted: false, least: null);
        var table = new DrawTable(problem, new CompactDraws(choice.Make(plan)), Both);
        table.ExtendTo(100_000);
        log.WriteLine($"p {Math.Exp(plain.Overall.LogP)}, {plan.Exact.Length} exact");
        Agree(plain, MonteCarlo.Estimate(problem, table));
        Agree(plain, MultilevelSplitting.Estimate(choice.Make(plan), 0.25, Both));

        DrawPlan tilted = choice.Tilted(logP, 0.1);
        CompactNull compact = choice.Make(tilted);
        using var law = new TiltedNull(compact, tilted.Bends ? new(compact, choice.Smoothness, tilted) : null, Both);
        (Tail overall, Dictionary<int, Tail> components) = ImportanceSampling
            .Estimate(law, [.. Enumerable.Range(0, plain.Components.Count)], 0.05, TailSolver.Floor)
            .Value;
        Agree(plain, plain with { Overall = overall, Components = [.. components.Values] });
    }

    /// <summary>A singleton has the largest z, so the far tail of SPU(∞) is a sliver of the draws in which its carrier is a case.</summary>
    [Fact]
    public void AComponentThatTiltsCoverCoarselyStillCountsInTheUnion()
    {
        const int N = 20_000;
        NullModel model = NullModel.Fit(
            Frames.Of(
                ("y", Frames.Make(N, i => i % 200 == 0 || i is > 100 and < 109 ? 1 : 0)),
                ("z", Frames.Make(N, i => Math.Sin(i))),
                ("many", Frames.Make(N, i => i is > 100 and <= 300 ? 1 : 0)),
                ("one", Frames.Make(N, i => i == 1 ? 1 : 0))
            ),
            "y ~ z"
        );
        TestResult result = model.Aspu("many,one", new() { Powers = [2, double.PositiveInfinity], Precision = 0.05 });
        Assert.Equal(FarTailMethod.ImportanceSampling, result.FarTail);
        // At this depth SPU(2) is all of 'many' and SPU(∞) all of 'one', so their tails are disjoint.
        Expect.WithinError(2 * result["2"].PValue, 0.02, result.PValue, result.RelativeError);
    }

    [Theory]
    [InlineData(Family.Binomial)]
    [InlineData(Family.Gaussian)]
    public void ImportanceSamplingReportsItsOwnSpread(Family family)
    {
        NullModel model = AwkwardStudy.Reaching(-7, family, 30_000);
        TestResult[] results =
        [
            .. Enumerable
                .Range(1, 30)
                .Select(seed => model.Aspu(AwkwardStudy.Set, new() { Seed = seed, Standardize = true })),
        ];
        double spread = results.Select(result => Math.Log(result.PValue)).StandardDeviation();
        double reported = results.Select(result => result.RelativeError.Value).RootMeanSquare();
        log.WriteLine($"p {results[0].PValue}, spread {spread:P1}, reported {reported:P1}");
        Assert.All(results, result => Assert.Equal(FarTailMethod.ImportanceSampling, result.FarTail));
        // The standard deviation of 30 values is itself uncertain by 13%.
        Assert.InRange(spread / reported, 0.55, 1.45);
    }

    [Theory]
    [InlineData(Family.Binomial)]
    [InlineData(Family.Gaussian)]
    public void AFarTailIsTheSameOnAnyThreadsAndBesideAnyTest(Family family)
    {
        NullModel model = AwkwardStudy.Reaching(-7, family, 30_000);
        TestResult alone = model.Aspu(AwkwardStudy.Set, new() { Threads = 1, Standardize = true });
        TestResult second = model
            .Compare(AwkwardStudy.Set, "skat,aspu", new() { Threads = 3, Standardize = true })
            .Results[1];
        Assert.NotEqual(FarTailMethod.None, alone.FarTail);
        Assert.Equal(alone.Log10P, second.Log10P);
    }

    [Theory]
    [InlineData(Family.Binomial, true)]
    [InlineData(Family.Gaussian, false)]
    public void ASummaryIsThatOfTheDenseColumns(Family family, bool dosages)
    {
        PreparedSet set = Prepare(
            new(AwkwardStudy.Fit(family, 1500, effect: 1, dosages), new()),
            PValueMethod.Asymptotic
        );
        double[][] x = set.ReadAll(adjusted: true);
        double[] covariance = set.Summary.Covariance([.. set.Variables.Select(variable => variable.Column)], Both);
        for (int j = 0; j < x.Length; j++)
        {
            Assert.Equal(x[j].Zip(set.Fit.Residuals, (value, r) => value * r).Average(), set.Variables[j].Score, 1e-10);
            for (int k = 0; k < x.Length; k++)
                Assert.Equal(
                    x[j].Select((value, i) => value * set.Fit.Variance[i] * x[k][i]).Sum(),
                    covariance[(j * x.Length) + k],
                    1e-8
                );
        }
    }

    [Fact]
    public void AnIdleThreadJoinsAnotherItemsLoop()
    {
        var workers = new Workers(2, default);
        int outer = Environment.CurrentManagedThreadId;
        using var bothBegan = new Barrier(2);
        using var joined = new ManualResetEventSlim();
        workers.For(2, item =>
        {
            bothBegan.SignalAndWait();
            int owner = Environment.CurrentManagedThreadId;
            if (owner == outer)
                return;
            workers.For(2000, _ =>
            {
                if (Environment.CurrentManagedThreadId != owner)
                    joined.Set();
                joined.Wait(10);
            });
        });
        Assert.True(joined.IsSet);
    }

    private static PreparedSet Prepare(TestContext context, PValueMethod method) =>
        context.Prepare(((VariableSet)AwkwardStudy.Set).Open(context.Model.Subjects), method, Both);

    private static TailProblem ProblemOf(NullModel model)
    {
        var context = new TestContext(model, new() { Standardize = true });
        var matrix = new ScoreMatrix(Prepare(context, PValueMethod.Calibrated), context.Draws(PValueMethod.Calibrated));
        return matrix.Problem(new SpuStatistic(Powers.Of(context.Options), matrix.InverseModelDeviations()));
    }

    private static void Agree(TailEstimate plain, TailEstimate other)
    {
        foreach (
            (Tail counted, Tail found) in plain
                .Components.Append(plain.Overall)
                .Zip(other.Components.Append(other.Overall))
        )
        {
            Assert.InRange(counted.RelativeError, 0, 0.35);
            Expect.WithinError(
                Math.Exp(counted.LogP),
                counted.RelativeError,
                Math.Exp(found.LogP),
                found.RelativeError
            );
        }
    }
}
