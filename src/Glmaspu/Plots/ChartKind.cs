using Glmaspu.Data;
using Plotly.NET;

namespace Glmaspu.Plots;

/// <summary>A chart of a model, a result or a scan. Derive from <see cref="ChartKind{T}"/>, and <c>Plot</c> and <c>--kind</c> know it.</summary>
internal abstract class ChartKind
{
    private static readonly ChartKind[] All = Registered.Instances<ChartKind>();

    public static IEnumerable<string> Names => All.Select(kind => kind.Name).Distinct().Order(StringComparer.Ordinal);

    /// <summary>The types that have charts.</summary>
    public static IEnumerable<Type> Types => All.Select(kind => kind.Drawn).Distinct();

    public abstract string Name { get; }

    /// <summary>Of the charts that suit a value, the one that ranks highest is its default.</summary>
    public virtual int Rank => 0;

    protected abstract Type Drawn { get; }

    public static IEnumerable<ChartKind> For(object value) =>
        All.Where(kind => kind.Accepts(value)).OrderByDescending(kind => kind.Rank);

    public static GenericChart Draw(object value, string? name)
    {
        ArgumentNullException.ThrowIfNull(value);
        value = (value as Models.LocoModel)?.Inner ?? value;
        ChartKind[] kinds = [.. For(value)];
        if (kinds.Length == 0)
            throw new GlmaspuException(
                $"A {value.GetType().Name} has no chart. Plot a model, a test result, a scan or a simulation."
            );
        ChartKind kind = kinds.FirstOrDefault(candidate =>
            name is null || candidate.Name.Equals(name, StringComparison.OrdinalIgnoreCase)
        )
            ?? throw new GlmaspuException(
                $"There is no '{name}' chart of this.{Spelling.Suggest(name!, kinds.Select(other => other.Name))} Its kinds are {string.Join(", ", kinds.Select(other => other.Name))}."
            );
        try
        {
            return kind.FigureOf(value).Build();
        }
        catch (ObjectDisposedException closed)
        {
            throw new GlmaspuException(
                $"The '{kind.Name}' chart reads the genotypes again, and they have been closed. Draw it before disposing of them.",
                closed
            );
        }
    }

    protected abstract bool Accepts(object value);

    protected abstract Figure FigureOf(object value);
}

internal abstract class ChartKind<T> : ChartKind
{
    protected sealed override Type Drawn => typeof(T);

    protected virtual bool Suits(T value) => true;

    protected abstract Figure Draw(T value);

    protected sealed override bool Accepts(object value) => value is T typed && Suits(typed);

    protected sealed override Figure FigureOf(object value) => Draw((T)value);
}
