using Glmaspu.Numerics;

namespace Glmaspu.Tails;

/// <summary>Moves a draw of all the subjects, as <see cref="ChainLayout"/> sees them.</summary>
internal sealed class SubjectChain : Chain
{
    private readonly ChainLayout _layout;
    private readonly RowTable _rows;

    private readonly int[] _rowIndices;
    private readonly double[] _sums;

    private readonly Dictionary<int, DrawBlock[]> _blocksBySize = [];

    public SubjectChain(ChainLayout layout)
        : base(
            layout.Problem,
            ((MovableLaw)layout.Problem.Draws.Law).Moves(layout.Singles),
            layout.Singles.Length,
            layout.Units,
            layout.Start.Length
        )
    {
        _layout = layout;
        _rows = new(layout.Singles.Length + (layout.Groups.Count * layout.PoolSize), layout.Columns);
        for (int i = 0; i < layout.Singles.Length; i++)
            layout.SingleRows[i].CopyTo(_rows[i]);

        _rowIndices = new int[Log.Subjects.Length];
        _sums = new double[layout.Problem.SumCount];
    }

    /// <summary>Each run has its own pools.</summary>
    public override void Begin(long run, CancellationToken cancellation)
    {
        base.Begin(run, cancellation);
        int row = _layout.Singles.Length,
            perBlock = _layout.Columns * DrawBlock.Width;
        var product = new float[_layout.Groups.Count == 0 ? 0 : _layout.PoolSize * _layout.Columns];
        foreach (ChainLayout.Group group in _layout.Groups)
        {
            cancellation.ThrowIfCancellationRequested();
            long seed = Random.NextSeed();
            DrawBlock[] blocks = BlocksFor(group.Law);
            for (int b = 0; b < blocks.Length; b++)
                group.Law.Fill(blocks[b], seed, b * DrawBlock.Width);
            ScoreKernel.OfThisThread.Multiply(group.Rows, blocks, product);
            for (int b = 0; b < blocks.Length; b++, row += DrawBlock.Width)
                StorePool(group, blocks[b], product.AsSpan(b * perBlock, perBlock), row);
        }
    }

    protected override void Draw(Particle particle)
    {
        int singles = _layout.Singles.Length;
        Moves.Draw(particle.Choices.AsSpan(0, singles), Log.Changes, ref Random);
        for (int i = 0; i < singles; i++)
            (_rowIndices[i], Log.SquareChanges[i]) = (i, Log.Changes[i] * Log.Changes[i]);
        for (int unit = singles; unit < Units; unit++)
        {
            particle.Choices[unit] = Random.NextIndex(_layout.PoolSize);
            (_rowIndices[unit], Log.Changes[unit]) = (PoolRow(unit, particle.Choices[unit]), 1);
        }
        Apply(_rowIndices.AsSpan(0, Units), singles, _layout.Start, particle);
    }

    protected override void Propose(Particle particle, int others)
    {
        int[] choices = particle.Choices;
        int singles = Log.Count;
        int rows = singles;
        if (others > 0)
            Array.Copy(Log.Subjects, _rowIndices, rows);
        for (int k = 0; k < others; k++)
        {
            int unit = _layout.Singles.Length + Random.NextIndex(_layout.Groups.Count);
            Log.Note(unit, choices[unit]);
            (_rowIndices[rows], Log.Changes[rows++]) = (PoolRow(unit, choices[unit]), -1);
            choices[unit] = Random.NextIndex(_layout.PoolSize);
            (_rowIndices[rows], Log.Changes[rows++]) = (PoolRow(unit, choices[unit]), 1);
        }
        Apply((others > 0 ? _rowIndices : Log.Subjects).AsSpan(0, rows), singles, particle.State, Proposal);
    }

    /// <summary>Blocks of values serve any group of their size. Blocks of bits hold a group's own centre, and are small.</summary>
    private DrawBlock[] BlocksFor(NullLaw law)
    {
        if (law.Centre is not null || !_blocksBySize.TryGetValue(law.Subjects, out DrawBlock[]? blocks))
            _blocksBySize[law.Subjects] = blocks = [
                .. Enumerable.Range(0, _layout.PoolSize / DrawBlock.Width).Select(_ => law.NewBlock()),
            ];
        return blocks;
    }

    private void StorePool(ChainLayout.Group group, DrawBlock block, Span<float> product, int firstRow)
    {
        Span<double> squares = stackalloc double[DrawBlock.Width];
        for (int norm = 0; norm < group.Squares.Length; norm++)
        {
            // For bits the product already holds the linear part.
            if (group.Squares[norm].Slopes is null)
                group.Squares[norm].Of(block, squares);
            else
                squares.Fill(group.Squares[norm].Constant);
            for (int draw = 0; draw < DrawBlock.Width; draw++)
                product[(_layout.SquareColumns[norm] * DrawBlock.Width) + draw] += (float)squares[draw];
        }
        for (int draw = 0; draw < DrawBlock.Width; draw++)
        {
            Span<float> target = _rows[firstRow + draw][.._layout.Columns];
            for (int column = 0; column < target.Length; column++)
                target[column] = product[(column * DrawBlock.Width) + draw];
        }
    }

    private int PoolRow(int unit, int choice) =>
        _layout.Singles.Length + ((unit - _layout.Singles.Length) * _layout.PoolSize) + choice;

    /// <summary>Adds the logged multiples of rows, of which the first <paramref name="singles"/> are single subjects.</summary>
    private void Apply(ReadOnlySpan<int> rows, int singles, double[] from, Particle target)
    {
        _rows.Combine(rows, Log.Changes, from, target.State, Simd.Best);
        ReadOnlySpan<float> squareChanges = Log.SquareChanges.AsSpan(0, singles);
        for (int norm = 0; norm < _layout.SquareColumns.Length; norm++)
        {
            float[] weights = _layout.SquareWeights[norm];
            float change = 0;
            for (int k = 0; k < squareChanges.Length; k++)
                change += weights[rows[k]] * squareChanges[k];
            target.State[_layout.SquareColumns[norm]] += change;
        }
        _layout.Evaluate(target.State, _sums, target.Statistics);
    }
}
