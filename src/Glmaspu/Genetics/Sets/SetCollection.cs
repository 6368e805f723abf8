using System.Collections;
using Glmaspu.Data;
using Glmaspu.Genetics;

namespace Glmaspu;

/// <summary>Named sets, in the order of their file.</summary>
public sealed class SetCollection : IReadOnlyList<NamedSet>
{
    private readonly NamedSet[] _sets;
    private readonly ILookup<string, NamedSet> _byName,
        _byAlias;

    internal SetCollection(
        IEnumerable<NamedSet> sets,
        IReadOnlyList<string> files,
        IReadOnlyList<string>? warnings = null,
        SetOrigin? origin = null
    )
    {
        (_sets, Files, Warnings) = ([.. sets], files, warnings ?? []);
        Origin = origin ?? new("set", files is [string file, ..] ? file : null);
        foreach (NamedSet set in _sets)
            set.Origin ??= Origin;
        _byName = _sets.ToLookup(set => set.Name, StringComparer.OrdinalIgnoreCase);
        _byAlias = _sets
            .SelectMany(set => set.Aliases, (set, alias) => (set, alias))
            .ToLookup(pair => pair.alias, pair => pair.set, StringComparer.OrdinalIgnoreCase);
    }

    /// <summary>The number of sets.</summary>
    public int Count => _sets.Length;

    /// <summary>The files that the sets were read from.</summary>
    internal IReadOnlyList<string> Files { get; }

    internal IReadOnlyList<string> Warnings { get; }

    internal SetOrigin Origin { get; }

    /// <summary>The set at a place in the file, counted from 0.</summary>
    public NamedSet this[int index] => _sets[index];

    /// <summary>The set with a name, matched exactly or else ignoring case.</summary>
    /// <exception cref="GlmaspuException">No set has the name, or several do.</exception>
    public NamedSet this[string name] =>
        Find(name) switch
        {
            [var only] => only,
            [] => throw new GlmaspuException(
                $"There is no set '{name}'{(Files.Count > 0 ? $" in '{Files[0]}'" : "")}.{Spelling.Suggest(name, _sets.Select(set => set.Name).Concat(_byAlias.Select(same => same.Key)))}"
            ),
            var several => throw new GlmaspuException(
                $"'{name}' could be any of the sets {Spelling.Few(several.Select(set => set.Name))}. Give one of those names."
            ),
        };

    /// <inheritdoc/>
    public IEnumerator<NamedSet> GetEnumerator() => _sets.AsEnumerable().GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    /// <summary>The set with exactly this name, or else those with it in another case, or else those with it as their alias.</summary>
    internal NamedSet[] Find(string name)
    {
        name = name.Trim();
        NamedSet[] named = [.. _byName[name]];
        return Array.Find(named, set => set.Name == name) is { } exact ? [exact]
            : named.Length > 0 ? named
            : [.. _byAlias[name]];
    }
}
