using System.Diagnostics.CodeAnalysis;
using System.Reflection;
using System.Runtime.CompilerServices;
using System.Runtime.Loader;

namespace Glmaspu.Interactive;

/// <summary>Plotly.NET asks for FSharp.Core 10.1, and the kernel has already loaded 10.0, which serves it just as well.</summary>
internal static class FSharpCoreBinding
{
    private const string Name = "FSharp.Core";

    [ModuleInitializer]
    [SuppressMessage(
        "Usage",
        "CA2255",
        Justification = "It must run before any method that mentions a chart is compiled."
    )]
    public static void UseTheKernelsCopy() =>
        AssemblyLoadContext.Default.Resolving += (_, wanted) =>
            wanted is { Name: Name, Version: not null } ? Assembly.Load(Name) : null;
}
