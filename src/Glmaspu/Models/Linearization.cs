namespace Glmaspu.Models;

/// <summary>Each row's linear predictor and mean, and its log-likelihood's slope and expected curvature there.</summary>
internal sealed record Linearization(double[] Eta, double[] Mean, double[] Slopes, double[] Weights)
{
    public static Linearization Of(Distribution distribution, double[] y, double[] eta)
    {
        var at = new Linearization(eta, new double[y.Length], new double[y.Length], new double[y.Length]);
        distribution.Evaluate(y, eta, at.Mean, at.Slopes, at.Weights);
        return at;
    }
}

/// <summary>An outcome with its family and its offset.</summary>
internal sealed record Response(Distribution Distribution, double[] Y, double[] Offset)
{
    public static implicit operator Response(GlmFit fit) => new(fit.Distribution, fit.Y, fit.Offset);
}
