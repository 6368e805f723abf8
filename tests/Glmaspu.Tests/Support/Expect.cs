namespace Glmaspu.Tests.Support;

internal static class Expect
{
    public static void Close(double expected, double actual, double relative = 1e-6, string what = "") =>
        Assert.True(
            Math.Abs(actual - expected) <= relative * Math.Abs(expected),
            $"{what}: expected {expected}, got {actual}"
        );

    /// <summary>Within four standard errors of the two estimates together.</summary>
    public static void WithinError(
        double expected,
        double expectedError,
        double actual,
        double? actualError,
        string what = ""
    )
    {
        double error = Math.Sqrt((expectedError * expectedError) + Math.Pow(actualError.Value, 2));
        Assert.True(
            Math.Abs(Math.Log(actual / expected)) <= 4 * error,
            $"{what}: expected {expected}, got {actual}; relative error {error:P1}"
        );
    }

    /// <summary>The relative error of a p-value counted from plain draws.</summary>
    public static double CountingError(double p, double draws) => Math.Sqrt((1 - p) / (p * draws));

    /// <summary>The call is refused with a message that holds every fragment.</summary>
    public static void Refused(Func<object> call, params string[] fragments)
    {
        string message = Assert.Throws<GlmaspuException>(call).Message;
        Assert.All(fragments, fragment => Assert.Contains(fragment, message));
    }
}
