using Glmaspu.Numerics;

namespace Glmaspu.Tails;

/// <summary>Moves a draw of a <see cref="CompactNull"/>. A move costs the entries of the subjects whom it changes, and p for each normal.</summary>
/// <remarks>
/// The choices are the exact rows', then the bits of each normal. The state is the exact rows' scores, then Gz, each padded
/// for <see cref="RowTable"/>, then each part's Σe², then ‖z‖².
/// </remarks>
internal sealed class CompactChain : Chain
{
    private readonly Layout _layout;
    private readonly CompactNull _law;
    private readonly GaussianLaw _normals;
    private readonly MoveLog _normalLog;
    private readonly double[] _zeros,
        _denseSums,
        _scores,
        _variables,
        _sums,
        _scales;
    private readonly float[] _denseChanges;
    private readonly int[] _counting;

    public CompactChain(Layout layout)
        : base(
            layout.Law.Space.Problem,
            layout.Law.Space.Law.Moves(layout.Law.Exact.Rows),
            layout.Rows,
            layout.Rows + layout.Law.Rest.Normals,
            layout.StateLength
        )
    {
        (_layout, _law) = (layout, layout.Law);
        ScoreSpace space = _law.Space;
        _normals = new(_law.Rest.Normals);
        _normalLog = new((4 * _law.Rest.Normals) + 8);
        _zeros = new double[Math.Max(layout.StateLength, layout.Dense.Stride)];
        _denseSums = new double[layout.Dense.Stride];
        _denseChanges = new float[layout.Loadings.Rows];
        _counting = [.. Enumerable.Range(0, layout.Loadings.Rows)];
        (_scores, _scales) = (new double[space.Size], new double[space.Parts]);
        _variables = new double[space.Views.Max(view => view.Rows)];
        _sums = new double[space.Problem.SumCount];
    }

    protected override void Draw(Particle particle)
    {
        Moves.Draw(particle.Choices.AsSpan(0, _layout.Rows), Log.Changes, ref Random);
        _normals.Draw(particle.Choices.AsSpan(_layout.Rows), _normalLog.Changes, ref Random);
        Log.StartFromZero(_layout.Rows);
        _normalLog.StartFromZero(_law.Rest.Normals);
        Apply(_zeros, particle.Choices, particle);
    }

    protected override void Propose(Particle particle, int others)
    {
        _normalLog.Count = 0;
        _normals.Redraw(
            particle.Choices.AsSpan(_layout.Rows),
            Math.Min(others, 4 * _law.Rest.Normals),
            ref Random,
            _normalLog
        );
        Apply(particle.State, particle.Choices, Proposal);
        for (int k = 0; k < _normalLog.Count; k++)
            Log.Note(_layout.Rows + _normalLog.Subjects[k], _normalLog.OldChoices[k]);
    }

    private void Apply(double[] from, int[] choices, Particle target)
    {
        double[] state = target.State;
        int stride = _layout.Loadings.Stride;
        ReadOnlySpan<int> rows = Log.Subjects.AsSpan(0, Log.Count);
        _layout.Dense.Combine(rows, Log.Changes, _zeros, _denseSums, Simd.Best);
        for (int k = 0; k < _denseChanges.Length; k++)
            _denseChanges[k] = (float)_denseSums[k];
        _layout.Loadings.Combine(
            _counting.AsSpan(0, rows.IsEmpty ? 0 : _counting.Length),
            _denseChanges,
            from,
            state,
            Simd.Best
        );
        _layout.Factor.Combine(
            _normalLog.Subjects.AsSpan(0, _normalLog.Count),
            _normalLog.Changes,
            from.AsSpan(stride),
            state.AsSpan(stride),
            Simd.Best
        );

        int parts = _scales.Length;
        Span<double> squares = state.AsSpan(^(parts + 1));
        from.AsSpan(state.Length - squares.Length, squares.Length).CopyTo(squares);
        for (int k = 0; k < rows.Length; k++)
        {
            float change = Log.Changes[k];
            foreach ((int score, float value) in _layout.Entries.Of(rows[k]))
                state[score] += change * value;
            squares[parts == 1 ? 0 : rows[k] % parts] += Log.SquareChanges[k];
        }
        for (int k = 0; k < _normalLog.Count; k++)
            squares[^1] += _normalLog.Subjects[k] < _law.Rest.Rank ? _normalLog.SquareChanges[k] : 0;
        Evaluate(state, squares, choices.AsSpan(_layout.Rows + _law.Rest.Rank), target.Statistics);
    }

    private void Evaluate(
        double[] state,
        ReadOnlySpan<double> squares,
        ReadOnlySpan<int> lastNormals,
        Span<float> statistics
    )
    {
        ScoreSpace space = _law.Space;
        ReadOnlySpan<double> rest = state.AsSpan(_layout.Loadings.Stride);
        int count = space.Columns.Length;
        for (int part = 0; part < _scales.Length; part++)
        {
            float ofSphere = BitConverter.Int32BitsToSingle(lastNormals[0]);
            float ofNorm = BitConverter.Int32BitsToSingle(lastNormals[1 + part]);
            (double factor, double norm) = _law.Rest.Finish(
                part,
                squares[^1],
                ofSphere,
                rest[space.Size + part],
                ofNorm
            );
            _scales[part] = _law.ScaleFor(part, norm + (_law.CountsSquares ? squares[part] : 0));
            for (int score = part * count; score < (part + 1) * count; score++)
                _scores[score] = state[score] + (factor * rest[score]);
        }
        for (int view = 0; view < space.Views.Length; view++)
        {
            Span<double> variables = _variables.AsSpan(0, space.Views[view].Rows);
            space.Project(view, _scores, variables);
            space
                .Problem.Parts[view]
                .Sums.Compute(variables, _scales[space.PartOfView[view]], _sums.AsSpan(view * Statistic.Sums.Count));
        }
        Statistic.Evaluate(_sums, 0, statistics);
    }

    /// <summary>The law's matrices by rows, which every thread's chain shares.</summary>
    internal sealed class Layout
    {
        public Layout(CompactNull law)
        {
            (Law, Rows) = (law, law.Exact.Rows.Length);
            Loadings = Transposed(law.Loadings, law.Loadings.Columns);
            Factor = Transposed(law.Rest.Factor, law.Rest.Normals);
            Dense = new(Rows, Math.Max(1, law.Exact.DenseColumns));
            Entries = new(law.Exact);
            foreach (SubjectRows.Slab slab in law.Exact.Slabs)
            {
                for (int row = 0; row < slab.Count; row++)
                    slab.Dense[row].CopyTo(Dense[slab.First + row]);
            }
        }

        public CompactNull Law { get; }

        public int Rows { get; }

        public RowEntries Entries { get; }

        public RowTable Dense { get; }

        public RowTable Loadings { get; }

        /// <summary>A row for each normal; those after z are 0.</summary>
        public RowTable Factor { get; }

        public int StateLength => Loadings.Stride + Factor.Stride + Law.Space.Parts + 1;

        private static RowTable Transposed(LaneMatrix matrix, int rows)
        {
            var table = new RowTable(rows, matrix.Rows);
            for (int row = 0; row < matrix.Rows; row++)
            {
                for (int column = 0; column < matrix.Columns; column++)
                    table[column][row] = matrix[row][column];
            }
            return table;
        }
    }
}
