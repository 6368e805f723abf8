using System.Numerics.Tensors;
using Glmaspu.Data;
using Glmaspu.Genetics;
using Microsoft.Data.Analysis;

namespace Glmaspu.Models;

/// <summary>A model that is fitted again for each chromosome, with the polygenic predictions from the others as an offset.</summary>
internal sealed class LocoModel : NullModel
{
    private readonly LocoFile _file;
    private readonly double[]? _extraOffset;

    private LocoModel(NullModel inner, LocoFile file, int unpredicted, double[]? extraOffset = null)
        : base(inner)
    {
        (Inner, _file, Unpredicted, _extraOffset) = (inner, file, unpredicted, extraOffset);
        string[] lost =
            unpredicted == 0
                ? []
                : [$"Left out {Summary.Count(unpredicted, "subject")} without predictions in '{Name}'."];
        Warnings = [.. inner.Warnings, .. lost, .. Misfit()];
    }

    /// <summary>The model without the predictions.</summary>
    public NullModel Inner { get; }

    internal override string OutcomeName => Inner.OutcomeName;

    internal override string Noun => Inner.IsPlain ? "a model with LOCO predictions" : Inner.Noun;

    internal override bool HasScores => true;

    internal override string Particulars =>
        $"{Inner.Particulars} Each chromosome has the polygenic predictions from the others as an offset.";

    internal override IEnumerable<(string Name, IEnumerable<string> Lines)> Inputs =>
        [
            .. Inner.Inputs,
            (
                "loco",
                _file
                    .ByChromosome.OrderBy(row => row.Key)
                    .Select(row =>
                        $"{row.Key} {Convert.ToBase64String(System.Runtime.InteropServices.MemoryMarshal.AsBytes<float>(Array.ConvertAll(Subjects.Rows, i => row.Value[i])))}"
                    )
            ),
        ];

    private int Unpredicted { get; }

    private string Name => Path.GetFileName(_file.Path);

    private GlmFit Unmixed => (Inner as MixedModel)?.Plain ?? Inner.Glm;

    /// <summary>Any model's method, with these predictions if it has them or is one chromosome's fit.</summary>
    public static string? MethodOf(NullModel model) =>
        model is LocoModel || model.Remark.Length > 0
            ? $"{((model as LocoModel)?.Inner ?? model).Method} The offset was REGENIE's polygenic prediction from the other chromosomes (Mbatchou et al. 2021).".TrimStart()
            : model.Method;

    public static LocoModel Of(NullModel model, LocoFile file)
    {
        int[] predicted = Array.FindAll(model.Subjects.Rows, row =>
            file.ByChromosome.Values.All(values => !float.IsNaN(values[row]))
        );
        if (predicted.Length == 0)
            throw new GlmaspuException($"'{file.Path}' has no predictions for the analysed subjects. Check its trait.");
        Subjects kept = predicted.Length == model.N ? model.Subjects : new(model.Subjects.Data, predicted);
        return new(model.On(kept), file, model.N - predicted.Length);
    }

    /// <summary>The row of the file for a set's variants. REGENIE has one row, the last, for X and all that follows it.</summary>
    public int ChromosomeOf(IColumnSource source)
    {
        Locus?[] loci = [.. Enumerable.Range(0, source.Names.Count).Select(source.LocusOf)];
        if (loci.Contains(null))
            throw new GlmaspuException(
                "LOCO predictions depend on the chromosome, so the set must come from genotypes."
            );
        int NumberOf(Locus? locus) =>
            int.TryParse(locus!.Chromosome, out int number) ? number
            : locus.Chromosome is "X" or "Y" or "MT" ? (locus.Identity?.Autosomes ?? 22) + 1
            : 0;
        if (loci.Select(NumberOf).Distinct().ToArray() is not [int only])
            throw new GlmaspuException(
                "LOCO predictions leave out one chromosome, and this set lies on several. Test it without them."
            );
        return _file.ByChromosome.ContainsKey(only)
            ? only
            : throw new GlmaspuException($"'{Name}' has no predictions for chromosome {loci[0]!.Chromosome}.");
    }

    public NullModel For(int chromosome)
    {
        double[] offset = OffsetOf(chromosome);
        if (_extraOffset is not null)
            TensorPrimitives.Add<double>(offset, _extraOffset, offset);
        return Inner
            .WithOffset(offset)
            .Noting(
                $" Its offset is the polygenic prediction without chromosome {chromosome}.",
                Warnings.Except(Inner.Warnings)
            );
    }

    internal override Summary Summarize()
    {
        Summary inner = Inner.Summarize();
        return inner with
        {
            Facts = [ModelSummary.Describe(this), .. inner.Facts.Skip(1), "This is the fit without those offsets."],
            Warnings = Warnings,
        };
    }

    internal override NullModel On(Subjects subjects) =>
        ReferenceEquals(subjects, Subjects) ? this : new LocoModel(Inner.On(subjects), _file, Unpredicted);

    internal override NullModel WithOffset(double[] offset) => new LocoModel(Inner, _file, Unpredicted, offset);

    internal override NullModel Refit(DataFrame data, string formula) => Of(Inner.Refit(data, formula), _file);

    /// <summary>REGENIE predicts a measurement in standard deviations of its residuals, and other outcomes on the link's scale.</summary>
    private double[] OffsetOf(int chromosome)
    {
        (float[] values, double unit) = (_file.ByChromosome[chromosome], Math.Sqrt(Unmixed.Dispersion));
        return Array.ConvertAll(Subjects.Rows, row => unit * values[row]);
    }

    /// <summary>The outcome's slope on good predictions is near 1. Below ½, an offset does more harm than good.</summary>
    private IEnumerable<string> Misfit()
    {
        GlmFit fit = Unmixed;
        double[] x = OffsetOf(_file.ByChromosome.Keys.Max());
        fit.Basis.Project(x);
        double information = x.Zip(fit.Variance, (value, weight) => weight * value * value).Sum();
        double slope = TensorPrimitives.Dot<double>(x, fit.Residuals) / information;
        if (slope + (3 * Math.Sqrt(fit.Dispersion / information)) < 0.5)
            yield return FormattableString.Invariant(
                $"The predictions in '{Name}' do not predict this outcome: its slope on them is {slope:0.00}, not 1. Check that they are of the same trait, coded and transformed in the same way."
            );
    }
}
