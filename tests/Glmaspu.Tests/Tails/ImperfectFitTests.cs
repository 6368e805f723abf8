using MathNet.Numerics;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;

namespace Glmaspu.Tests.Tails;

/// <summary>
/// A large study whose model lacks the square of a covariate. A singleton's score is then near the end of what the draws can give,
/// and must not lie beyond it. Its p-value is compared with the chance of its carrier's outcome under the true model.
/// </summary>
public class ImperfectFitTests
{
    private const int Subjects = 100_000;

    /// <summary>The model is wrong, and about half of a last value counts.</summary>
    private const double LeastShareOfChance = 0.1;

    private readonly Random _random = new(1);
    private readonly double[] _z;
    private readonly double[] _eta;

    public ImperfectFitTests()
    {
        _z = Frames.Make(Subjects, _ => Normal.Sample(_random, 0, 1));
        _eta = Array.ConvertAll(_z, z => z + (0.5 * Math.Min(z * z, 6)));
    }

    [Theory]
    [InlineData(Family.Binomial)]
    [InlineData(Family.Poisson)]
    public void ACaseIsAboutAsSurprisingAsItsRisk(Family family)
    {
        double[] risks = Array.ConvertAll(_eta, eta => SpecialFunctions.Logistic(eta - 3));
        double[] y = Array.ConvertAll(risks, risk => _random.NextDouble() < risk ? 1.0 : 0);
        NullModel model = NullModel.Fit(Frames.Of(("y", y), ("z", _z)), "y ~ z", family);
        int carrier = Typical(i => y[i] == 1);
        Assert.InRange(PValueOfSingleton(model, carrier), LeastShareOfChance * risks[carrier], 3 * risks[carrier]);
    }

    [Fact]
    public void TheTopGradeIsAboutAsSurprisingAsItsChance()
    {
        double[] latent = Array.ConvertAll(_eta, eta => eta + SpecialFunctions.Logit(_random.NextDouble()));
        double[] y = Array.ConvertAll(latent, value => Math.Clamp(Math.Floor(value), 0, 2));
        NullModel model = NullModel.Fit(Frames.Of(("y", y), ("z", _z)), "y ~ z", Family.Ordinal);
        int carrier = Typical(i => y[i] == 2);
        double chance = SpecialFunctions.Logistic(_eta[carrier] - 2);
        Assert.InRange(PValueOfSingleton(model, carrier), LeastShareOfChance * chance, 3 * chance);
    }

    [Fact]
    public void ALongSurvivorIsNoMoreSurprisingThanItsHazardSays()
    {
        double[] ends = Frames.Make(Subjects, _ => 0.5 + _random.NextDouble());
        double[] times = Frames.Make(Subjects, i => Math.Min(ends[i], Exponential.Sample(_random, Math.Exp(_eta[i]))));
        double[] events = Frames.Make(Subjects, i => times[i] < ends[i] ? 1 : 0);
        NullModel model = NullModel.Fit(Frames.Of(("t", times), ("y", events), ("z", _z)), "Surv(t, y) ~ z");
        int carrier = Enumerable.Range(0, Subjects).First(i => events[i] == 0 && _z[i] > 0.5 && times[i] > 1.2);
        double chance = Math.Exp(-times[carrier] * Math.Exp(_eta[carrier]));
        Assert.InRange(PValueOfSingleton(model, carrier), LeastShareOfChance * chance, 0.5);
    }

    /// <summary>Someone has the largest residual, and in an exome carries singletons.</summary>
    [Theory]
    [InlineData(0.15)]
    [InlineData(-0.15)]
    [InlineData(-0.3)]
    public void TheLargestResidualIsOneInN(double bend)
    {
        double[] y = Array.ConvertAll(_z, z =>
            z + (Math.Exp((0.5 * z) + (bend * Math.Min(z * z, 6))) * (LogNormal.Sample(_random, 0, 0.5) - 1.13))
        );
        NullModel model = NullModel.Fit(Frames.Of(("y", y), ("z", _z)), "y ~ z");
        var tamed = model.Glm.Tamed;
        int carrier = Enumerable.Range(0, Subjects).MaxBy(i => tamed.Fit.Residuals[i] / tamed.Robust.Deviations[i]);
        Assert.InRange(PValueOfSingleton(model, carrier) * Subjects, 0.3, 10);
    }

    private static double PValueOfSingleton(NullModel model, int carrier) =>
        model
            .Aspu(Matrix<double>.Build.Dense(Subjects, 1, (i, _) => i == carrier ? 1 : 0), new() { Threads = 1 })
            .PValue;

    private int Typical(Func<int, bool> has) =>
        Enumerable.Range(0, Subjects).First(i => has(i) && Math.Abs(_z[i]) < 0.2);
}
