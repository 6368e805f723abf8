using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;

namespace Glmaspu.Tests.Relatives;

public class EarlyEventTests
{
    /// <summary>Any of a gene's singletons could have fallen to a subject with an early event.</summary>
    [Fact]
    public void AGeneOfSingletonsHoldsItsSize()
    {
        const int Subjects = 4000;
        const int Singletons = 20;
        var random = new Random(1);
        double[] onset = Frames.Make(Subjects, _ => Exponential.Sample(random, 0.02));
        NullModel model = NullModel.Fit(
            Frames.Of(
                ("time", Frames.Make(Subjects, i => Math.Min(onset[i], 1))),
                ("status", Frames.Make(Subjects, i => onset[i] < 1 ? 1 : 0)),
                ("age", Frames.Make(Subjects, _ => random.NextDouble()))
            ),
            "Surv(time, status) ~ age"
        );
        double PValue(int gene)
        {
            var set = Matrix<double>.Build.Dense(Subjects, Singletons, (i, j) => i == (gene * Singletons) + j ? 1 : 0);
            return model.Aspu(set, new() { Precision = 0.3 }).PValue;
        }

        // 4 of the 200 genes should reject. A third hold an event, and most of those would if it alone counted.
        Assert.InRange(Enumerable.Range(0, Subjects / Singletons).Count(gene => PValue(gene) <= 0.02), 0, 11);
    }

    /// <summary>Were two events open to one subject, the tail would be twice as heavy.</summary>
    [Fact]
    public void TwoCarriersWithRareEventsHaveTheChanceOfTwoEvents()
    {
        const int Subjects = 4000;
        const int Events = 80;
        NullModel model = NullModel.Fit(
            Frames.Of(
                ("time", Frames.Make(Subjects, i => i < Events ? i + 1 : 100)),
                ("status", Frames.Make(Subjects, i => i < Events ? 1 : 0))
            ),
            "Surv(time, status) ~ 1"
        );
        var set = Matrix<double>.Build.Dense(Subjects, 1, (i, _) => i is 38 or 42 ? 1 : 0);
        // The rescaling puts a draw with both events on either side of the data, so the p-value is at most their chance.
        double both = Math.Pow((double)Events / Subjects, 2);
        Assert.InRange(model.Test(set, "burden", new() { Draws = 1_000_000 }).PValue, both / 4, both);
    }

    /// <summary>In a large study the rescaling no longer blurs a draw, so the law itself must reach the data.</summary>
    [Theory]
    [InlineData(0.05)]
    [InlineData(0.5)]
    public void TheFirstEventAndTheLongestSurvivalAreNotBeyondEveryDraw(double share)
    {
        const int Subjects = 40_000;
        int events = (int)(share * Subjects);
        NullModel model = NullModel.Fit(
            Frames.Of(
                ("time", Frames.Make(Subjects, i => Math.Min(i, events) + 1)),
                ("status", Frames.Make(Subjects, i => i < events ? 1 : 0))
            ),
            "Surv(time, status) ~ 1"
        );
        // One subject in so many has an event, so a singleton's is no rarer. Half of the ties count.
        Assert.All([0, Subjects - 1], carrier =>
            Assert.InRange(
                model.Test(Matrix<double>.Build.Dense(Subjects, 1, (i, _) => i == carrier ? 1 : 0), "burden").PValue,
                share / 5,
                1
            )
        );
    }
}
