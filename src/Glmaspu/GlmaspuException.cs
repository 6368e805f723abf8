namespace Glmaspu;

/// <summary>Bad input. The message names the file, row or column, the cause and the remedy.</summary>
public sealed class GlmaspuException : Exception
{
    internal GlmaspuException(string message, Exception? innerException = null)
        : base(message, innerException) { }
}
