using System.Numerics.Tensors;
using Glmaspu.Numerics;
using Glmaspu.Scores;

namespace Glmaspu.Tails;

/// <summary>A distribution of the n-vector e under the null hypothesis.</summary>
/// <param name="subjects">n.</param>
/// <param name="centre">Given when every eᵢ is 0 or 1 less centreᵢ, which lets draws be stored as bits.</param>
internal abstract class NullLaw(int subjects, float[]? centre)
{
    public int Subjects { get; } = subjects;

    public float[]? Centre { get; } = centre;

    public DrawBlock NewBlock() => new(Subjects, Centre);

    /// <summary>Fills a block with draws <paramref name="firstDraw"/> onward. A draw depends only on the seed and its index.</summary>
    public abstract void Fill(DrawBlock block, long seed, long firstDraw);
}

/// <summary>A law under which a few subjects can be redrawn while the others stay, as splitting needs.</summary>
internal abstract class MovableLaw(int subjects, float[]? centre) : NullLaw(subjects, centre)
{
    /// <summary>Whether the law only reorders fixed values.</summary>
    public virtual bool IsExchangeable => false;

    /// <summary>
    /// How many neighbouring entries of e one subject's outcome decides. Above 1, <see cref="NullLaw.Subjects"/> and every list of
    /// subjects count these rows, and a list is ascending and never parts them.
    /// </summary>
    public virtual int RowsPerSubject => 1;

    /// <summary>The subjects who cannot be drawn apart. Any list of subjects to move or to sample holds them all, and is ascending.</summary>
    public virtual IReadOnlyList<int> Tied => [];

    /// <summary>The law of these subjects, drawn without regard to the others.</summary>
    public abstract NullLaw Independent(int[] subjects);

    /// <summary>For one thread.</summary>
    public abstract ISubjectMoves Moves(int[] subjects);

    /// <summary>For one thread.</summary>
    public virtual RowSampler Sampler(int[] subjects) => new IndependentRows(this, subjects);

    /// <summary>Null if a normal law may never stand in for some of the subjects.</summary>
    public virtual LawShape? Shape() => null;

    /// <summary>The mean and variance of one part's Σe². Null if draws may follow the observed norm however small it is.</summary>
    public virtual (double Mean, double Variance)? SumOfSquares(ScoreModel model, int part)
    {
        if ((model.Shape ?? Shape())?.Cumulants is not { } cumulants)
            return null;
        double ofSquares = 2 * TensorPrimitives.SumOfSquares<double>(model.PartOf(cumulants[2], part));
        return (model.Probes.Powers[part].TotalVariance, model.PartOf(cumulants[4], part).Sum() + ofSquares);
    }
}

/// <summary>Draws and redraws some subjects. A subject's state is one whole number, its choice, whose meaning is the law's own.</summary>
internal interface ISubjectMoves
{
    void Draw(Span<int> choices, Span<float> e, ref RandomStream random);

    /// <summary>Redraws about <paramref name="count"/> subjects in a way that is reversible under the law.</summary>
    void Redraw(Span<int> choices, int count, ref RandomStream random, MoveLog log);

    /// <summary>Says that the next moves are of these choices, for a law that keeps an index of them.</summary>
    void Attend(ReadOnlySpan<int> choices) { }

    /// <summary>Says that these units' choices were taken back. Those past the subjects are not the law's.</summary>
    void Attend(ReadOnlySpan<int> choices, ReadOnlySpan<int> units) { }
}
