namespace Glmaspu.Commands;

/// <summary>The operand of a command that shows a result: a notebook's variable, or the file of a scan.</summary>
internal static class ResultInput
{
    public static object Read(Invocation invocation, Verb verb)
    {
        bool notebook = invocation.Host.IsNotebook;
        if (invocation.Operands is not [string name])
            throw new GlmaspuException($"{verb.Name} takes one result, as in '{verb.Example(notebook)}'.");
        bool isFile = invocation.Host.Variable(name) is null && (!notebook || name.Contains('.') || File.Exists(name));
        return isFile ? ScanResult.Read(name) : invocation.Variable<object>(name, "a model or a result");
    }
}
