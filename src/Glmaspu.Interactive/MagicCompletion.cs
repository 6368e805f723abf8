using Glmaspu.Commands;
using Microsoft.DotNet.Interactive;
using Microsoft.DotNet.Interactive.Commands;
using Microsoft.DotNet.Interactive.Events;

namespace Glmaspu.Interactive;

/// <summary>Answers for the magic's lines in place of the kernel, which would offer every option of every verb.</summary>
internal static class MagicCompletion
{
    public static Task Answer(KernelCommand command, KernelInvocationContext context, KernelPipelineContinuation next)
    {
        // The command that arrives is of a part of the cell, which has lost its last space. The context has the whole.
        if (
            command is not RequestCompletions
            || context.Command is not RequestCompletions asked
            || TypedOf(asked) is not string typed
        )
            return next(command, context);

        (List<string> words, string last, bool isQuoted) = MagicLine.SoFar(typed);
        Dictionary<string, object> variables = Cell.VariablesOf(context.HandlingKernel.RootKernel);
        (Suggestion[] suggestions, int replaced) = new Completion(words, variables).For(last);
        LinePosition end = asked.LinePosition;
        context.Publish(
            new CompletionsProduced(
                [
                    .. suggestions.Select(
                        (suggestion, place) => Item(suggestion, place, isQuoted || replaced < last.Length)
                    ),
                ],
                asked,
                new LinePositionSpan(new(end.Line, end.Character - replaced), end)
            )
        );
        return Task.CompletedTask;
    }

    /// <summary>The magic's line up to the cursor; null on any other line.</summary>
    private static string? TypedOf(RequestCompletions request)
    {
        string line = request.Code.Split('\n').ElementAtOrDefault(request.LinePosition.Line) ?? "";
        string typed = line[..Math.Min(line.Length, request.LinePosition.Character)];
        return typed.StartsWith(GlmaspuExtension.Magic + " ", StringComparison.Ordinal) ? typed : null;
    }

    private static CompletionItem Item(Suggestion suggestion, int place, bool isInsideWord) =>
        new(
            suggestion.Text,
            suggestion.Text.StartsWith('-') ? "Property" : "Constant",
            filterText: suggestion.Text,
            sortText: FormattableString.Invariant($"{place:0000}"),
            insertText: suggestion.Text.Contains(' ') && !isInsideWord ? $"\"{suggestion.Text}\"" : suggestion.Text,
            documentation: suggestion.Description
        );
}
