namespace Glmaspu.Commands;

/// <summary>Where a command runs: a terminal or a notebook.</summary>
internal interface ICommandHost
{
    bool IsNotebook { get; }

    IProgress<WorkProgress> Progress { get; }

    CancellationToken Cancellation { get; }

    /// <summary>A kernel variable's value; null if there is none.</summary>
    object? Variable(string name);

    void Note(string text);

    void Warn(string text);
}

/// <summary>One parsed command. It remembers which options were read, so that none is silently ignored.</summary>
internal sealed class Invocation(string verb, ParsedWords parsed, ICommandHost host) : IDisposable
{
    private readonly ILookup<string, string> _given = parsed.Options;
    private readonly HashSet<string> _read = [];
    private readonly List<IDisposable> _opened = [];
    private readonly Dictionary<CommandOption, object> _loaded = [];

    public ICommandHost Host { get; } = host;

    /// <summary>The words that are not options.</summary>
    public IReadOnlyList<string> Operands => parsed.Operands;

    /// <summary>The tables that were read from files.</summary>
    public List<string> TableFiles { get; } = [];

    /// <summary>The option's value; the type's default if it was not given.</summary>
    public T? Get<T>(CommandOption<T> option) => All(option).FirstOrDefault();

    public T[] All<T>(CommandOption<T> option)
    {
        _read.Add(option.Name);
        return [.. _given[option.Name].Select(option.Parse)];
    }

    /// <summary>The value, without counting the option as read.</summary>
    public T? Peek<T>(CommandOption<T> option) => _given[option.Name].Select(option.Parse).FirstOrDefault();

    public bool Has(CommandOption option) => _given.Contains(option.Name);

    /// <summary>The options whose value is a path to this file.</summary>
    public IEnumerable<string> Naming(string path) =>
        _given
            .Where(option => option.Any(value => value.Length > 0 && Path.GetFullPath(value) == Path.GetFullPath(path)))
            .Select(option => option.Key);

    public string Require(CommandOption<string> option, string example) =>
        Get(option) ?? throw new GlmaspuException($"{verb} needs {option.Name}, as in {option.Name} {example}.");

    /// <summary>The kernel variable of this name, which must be a <typeparamref name="T"/>.</summary>
    public T Variable<T>(string name, string kind)
        where T : class =>
        Host.Variable(name) switch
        {
            T value => value,
            null => throw new GlmaspuException(
                $"There is no variable '{name}'. Make {kind} first, in a C# cell or with --name."
            ),
            var other => throw new GlmaspuException(
                $"The variable '{name}' is a {other.GetType().Name}, and {kind} is needed here."
            ),
        };

    /// <summary>Loads what an option names only the first time that it is asked for, since a pipe can be read only once.</summary>
    public T Once<T>(CommandOption option, Func<T> load)
        where T : class => (T)(_loaded.GetValueOrDefault(option) ?? (_loaded[option] = load()));

    /// <summary>What <see cref="Once"/> has loaded for an option, if anything.</summary>
    public object? Loaded(CommandOption option) => _loaded.GetValueOrDefault(option);

    /// <summary>Closes a file when the command ends.</summary>
    public T Own<T>(T opened)
        where T : IDisposable
    {
        _opened.Add(opened);
        return opened;
    }

    /// <summary>Leaves the files to the garbage collector, for a result whose charts read them again.</summary>
    public void KeepOpen() => _opened.Clear();

    /// <summary>Call once every option that applies has been read, and before the long work.</summary>
    public void RefuseUnread()
    {
        if (_given.Select(option => option.Key).FirstOrDefault(name => !_read.Contains(name)) is string unread)
            throw new GlmaspuException(
                $"{unread} has no effect with these other options. Remove it, or see '{verb} --help' for what it goes with."
            );
    }

    public void Dispose() => _opened.ForEach(opened => opened.Dispose());
}
