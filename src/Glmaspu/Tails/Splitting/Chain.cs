using Glmaspu.Numerics;

namespace Glmaspu.Tails;

/// <summary>Draws particles from the null and moves them without leaving a level. One for each thread.</summary>
internal sealed class Chain
{
    private readonly ChainLayout _layout;
    private readonly RowTable _rows;
    private readonly MoveLog _log;
    private readonly int[] _rowIndices;
    private readonly double[] _sums;
    private readonly Stack<Particle> _spare = [];
    private readonly Dictionary<int, DrawBlock[]> _blocksBySize = [];
    private readonly Particle _proposal;
    private RandomStream _random;

    public Chain(ChainLayout layout)
    {
        _layout = layout;
        _rows = new(layout.Singles.Length + (layout.Groups.Count * layout.PoolSize), layout.Columns);
        for (int i = 0; i < layout.Singles.Length; i++)
            layout.SingleRows[i].CopyTo(_rows[i]);
        _log = new((4 * layout.Units) + 8);
        _rowIndices = new int[_log.Subjects.Length];
        _sums = new double[layout.Problem.SumCount];
        _proposal = new(layout);
    }

    public int Units => _layout.Units;

    public ScoreStatistic Statistic => _layout.Problem.Statistic;

    /// <summary>Begins a run, with its own random numbers and pools.</summary>
    public void Begin(long run, CancellationToken cancellation)
    {
        _random = new(_layout.Problem.Draws.Seed, Purpose.Splitting, run);
        int row = _layout.Singles.Length,
            perBlock = _layout.Columns * DrawBlock.Width;
        var product = new float[_layout.Groups.Count == 0 ? 0 : _layout.PoolSize * _layout.Columns];
        foreach (ChainLayout.Group group in _layout.Groups)
        {
            cancellation.ThrowIfCancellationRequested();
            long seed = _random.NextSeed();
            DrawBlock[] blocks = BlocksFor(group.Law);
            for (int b = 0; b < blocks.Length; b++)
                group.Law.Fill(blocks[b], seed, b * DrawBlock.Width);
            ScoreKernel.OfThisThread.Multiply(group.Rows, blocks, product);
            for (int b = 0; b < blocks.Length; b++, row += DrawBlock.Width)
                StorePool(group, blocks[b], product.AsSpan(b * perBlock, perBlock), row);
        }
    }

    public Particle Draw()
    {
        Particle particle = Rent();
        int singles = _layout.Singles.Length;
        _layout.Moves.Draw(particle.Choices.AsSpan(0, singles), _log.Changes, ref _random);
        for (int i = 0; i < singles; i++)
            (_rowIndices[i], _log.SquareChanges[i]) = (i, _log.Changes[i] * _log.Changes[i]);
        for (int unit = singles; unit < Units; unit++)
        {
            particle.Choices[unit] = _random.NextIndex(_layout.PoolSize);
            (_rowIndices[unit], _log.Changes[unit]) = (PoolRow(unit, particle.Choices[unit]), 1);
        }
        Apply(_rowIndices.AsSpan(0, Units), singles, _layout.Start, particle);
        return particle;
    }

    public Particle Copy(Particle original)
    {
        Particle copy = Rent();
        copy.CopyFrom(original);
        return copy;
    }

    public void Release(Particle particle) => _spare.Push(particle);

    public void Shuffle(Span<Particle> particles) => _random.Shuffle(particles);

    /// <summary>Redraws about <paramref name="size"/> units, and keeps the result if the component stays above the cut.</summary>
    public bool Move(Particle particle, double size, int component, float cut)
    {
        // Sizes vary so that no one scale has to suit both the common and the rare variables.
        int count = 1 + (int)(2 * (size - 0.5) * _random.NextUniform()),
            singles = _layout.Singles.Length;
        int groups =
            _layout.Groups.Count == 0
                ? 0
                : (int)(((double)count * _layout.Groups.Count / Units) + _random.NextUniform());
        int[] choices = particle.Choices;
        _log.Count = 0;
        if (count > groups)
            _layout.Moves.Redraw(choices.AsSpan(0, singles), count - groups, ref _random, _log);
        int changedSingles = _log.Count,
            rows = changedSingles;
        if (groups == 0 && rows == 0)
            return true;
        if (groups > 0)
            Array.Copy(_log.Subjects, _rowIndices, rows);
        for (int k = 0; k < groups; k++)
        {
            int unit = singles + _random.NextIndex(_layout.Groups.Count);
            (_log.Subjects[_log.Count], _log.OldChoices[_log.Count++]) = (unit, choices[unit]);
            (_rowIndices[rows], _log.Changes[rows++]) = (PoolRow(unit, choices[unit]), -1);
            choices[unit] = _random.NextIndex(_layout.PoolSize);
            (_rowIndices[rows], _log.Changes[rows++]) = (PoolRow(unit, choices[unit]), 1);
        }

        Apply((groups > 0 ? _rowIndices : _log.Subjects).AsSpan(0, rows), changedSingles, particle.State, _proposal);
        if (_proposal.Statistics[component] > cut)
        {
            (particle.State, _proposal.State) = (_proposal.State, particle.State);
            (particle.Statistics, _proposal.Statistics) = (_proposal.Statistics, particle.Statistics);
            return true;
        }
        int[] changed = _log.Subjects,
            old = _log.OldChoices;
        for (int k = _log.Count - 1; k >= 0; k--)
            choices[changed[k]] = old[k];
        return false;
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

    private Particle Rent() => _spare.TryPop(out Particle? particle) ? particle : new(_layout);

    private int PoolRow(int unit, int choice) =>
        _layout.Singles.Length + ((unit - _layout.Singles.Length) * _layout.PoolSize) + choice;

    /// <summary>Adds the logged multiples of rows, of which the first <paramref name="singles"/> are single subjects.</summary>
    private void Apply(ReadOnlySpan<int> rows, int singles, double[] from, Particle target)
    {
        _rows.Combine(rows, _log.Changes, from, target.State, Simd.Best);
        ReadOnlySpan<float> squareChanges = _log.SquareChanges.AsSpan(0, singles);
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
