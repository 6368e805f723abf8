using System.Buffers;
using System.Numerics.Tensors;
using Glmaspu.Numerics;

namespace Glmaspu.Tails;

/// <summary>e = σ × a permutation of fixed values.</summary>
internal sealed class PermutationLaw : MovableLaw
{
    private readonly float[] _values,
        _sigma;

    private PermutationLaw(float[] values, float[] sigma, float[]? centre)
        : base(values.Length, centre) => (_values, _sigma) = (values, sigma);

    public override bool IsExchangeable => !_sigma.AsSpan().ContainsAnyExcept(1);

    /// <summary>Permutes the residuals, as bits if they are a binary outcome less its mean.</summary>
    public static PermutationLaw Of(double[] residuals)
    {
        float[] values = [.. residuals.Select(r => (float)r)];
        float low = values.Min(),
            high = values.Max();
        bool bits = Math.Abs(high - low - 1) < 2e-7 && values.All(value => value == low || value == high);
        return new(values, [.. values.Select(_ => 1f)], bits ? [.. values.Select(_ => -low)] : null);
    }

    /// <summary>Permutes r / σ and multiplies by σ again.</summary>
    public static PermutationLaw Of(double[] residuals, double[] sigma) =>
        new([.. residuals.Zip(sigma, (r, s) => (float)(r / s))], [.. sigma.Select(s => (float)s)], null);

    public override void Fill(DrawBlock block, long seed, long firstDraw)
    {
        float[] rented = ArrayPool<float>.Shared.Rent(DrawBlock.Run * Subjects);
        for (int first = 0; first < DrawBlock.Width; first += DrawBlock.Run)
        {
            for (int draw = 0; draw < DrawBlock.Run; draw++)
            {
                Span<float> e = rented.AsSpan(draw * Subjects, Subjects);
                _values.CopyTo(e);
                new RandomStream(seed, Purpose.NullDraw, firstDraw + first + draw).Shuffle(e);
                TensorPrimitives.Multiply(e, _sigma, e);
            }
            block.SetDraws(first, rented.AsSpan(0, DrawBlock.Run * Subjects));
        }
        ArrayPool<float>.Shared.Return(rented);
    }

    public override NullLaw Independent(int[] subjects) =>
        Centre is null
            ? new WithReplacement(_values, [.. subjects.Select(i => _sigma[i])])
            : new BernoulliLaw([.. subjects.Select(i => (double)Centre[i])]);

    public override ISubjectMoves Moves(int[] subjects) => new Swaps(_values, [.. subjects.Select(i => _sigma[i])]);

    private sealed class WithReplacement(float[] values, float[] sigma) : NullLaw(sigma.Length, null)
    {
        public override void Fill(DrawBlock block, long seed, long firstDraw)
        {
            Span<float> e = block.Values.Span;
            for (int draw = 0; draw < DrawBlock.Width; draw++)
            {
                var random = new RandomStream(seed, Purpose.NullDraw, firstDraw + draw);
                for (int i = 0; i < sigma.Length; i++)
                    e[(i * DrawBlock.Width) + draw] = sigma[i] * values[random.NextIndex(values.Length)];
            }
        }
    }

    /// <summary>A choice is the index of the subject's value. Where only some subjects are followed, the values that none holds are the rest's.</summary>
    private sealed class Swaps(float[] values, float[] sigma) : ISubjectMoves
    {
        public void Draw(Span<int> choices, Span<float> e, ref RandomStream random)
        {
            if (choices.Length == values.Length)
            {
                for (int i = 0; i < choices.Length; i++)
                    choices[i] = i;
                random.Shuffle(choices);
            }
            else
            {
                for (int i = 0; i < choices.Length; i++)
                {
                    do choices[i] = random.NextIndex(values.Length);
                    while (choices[..i].Contains(choices[i]));
                }
            }
            for (int i = 0; i < choices.Length; i++)
                e[i] = sigma[i] * values[choices[i]];
        }

        public void Redraw(Span<int> choices, int count, ref RandomStream random, MoveLog log)
        {
            RandomStream local = random;
            bool all = choices.Length == values.Length;
            for (; count > 0; count -= all ? 2 : 1)
            {
                int i = local.NextIndex(choices.Length),
                    picked = local.NextIndex(values.Length);
                int mine = choices[i],
                    theirs = all ? choices[picked] : picked;
                float given = values[mine],
                    taken = values[theirs];
                if (given == taken)
                    continue;
                int holder = all ? picked : choices.IndexOf(theirs);
                choices[i] = theirs;
                log.Add(i, mine, sigma[i] * given, sigma[i] * taken, true);
                if (holder >= 0)
                {
                    choices[holder] = mine;
                    log.Add(holder, theirs, sigma[holder] * taken, sigma[holder] * given, true);
                }
            }
            random = local;
        }
    }
}
