using Glmaspu.Numerics;
using MathNet.Numerics.LinearAlgebra;
using Microsoft.Data.Analysis;
using static Glmaspu.Tests.ZeroInflated.FitTests;

namespace Glmaspu.Tests.ZeroInflated;

public class BasisTests
{
    /// <summary>The leading eigenvectors of the whole centred n × n kernel matrix, tested as an ordinary set.</summary>
    [Theory]
    [InlineData(BasisKernel.Linear, 0.8)]
    [InlineData(BasisKernel.Polynomial, 0.9)]
    [InlineData(BasisKernel.Gaussian, 0.9)]
    [InlineData(BasisKernel.Ibs, 0.95)]
    public void KernelComponentsAreThoseOfTheFullMatrix(BasisKernel kernel, double share)
    {
        DataFrame data = Reference.Data.Head(120);
        Matrix<double> centred = CentredKernel([.. Enumerable.Range(1, 8).Select(j => data.Numbers($"x{j}"))], kernel);
        var eigen = centred.Evd(Symmetricity.Symmetric);
        List<Vector<double>> leading = [];
        for (int k = 119; leading.Sum(column => column.DotProduct(column)) < share * centred.Trace(); k--)
            leading.Add(eigen.EigenVectors.Column(k) * Math.Sqrt(eigen.EigenValues[k].Real));
        ZeroInflatedModel model = Fit(Family.Zip, "plaques ~ age", data);
        TestResult expected = model.Test(Matrix<double>.Build.DenseOfColumnVectors(leading)),
            actual = model.Test("x1..x8", options: new() { Basis = Basis.KernelComponents(kernel, share) });
        Expect.Close(expected.PValue, actual.PValue);
        Expect.Close(expected["rate"].Statistic, actual["rate"].Statistic);
        Assert.Contains($"{leading.Count} principal components", actual.Notes[0]);
        Assert.Equal(8, actual.Variables);
    }

    [Fact]
    public void TheLowRankApproximationKeepsTheKernelsStatistic()
    {
        const int N = 900;
        var random = new RandomStream(1, Purpose.Simulation, 0);
        DataFrame data = VarianceComponentTests
            .Simulated(N)
            .With("u", Frames.Make(N, _ => random.NextNormal()))
            .With("v", Frames.Make(N, _ => random.NextNormal()));
        ZeroInflatedModel model = Fit(Family.Zip, "y ~ z", data);
        Vector<double> r = Vector<double>.Build.Dense(model.Mixture.Derivatives.Scores[0]);
        TestResult result = model.Test(
            "u,v",
            options: new() { Basis = Basis.KernelComponents(BasisKernel.Gaussian, 0.999) }
        );
        Expect.Close(
            r * CentredKernel([data.Numbers("u"), data.Numbers("v")], BasisKernel.Gaussian) * r / N,
            result["rate"].Statistic,
            0.01
        );
    }

    [Fact]
    public void AFunctionGetsTheCodedValuesInTheSetsOrder()
    {
        DataFrame data = Reference.Data.With("flat", Frames.Make(240, _ => 1));
        data.With("product", data.Numbers("x3").Zip(data.Numbers("x11"), (a, b) => a * b));
        ZeroInflatedModel model = Fit(Family.Zip, data: data);
        TestResult result = model.Test(
            "flat,x3,x11",
            options: new() { Basis = Basis.Of(g => [g[0], g[1], g[1] * g[2]]) }
        );
        Expect.Close(model.Test("x3,product").PValue, result.PValue);
        Assert.Contains("basis function 1 (constant)", result.Notes[0]);
    }

    [Fact]
    public void RefusesAnUnfitBasis()
    {
        ZeroInflatedModel model = Fit(Family.Zip);
        Expect.Refused(() => model.Test("x3", options: new() { Basis = Basis.Of(g => [Math.Log(g[0])]) }), "finite");
        Expect.Refused(
            () => model.Test("x3", options: new() { Basis = Basis.Of(g => new double[1 + (int)g[0]]) }),
            "same number"
        );
        Expect.Refused(
            () => model.Test("x3", options: new() { Basis = Basis.Of(g => g), Standardize = true }),
            "as they are coded"
        );
        Expect.Refused(
            () => model.Test("x3,y", options: new() { Basis = Basis.KernelComponents(BasisKernel.Ibs) }),
            "'y'",
            "0 to 2"
        );
        Expect.Refused(() => Basis.KernelComponents(BasisKernel.Ibs, 90), "0.9 means 90%");
        Expect.Refused(() => Basis.KernelComponents(BasisKernel.Ibs, degree: 3), "polynomial");
    }

    private static Matrix<double> CentredKernel(double[][] columns, BasisKernel kernel)
    {
        int n = columns[0].Length;
        Matrix<double> x = Matrix<double>.Build.DenseOfColumnArrays(
            columns.Select(column =>
                column.Average() is double mean ? column.Select(value => value - mean).ToArray() : null
            )
        );
        Matrix<double> products = x * x.Transpose(),
            distances = products.MapIndexed((i, k, value) => products[i, i] + products[k, k] - (2 * value));
        double meanSquare = products.Trace() / n,
            meanDistance = distances.Enumerate().Average();
        Matrix<double> matrix = kernel switch
        {
            BasisKernel.Linear => products,
            BasisKernel.Polynomial => products.Map(value => Math.Pow(1 + (value / meanSquare), 2)),
            BasisKernel.Gaussian => distances.Map(value => Math.Exp(-value / meanDistance)),
            _ => products.MapIndexed((i, k, _) => columns.Average(g => 1 - (Math.Abs(g[i] - g[k]) / 2))),
        };
        Vector<double> means = matrix.RowSums() / n;
        double grand = means.Average();
        return matrix.MapIndexed((i, k, value) => value - (means[i] + means[k]) + grand);
    }
}
