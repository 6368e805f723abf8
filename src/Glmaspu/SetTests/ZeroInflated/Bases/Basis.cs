using Glmaspu.Data;
using Glmaspu.Numerics;
using Glmaspu.SetTests;

namespace Glmaspu;

/// <summary>The functions Ψ of a subject's variables that <c>zip-vc</c> tests in place of the variables, to find effects that are not linear.</summary>
public sealed class Basis
{
    internal const double DefaultShare = 0.99;
    internal const int DefaultDegree = 2;

    private readonly Func<double[], double[]>? _function;
    private readonly (BasisKernel Kind, double Share, int Degree) _kernel;

    /// <summary>Two functions cannot be compared, so a scan is resumed or merged only with this very object.</summary>
    private readonly Guid _identity = Guid.NewGuid();

    private Basis(Func<double[], double[]>? function, (BasisKernel, double, int) kernel) =>
        (_function, _kernel) = (function, kernel);

    /// <summary>A function of your own, such as <c>g => [.. g, g[0] * g[1]]</c>.</summary>
    /// <param name="function">
    /// Takes one subject's values as they are coded, in the set's order and with missing ones replaced by the mean, and gives the same
    /// number of finite values for every subject. A scan calls it from several threads.
    /// </param>
    public static Basis Of(Func<double[], double[]> function) =>
        new(function ?? throw new ArgumentNullException(nameof(function)), default);

    /// <summary>A kernel's leading principal components, each scaled by the root of its eigenvalue.</summary>
    /// <param name="kernel">The kernel.</param>
    /// <param name="share">The share of the kernel's variance that the components hold, above 0 and up to 1.</param>
    /// <param name="degree">The polynomial kernel's degree, from 1 to 10; null for 2.</param>
    public static Basis KernelComponents(BasisKernel kernel, double share = DefaultShare, int? degree = null)
    {
        OptionRules.Require(
            Enum.IsDefined(kernel),
            $"There is no kernel {kernel}. The kernels are linear, polynomial, gaussian and ibs."
        );
        OptionRules.Require(
            share is > 0 and <= 1,
            $"The share of a kernel's variance is above 0 and at most 1 (0.9 means 90%), not {share}."
        );
        OptionRules.Require(
            degree is null || kernel == BasisKernel.Polynomial,
            $"Only the polynomial kernel has a degree. Choose it, or leave the degree out."
        );
        OptionRules.Require(
            degree is null or (>= 1 and <= 10),
            $"The polynomial kernel's degree is from 1 to 10, not {degree}."
        );
        return new(null, (kernel, share, degree ?? DefaultDegree));
    }

    /// <summary>The kernel and its settings, or an ID for the function.</summary>
    public override string ToString() =>
        _function is not null
            ? $"function {_identity:N}"
            : FormattableString.Invariant(
                $"{OptionNames.Of(_kernel.Kind)} kernel{(_kernel.Kind == BasisKernel.Polynomial ? $" of degree {_kernel.Degree}" : "")}, share {_kernel.Share}"
            );

    internal void Check(TestOptions options) =>
        OptionRules.Require(
            _function is null || (options.Weights is null && !options.Standardize),
            $"A basis function gets the variables as they are coded. Weight or standardize them inside it, and leave out those options."
        );

    /// <summary>Ψ, centred and without the columns that cannot be tested.</summary>
    internal PreparedSet Expand(PreparedSet set, ICollection<string> notes, Workers workers)
    {
        double[][] columns = _function is null
            ? KernelPca.Components(set, _kernel.Kind, _kernel.Share, _kernel.Degree, notes, workers)
            : Apply(_function, set);
        var expanded = new PreparedSet(new Computed(columns), set.Fit, new(), workers);
        if (_function is not null)
            notes.Add(
                $"Basis: {Summary.Count(expanded.Count, "function")} of the variables{(expanded.Dropped.Count == 0 ? "" : $", without {Spelling.Few(expanded.Dropped.Select(column => column.ToString()))}")}."
            );
        return expanded;
    }

    private static double[][] Apply(Func<double[], double[]> function, PreparedSet set)
    {
        // Dropped variables keep their places, since the function picks its arguments by position.
        double[][] coded = [.. set.Source.Names.Select(_ => new double[set.Fit.N])];
        foreach ((int column, double[] x) in coded.Index())
        {
            set.Source.Read(column, x);
            if (double.IsNaN(MissingValues.Fill(x)))
                Array.Clear(x);
        }
        double[][] rows = [.. Gram.Transpose(coded).Select(values => (double[])[.. function(values) ?? []])];
        int bad = Array.FindIndex(rows, row =>
            row.Length == 0 || row.Length != rows[0].Length || !row.All(double.IsFinite)
        );
        OptionRules.Require(
            bad < 0,
            $"The basis function must give every subject the same number of finite values, at least one. For analysed subject {bad + 1} it did not."
        );
        return Gram.Transpose(rows);
    }

    private sealed class Computed(double[][] columns) : IColumnSource
    {
        public IReadOnlyList<string> Names { get; } = [.. columns.Select((_, k) => $"basis function {k + 1}")];

        public void Read(int column, Span<double> values) => columns[column].CopyTo(values);
    }
}
