namespace Glmaspu.Scores;

/// <summary>A weighted sum of a block's variables: one weighted variable, or a burden.</summary>
internal sealed record Combination(int[] Columns, double[] Weights)
{
    public static Combination Of(int column, double weight) => new([column], [weight]);

    public Combination Times(double factor) => new(Columns, Array.ConvertAll(Weights, weight => weight * factor));
}

/// <summary>The scores that a statistic sees. Weights and masks pick these from a summary, and never touch the genotypes.</summary>
/// <param name="Variables">Each score's make-up.</param>
/// <param name="Part">Which part of the model they are scores of.</param>
internal sealed record ScoreView(IReadOnlyList<Combination> Variables, int Part = 0);
