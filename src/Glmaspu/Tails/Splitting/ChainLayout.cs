using Glmaspu.Numerics;

namespace Glmaspu.Tails;

/// <summary>
/// How splitting sees the subjects. A particle's state is a sum of one row per subject: each part's scores, then each norm's linear parts
/// and its sum of squares.
/// </summary>
/// <remarks>
/// In a small study every subject is a single, redrawn by itself. In a large one only the influential are (the carriers of rare
/// variants). The rest form groups, and each run draws a pool of whole contributions for every group, so a move costs a few rows
/// however large n is. A probability under the pools is an unbiased estimate of the one under independent subjects, and since each
/// run has fresh pools their noise is part of the measured error.
/// </remarks>
internal sealed class ChainLayout
{
    public const long MostValues = 1 << 27;

    private const int MostSubjectsUnpooled = 4096;
    private const int MostSingles = 2048;
    private const int MostPoolValues = 48 << 20;

    private readonly PackedMatrix[] _matrices;
    private readonly int _scores,
        _sumsPerPart,
        _rowsPerSubject;
    private readonly ResidualNorm[] _norms;

    public ChainLayout(TailProblem problem, Workers workers)
    {
        Problem = problem;
        var law = (MovableLaw)problem.Draws.Law;
        _matrices = [.. problem.Parts.Select(part => part.Matrix.Pack(0, part.Matrix.Columns, workers))];
        (_scores, _sumsPerPart, _rowsPerSubject) = (
            _matrices.Sum(x => x.Columns),
            problem.Statistic.Sums.Count,
            law.RowsPerSubject
        );
        _norms =
        [
            .. problem
                .Parts.Select(part => part.Draws.Norm)
                .Append(problem.WeightedNorm)
                .OfType<ResidualNorm>()
                .Distinct(),
        ];
        Columns = _scores + _norms.Sum(norm => norm.Functionals.Count + 1);
        SquareColumns =
        [
            .. _norms.Select((_, k) => _scores + _norms[..(k + 1)].Sum(norm => norm.Functionals.Count + 1) - 1),
        ];
        Start = new double[RowTable.StrideFor(Columns)];

        int[] everyone = [.. Enumerable.Range(0, law.Subjects)];
        int? common = null;
        if (law.Subjects <= MostSubjectsUnpooled * _rowsPerSubject)
            Singles = everyone;
        else if (
            law.IsExchangeable
            && _matrices.Length == 1
            && UnlikeTheCommonRow() is ({ Length: > 0 and <= MostSingles } unlike, int row)
        )
            (Singles, common) = (unlike, row);
        else
            Singles = [.. Influential().Union(law.Tied).Order()];

        SingleRows =
        [
            .. Singles.Select(i => common is int other ? [.. RowOf(i).Zip(RowOf(other), (a, b) => a - b)] : RowOf(i)),
        ];
        SquareWeights =
        [
            .. _norms.Select(norm =>
                Singles
                    .Select(i => (float)(norm.Weights[i] - (common is int other ? norm.Weights[other] : 0)))
                    .ToArray()
            ),
        ];
        if (common is int shared)
        {
            // Σ e is 0 and Σ e² is fixed in every permutation, so subjects who share one row add a constant.
            foreach ((int column, ResidualNorm norm) in SquareColumns.Zip(_norms))
                Start[column] = norm.Weights[shared] * problem.Draws.Residuals.Sum(r => r * r);
            return;
        }

        int[] rest = [.. everyone.Except(Singles).Where(row => row % _rowsPerSubject == 0)];
        // A pool covers only a small shift of its group, so carriers who sit together in the file must not share one.
        new RandomStream(problem.Draws.Seed, Purpose.Splitting, -1).Shuffle(rest.AsSpan());
        int groups = rest.Length == 0 ? 0 : Math.Clamp(MostPoolValues / 1024 / Start.Length, 64, 256);
        PoolSize =
            Math.Clamp(MostPoolValues / Math.Max(groups, 1) / Start.Length / DrawBlock.Width, 2, 16) * DrawBlock.Width;
        var made = new Group[groups];
        workers.For(groups, g =>
            made[g] = GroupOf(
                law,
                WholeSubjects(rest[(int)((long)g * rest.Length / groups)..(int)((g + 1L) * rest.Length / groups)])
            )
        );
        Groups = made;
    }

    public TailProblem Problem { get; }

    /// <summary>The length of the state.</summary>
    public int Columns { get; }

    /// <summary>Where each norm's sum of squares is in the state.</summary>
    public int[] SquareColumns { get; }

    /// <summary>The state before any row is added.</summary>
    public double[] Start { get; }

    public int[] Singles { get; }

    public float[][] SingleRows { get; }

    /// <summary>[norm, single].</summary>
    public float[][] SquareWeights { get; }

    public IReadOnlyList<Group> Groups { get; } = [];

    public int PoolSize { get; }

    public int Units => Singles.Length + Groups.Count;

    public static bool Fits(TailProblem problem) =>
        problem.Draws.Law is MovableLaw && (long)problem.Draws.Law.Subjects * problem.Scores <= MostValues;

    /// <summary>The statistics of a state. <paramref name="sums"/> is scratch.</summary>
    public void Evaluate(ReadOnlySpan<double> state, Span<double> sums, Span<float> statistics)
    {
        ScorePart[] parts = Problem.Parts;
        double scale = 1;
        for (int k = 0, first = 0; k < parts.Length; first += _matrices[k++].Columns)
        {
            NullDraws draws = parts[k].Draws;
            if (k == 0 || draws != parts[k - 1].Draws)
                scale = draws.Norm is null ? 1 : draws.ScaleFor(NormOf(draws.Norm, state));
            parts[k].Sums.Compute(state.Slice(first, _matrices[k].Columns), scale, sums[(k * _sumsPerPart)..]);
        }
        double weighted = Problem.WeightedNorm is null ? 0 : NormOf(Problem.WeightedNorm, state);
        Problem.Statistic.Evaluate(sums, weighted * scale * scale, statistics);
    }

    private double NormOf(ResidualNorm norm, ReadOnlySpan<double> state)
    {
        int index = 0;
        while (_norms[index] != norm)
            index++;
        return norm.Of(state[(SquareColumns[index] - norm.Functionals.Count)..]);
    }

    private float[] RowOf(int subject)
    {
        var row = new float[Columns];
        int at = 0;
        foreach (PackedMatrix x in _matrices)
        {
            for (int j = 0; j < x.Columns; j++)
                row[at++] = x[subject, j];
        }
        foreach (ResidualNorm norm in _norms)
        {
            foreach (double[] functional in norm.Functionals)
                row[at++] = (float)functional[subject];
            at++;
        }
        return row;
    }

    private Group GroupOf(MovableLaw law, int[] members)
    {
        var rows = new PackedMatrix(members.Length, Columns);
        for (int i = 0; i < members.Length; i++)
        {
            float[] row = RowOf(members[i]);
            for (int column = 0; column < Columns; column++)
                rows[i, column] = row[column];
        }
        NullLaw own = law.Independent(members);
        SquareSum[] squares =
        [
            .. _norms.Select(norm => new SquareSum([.. members.Select(i => norm.Weights[i])], own.Centre)),
        ];
        for (int norm = 0; norm < squares.Length && own.Centre is not null; norm++)
            rows.SetColumn(SquareColumns[norm], squares[norm].Slopes, 1);
        return new(own, rows, squares);
    }

    /// <summary>The subjects who make up more than a thousandth of some variable's sum of squares.</summary>
    private int[] Influential()
    {
        var influence = new double[_matrices[0].Subjects];
        foreach (PackedMatrix x in _matrices)
        {
            for (int j = 0; j < x.Columns; j++)
            {
                double total = 0;
                for (int i = 0; i < x.Subjects; i++)
                    total += (double)x[i, j] * x[i, j];
                for (int i = 0; i < x.Subjects && total > 0; i++)
                    influence[i] = Math.Max(influence[i], (double)x[i, j] * x[i, j] / total);
            }
        }
        return WholeSubjects(
            Enumerable
                .Range(0, influence.Length)
                .Where(i => influence[i] > 1e-3)
                .OrderByDescending(i => influence[i])
                .DistinctBy(i => i / _rowsPerSubject)
                .Take(MostSingles)
        );
    }

    /// <summary>Every row of the subjects that these rows belong to, ascending.</summary>
    private int[] WholeSubjects(IEnumerable<int> rows) =>
        _rowsPerSubject == 1
            ? [.. rows.Order()]
            : [.. rows.Order().SelectMany(row => Enumerable.Range(row - (row % _rowsPerSubject), _rowsPerSubject))];

    /// <summary>The row that a majority may share (Boyer and Moore's vote), and the subjects who differ from it.</summary>
    private (int[] Unlike, int Common) UnlikeTheCommonRow()
    {
        PackedMatrix x = _matrices.Single();
        bool Same(int a, int b)
        {
            int j = 0;
            while (j < x.Columns && x[a, j] == x[b, j])
                j++;
            return j == x.Columns;
        }

        int common = 0;
        for (int i = 0, lead = 0; i < x.Subjects; i++)
        {
            common = lead == 0 ? i : common;
            lead += Same(i, common) ? 1 : -1;
        }
        return ([.. Enumerable.Range(0, x.Subjects).Where(i => !Same(i, common))], common);
    }

    /// <summary>Subjects who are redrawn together.</summary>
    internal sealed record Group(NullLaw Law, PackedMatrix Rows, SquareSum[] Squares);
}
