using System.Numerics.Tensors;
using Glmaspu.Numerics;

namespace Glmaspu.Models;

/// <summary>
/// Newton's method on both parts and ln θ at once. The likelihood is not concave, so where the information is not positive definite
/// it gets a ridge, and every step is shortened until the likelihood rises. It reuses its buffers. Not thread-safe.
/// </summary>
internal sealed class ZeroInflatedSolver
{
    private const int MostSteps = 300;
    private const double LongestStep = 4;

    private readonly double[] _scratch,
        _gradient;
    private readonly double _poissonLimit;
    private CholeskyFactor _factor = new(0);

    public ZeroInflatedSolver(ZeroInflatedDesign design)
    {
        (Design, Likelihood, _scratch) = (design, new(design.Y), new double[design.N]);
        Columns =
        [
            .. Parts.Both.SelectMany(part => design.Spans[part].Columns.Select(column => (part, column))),
            (Parts.Shape, [.. design.Y.Select(_ => 1.0)]),
        ];
        (Point, LastStep, _gradient) = (
            new double[Columns.Length],
            new double[Columns.Length],
            new double[Columns.Length]
        );
        Information = new double[Columns.Length, Columns.Length];
        Predictors = [new double[design.N], new double[design.N]];
        // Past this θ, a typical count's variance is within a millionth of the Poisson's.
        _poissonLimit = Math.Log(1e6 * design.Y.Where(count => count > 0).DefaultIfEmpty(1).Average());
    }

    public ZeroInflatedDesign Design { get; }

    /// <summary>The derivatives at <see cref="Point"/>.</summary>
    public ZeroInflatedLikelihood Likelihood { get; }

    /// <summary>The predictor and the column that each parameter belongs to.</summary>
    public (int Part, double[] Values)[] Columns { get; }

    /// <summary>The coordinates on the two spans, then ln θ, which is +∞ for a Poisson count.</summary>
    public double[] Point { get; }

    /// <summary>The number of parameters that are estimated.</summary>
    public int Free => double.IsFinite(Point[^1]) ? Point.Length : Point.Length - 1;

    public double[][] Predictors { get; }

    /// <summary>The log-likelihood but for the terms ln y!.</summary>
    public double Height { get; private set; }

    /// <summary>Under separation it points along the separating direction.</summary>
    public double[] LastStep { get; }

    /// <summary>The lower triangle of the observed information, as of the last <see cref="FactorInformation"/>.</summary>
    public double[,] Information { get; }

    /// <summary>Climbs from a start, until a step moves no predictor by more than the tolerance. The error left is about its square.</summary>
    public FitStatus Fit(ReadOnlySpan<double> start, double[] weights, double tolerance = 1e-6)
    {
        MoveTo(start, weights);
        double typicalWeight = TensorPrimitives.Sum<double>(weights) / weights.Length;
        for (int step = 0; step < MostSteps && double.IsFinite(Height); step++)
        {
            if (FactorInformation(out bool ridged) is not { } factor)
                break;
            Array.Clear(LastStep);
            for (int j = 0; j < Free; j++)
                LastStep[j] = _gradient[j] = TensorPrimitives.Dot<double>(
                    Columns[j].Values,
                    Likelihood.Scores[Columns[j].Part]
                );
            factor.Solve(LastStep.AsSpan(0, Free));
            double gain = TensorPrimitives.Dot<double>(LastStep, _gradient) / typicalWeight;
            double reach = Math.Max(Math.Max(Reach(Parts.Rate), Reach(Parts.Susceptible)), Math.Abs(LastStep[^1]));
            bool flat = gain < 1e-10 && (reach > 0.1 || ridged);
            if (Free == Point.Length && LastStep[^1] > 0 && (Point[^1] > _poissonLimit || (flat && LastStep[^1] > 0.1)))
            {
                Point[^1] = double.PositiveInfinity;
                Evaluate(weights);
                continue;
            }
            if (flat)
                return FitStatus.Separated;
            // A long first step can jump to the plateau at π = 1. Once predictors are large, steps may grow with them.
            double longest =
                step < 10
                    ? LongestStep
                    : Math.Max(
                        LongestStep,
                        Math.Abs(TensorPrimitives.MaxMagnitude<double>(Predictors[Parts.Susceptible])) / 2
                    );
            if (!Climb(Math.Min(1, longest / reach), weights))
                break;
            if (reach < tolerance && !ridged)
                return FitStatus.Converged;
        }
        return FitStatus.NotConverged;
    }

    public void MoveTo(ReadOnlySpan<double> point, double[] weights)
    {
        point.CopyTo(Point);
        Evaluate(weights);
    }

    /// <summary>The observed information at <see cref="Point"/>, with the least ridge that makes it positive definite; null if none does.</summary>
    public CholeskyFactor? FactorInformation(out bool ridged)
    {
        for (int j = 0; j < Free; j++)
        {
            for (int k = 0; k <= j; k++)
            {
                if (k == 0 || Columns[k].Part != Columns[k - 1].Part)
                    TensorPrimitives.Multiply<double>(
                        Columns[j].Values,
                        Likelihood.Information(Columns[j].Part, Columns[k].Part),
                        _scratch
                    );
                Information[j, k] = TensorPrimitives.Dot<double>(_scratch, Columns[k].Values);
            }
        }
        if (_factor.Size != Free)
            _factor = new(Free);
        ridged = !_factor.TryFactor(Information);
        for (double ridge = 1e-10; ridged && ridge < 1e12; ridge *= 4)
        {
            // Twice the least ridge that works stays clear of a singular matrix.
            if (_factor.TryFactor(Information, ridge) && _factor.TryFactor(Information, 2 * ridge))
                return _factor;
        }
        return ridged ? null : _factor;
    }

    /// <summary>The most that the last step changes a predictor of this part.</summary>
    public double Reach(int part)
    {
        Array.Clear(_scratch);
        AddColumns(part, LastStep, _scratch);
        return Math.Abs(TensorPrimitives.MaxMagnitude<double>(_scratch));
    }

    private bool Climb(double share, double[] weights)
    {
        double floor = Height - (1e-12 * (1 + Math.Abs(Height)));
        TensorPrimitives.MultiplyAdd<double>(LastStep, share, Point, Point);
        for (int halvings = 0; halvings < 40; halvings++)
        {
            Evaluate(weights);
            if (Height >= floor)
                return true;
            share /= 2;
            TensorPrimitives.MultiplyAdd<double>(LastStep, -share, Point, Point);
        }
        return false;
    }

    private void Evaluate(double[] weights)
    {
        foreach (int part in Parts.Both)
        {
            Design.Offsets[part].CopyTo(Predictors[part], 0);
            AddColumns(part, Point, Predictors[part]);
        }
        Height = Likelihood.Evaluate(
            Predictors[Parts.Rate],
            Predictors[Parts.Susceptible],
            Math.Exp(Point[^1]),
            weights
        );
    }

    private void AddColumns(int part, double[] coordinates, double[] sum)
    {
        for (int j = 0; j < Columns.Length; j++)
        {
            if (Columns[j].Part == part)
                TensorPrimitives.MultiplyAdd<double>(Columns[j].Values, coordinates[j], sum, sum);
        }
    }
}
