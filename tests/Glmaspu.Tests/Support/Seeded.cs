using CsCheck;

namespace Glmaspu.Tests.Support;

internal static class Seeded
{
    /// <summary>Checks a property on the same cases every run. CsCheck's own seed fixes only its first case.</summary>
    public static void Check<T>(Gen<T> cases, int count, Action<T> property)
    {
        var random = new PCG(1, 20190101);
        for (int k = 0; k < count; k++)
            property(cases.Generate(random, null, out _));
    }
}
