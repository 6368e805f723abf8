using Glmaspu.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace Glmaspu.SetTests;

/// <summary>The global test of Goeman, van Houwelingen and Finos (2011): rᵀXXᵀr / rᵀDr.</summary>
internal sealed class GoemanTest : DiagonalFormTest
{
    private const int MostSubjects = 1500;

    public override string Name => "goeman";

    public override string Title => "Goeman's test";

    public override string Citation => "the global test of Goeman, van Houwelingen and Finos (2011)";

    protected override double Statistic(double form, double diagonalForm, int subjects) =>
        Ranking(form, diagonalForm, 0);

    protected override double Ranking(double form, double diagonalForm, double observedDiagonalForm) =>
        diagonalForm > 0 ? form / diagonalForm : 0;

    /// <summary>P(rᵀ(XXᵀ − tD)r ≥ 0) for a Gaussian r of covariance W − WZ(ZᵀWZ)⁻¹ZᵀW = AAᵀ, where A = (I − WBBᵀ)√W.</summary>
    protected override double LogAsymptoticTail(PreparedSet set, double[] diagonal, double statistic)
    {
        int n = set.Fit.N;
        OptionRules.Require(
            n <= MostSubjects,
            $"Goeman's asymptotic p-value needs the eigenvalues of an n × n matrix, and is limited to {MostSubjects:N0} subjects. Use calibrated p-values."
        );
        Matrix<double> form =
            Gram.Of(Gram.Transpose(set.ReadAll(adjusted: false)))
            - (statistic * Matrix<double>.Build.DenseOfDiagonalArray(diagonal));
        for (int side = 0; side < 2; side++)
        {
            double[][] columns = form.ToColumnArrays();
            foreach (double[] column in columns)
            {
                set.Fit.Basis.Project(column);
                for (int i = 0; i < n; i++)
                    column[i] *= Math.Sqrt(set.Fit.Variance[i]);
            }
            form = Matrix<double>.Build.DenseOfRowArrays(columns);
        }
        return WeightedChiSquare.LogTail(Gram.Eigenvalues((form + form.Transpose()) / 2), 0);
    }
}
