using Glmaspu.Interactive;
using Microsoft.DotNet.Interactive;
using Microsoft.DotNet.Interactive.Commands;
using Microsoft.DotNet.Interactive.CSharp;
using Microsoft.DotNet.Interactive.Events;

namespace Glmaspu.Tests.Support;

/// <summary>A C# kernel in this process, with the extension loaded and a model fitted.</summary>
public sealed class KernelFixture : IAsyncLifetime, IDisposable
{
    public CompositeKernel Kernel { get; } = new() { new CSharpKernel().UseValueSharing() };

    /// <summary>What <c>#r "nuget:Glmaspu.Interactive"</c> does.</summary>
    public Task Start()
    {
        Kernel.DefaultKernelName = "csharp";
        GlmaspuExtension.Load(Kernel);
        Type[] referenced =
        [
            typeof(NullModel),
            typeof(Microsoft.Data.Analysis.DataFrame),
            typeof(Microsoft.ML.IDataView),
            typeof(Plotly.NET.GenericChart),
            typeof(Plotly.NET.CSharp.Chart),
            typeof(MathNet.Numerics.Constants),
            typeof(Microsoft.FSharp.Core.Unit),
        ];
        return Succeed(
            $"{string.Concat(referenced.Select(type => $"#r \"{type.Assembly.Location}\"\n"))}using Glmaspu; using Microsoft.Data.Analysis;"
        );
    }

    public async Task InitializeAsync()
    {
        await Start();
        await Succeed(
            $"#!glmaspu read \"{Reference.TablePath}\" --name table\n#!glmaspu fit --data table --formula 'case ~ age + sex + site' --name model"
        );
    }

    public async Task<IReadOnlyList<KernelEvent>> Succeed(string code)
    {
        IReadOnlyList<KernelEvent> events = (await Kernel.SendAsync(new SubmitCode(code))).Events;
        Assert.All(events.OfType<CommandFailed>(), failure => Assert.Fail($"{failure.Message}\n{code}"));
        return events;
    }

    public Task DisposeAsync() => Task.CompletedTask;

    public void Dispose() => Kernel.Dispose();
}
