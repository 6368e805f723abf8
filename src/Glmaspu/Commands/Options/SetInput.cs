using Glmaspu.SetTests;
using MathNet.Numerics.LinearAlgebra;
using Microsoft.Data.Analysis;

namespace Glmaspu.Commands;

/// <summary>The options that say which variables to test.</summary>
internal static class SetInput
{
    private static readonly CommandOption<string> Set = CommandOption.Text(
        "--set",
        "COLUMNS",
        "Names, globs (\"x*\") and ranges (x1..x20), separated by commas. With --genotypes, variant IDs. With --genes, --pathways or --sets, one set's name."
    ) with
    {
        Takes = [typeof(VariableSet), typeof(Matrix<double>)],
    };

    private static readonly CommandOption<string> Region = CommandOption.Text(
        "--region",
        "CHR:FROM-TO",
        "With --genotypes: test the variants of a region, in place of --set."
    );
    private static readonly CommandOption<string> Genes = CommandOption.Text(
        "--genes",
        "FILE",
        "With --genotypes: gene locations (MAGMA's layout, BED, GTF, GFF3, refFlat or a BioMart export)."
    ) with
    {
        Takes = [typeof(SetCollection)],
    };
    private static readonly CommandOption<int?> Window = CommandOption.Whole(
        "--window",
        "BP",
        "With --genes: base pairs added on each side of a gene. Default: 0."
    );
    private static readonly CommandOption<string> Pathways = CommandOption.Text(
        "--pathways",
        "FILE",
        "A GMT file or MAGMA's set file. Its genes are located by --genes, or else name columns of the table."
    ) with
    {
        Takes = [typeof(SetCollection)],
    };
    private static readonly CommandOption<string> SetList = CommandOption.Text(
        "--sets",
        "FILE",
        "Sets of variants or columns: two columns, GMT, REGENIE's set list, SAIGE's group file or MAGMA's annotation."
    ) with
    {
        Takes = [typeof(SetCollection)],
    };

    public static IEnumerable<CommandOption> OptionsForMany => [Genes, .. HelpTopic.Sets.Of(Window, Pathways, SetList)];

    public static IEnumerable<CommandOption> OptionsForOne => [Set, .. HelpTopic.Sets.Of(Region), .. OptionsForMany];

    public static VariableSet ReadOne(Invocation invocation)
    {
        Genotypes? genotypes = GenotypeInput.Read(invocation);
        if (genotypes is not null && invocation.Get(Region) is string region)
            return genotypes.Region(region);
        if (invocation.Has(Region))
            throw new GlmaspuException("--region needs --genotypes.");
        SetCollection? sets = ReadMany(invocation, genotypes) ?? MaskInput.Genes(invocation);
        string set = invocation.Require(
            Set,
            sets is not null ? sets[0].Name
                : genotypes is not null ? "rs1,rs2 (or --region, or --genes with a gene's name)"
                : "\"x1..x20\""
        );
        foreach (string warning in sets?.Warnings ?? [])
            invocation.Host.Warn(warning);
        if (sets is not null)
            return genotypes?.Select(sets[set]) ?? new MemberColumns(sets[set]);
        return genotypes?.Variants(set.Split(',', StringSplitOptions.RemoveEmptyEntries)) ?? Columns(set, invocation);
    }

    /// <summary>A column selection or, in a notebook, a variable that holds a set.</summary>
    public static VariableSet Columns(string text, Invocation invocation) =>
        invocation.Host.Variable(text) switch
        {
            VariableSet set => set,
            DataFrame frame => frame,
            Matrix<double> matrix => matrix,
            _ => text,
        };

    /// <summary>Null if no file of sets was named.</summary>
    public static SetCollection? ReadMany(Invocation invocation, Genotypes? genotypes)
    {
        SetCollection? Named(CommandOption<string> option, Func<string, SetCollection> read) =>
            invocation.Get(option) is not string name ? null
            : invocation.Host.Variable(name) is null ? invocation.Once(option, () => read(name))
            : invocation.Variable<SetCollection>(name, "sets");

        if (invocation.Has(Genes) && genotypes is null)
            throw new GlmaspuException(
                "--genes locates variants, so it needs --genotypes. For sets of table columns, use --sets or --pathways."
            );
        if (invocation.Has(Pathways) && genotypes is not null && !invocation.Has(Genes))
            throw new GlmaspuException("With --genotypes, --pathways needs --genes to locate its genes.");
        SetCollection? genes = Named(Genes, path => Sets.Genes(path, invocation.Get(Window) ?? 0));
        return Named(Pathways, path => Sets.Pathways(path, genes)) ?? genes ?? Named(SetList, Sets.Read);
    }
}
