namespace Glmaspu.Commands;

/// <summary>A heading of a command's help. Options are listed, and offered for completion, in this order.</summary>
internal enum HelpTopic
{
    Common,
    Sets,
    Subjects,
    Model,
    Gwas,
    Variants,
    Masks,
    Test,
    Interactions,
    Polygenic,
    Counts,
    Design,
    Figure,
    Files,
    Running,
}

internal static class HelpTopics
{
    /// <summary>Puts options under this heading, but for those that have one already.</summary>
    public static IEnumerable<CommandOption> Of(this HelpTopic topic, params IEnumerable<CommandOption> options) =>
        options.Select(option => option.Topic == HelpTopic.Common ? option with { Topic = topic } : option);

    public static string Heading(this HelpTopic topic) =>
        topic switch
        {
            HelpTopic.Common => "Common options",
            HelpTopic.Sets => "Choosing sets",
            HelpTopic.Subjects => "Choosing subjects",
            HelpTopic.Model => "The null model",
            HelpTopic.Gwas => "A GWAS in place of a table and a formula",
            HelpTopic.Variants => "Filtering and coding variants (with --genotypes)",
            HelpTopic.Masks => "Masks and scores (with --genotypes)",
            HelpTopic.Test => "The test and its p-value",
            HelpTopic.Interactions => "Interactions and penalized null models",
            HelpTopic.Polygenic => "Polygenic tests",
            HelpTopic.Counts => "Zero-inflated counts",
            HelpTopic.Design => "The simulated design",
            HelpTopic.Figure => "The figure",
            HelpTopic.Files => "Reading unusual files",
            HelpTopic.Running => "Running and output",
            _ => throw new ArgumentOutOfRangeException(nameof(topic)),
        };
}
