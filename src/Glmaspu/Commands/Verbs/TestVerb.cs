using Glmaspu.Plots;
using Glmaspu.SetTests;
using Microsoft.Data.Analysis;

namespace Glmaspu.Commands;

internal sealed class TestVerb : Verb
{
    private static readonly CommandOption<string> VariantTable = CommandOption.Text(
        "--variant-table",
        "FILE",
        "With --genotypes: also write each variant's annotation, frequency, effect and p-value (.tsv, .csv, .md or .tex)."
    );
    private static readonly CommandOption<string> LeaveOneOut = CommandOption.Text(
        "--leave-one-out",
        "FILE",
        "With --genotypes: also write the set's p-value without each variant in turn."
    );

    public static IEnumerable<CommandOption> TableOptions => HelpTopic.Running.Of(VariantTable, LeaveOneOut);

    public override string Name => "test";

    public override string Description => "Test one set of variables.";

    public override int Step => 3;

    public override string Example(bool notebook) =>
        notebook
            ? "test --model model --set \"*_at\" --name result"
            : "test --data data/leukemia.csv --formula \"bcr_abl ~ age + sex\" --set \"*_at\"";

    public override IEnumerable<CommandOption> Options(bool notebook) =>
        [
            .. ModelInput.Options(notebook),
            ConditionOptions.Condition,
            .. GwasInput.Options,
            .. SetInput.OptionsForOne,
            .. TestInput.Options,
            .. GenotypeInput.Options,
            .. MaskInput.Options,
            .. TableOptions,
        ];

    public override object Run(Invocation invocation)
    {
        Func<NullModel>? readGwas = GwasInput.Read(invocation);
        VariableSet set = SetInput.ReadOne(invocation);
        NullModel? fitted = readGwas is null ? ModelInput.Read(invocation) : null;
        return Test(invocation, set, readGwas ?? (() => fitted!));
    }

    /// <summary>The model is asked for once every option is known to be right.</summary>
    public static object Test(Invocation invocation, VariableSet set, Func<NullModel> readModel)
    {
        (string? tests, TestOptions options) = TestInput.Read(invocation);
        Masks? masks = MaskInput.Read(invocation);
        options = MaskInput.Weigh(options, invocation);
        (string? variantTable, string? leaveOneOut) = (invocation.Get(VariantTable), invocation.Get(LeaveOneOut));
        invocation.RefuseUnread();
        foreach (string path in new[] { variantTable, leaveOneOut }.OfType<string>())
            RequireTableFile(path, tests, invocation);
        if (invocation.Host.IsNotebook)
            invocation.KeepOpen();
        NullModel model = readModel();

        (IProgress<WorkProgress> progress, CancellationToken cancellation) = (
            invocation.Host.Progress,
            invocation.Host.Cancellation
        );
        if (masks is null && tests?.Contains(',') == true)
            return model.Compare(set, tests, options, progress, cancellation);
        IHasVariants result = masks is null
            ? model.Test(set, tests, options, progress, cancellation)
            : model.TestMasks(set, masks, tests, options, progress, cancellation);
        if (variantTable is not null)
            TestedVariants.Require(result).ToDataFrame().Save(variantTable);
        if (leaveOneOut is not null)
            TestedVariants.Require(result).LeaveOneOut(cancellation).Save(leaveOneOut);
        return result;
    }

    /// <summary>Before the long work, and so that a slip of the hand does not replace an input.</summary>
    private static void RequireTableFile(string path, string? tests, Invocation invocation)
    {
        if (tests?.Contains(',') == true)
            throw new GlmaspuException("A table of variants goes with one test. Name only one.");
        Scans.WholeFile.RequireWritable(path);
        TableText.For(new DataFrame(), path);
        if (invocation.Naming(path).ToArray() is [string first, string second, ..])
            throw new GlmaspuException(
                $"'{path}' is the file of both {first} and {second}. Choose another output file."
            );
    }
}
