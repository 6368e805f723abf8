using Glmaspu.Tests.Exome;
using Microsoft.Data.Analysis;

namespace Glmaspu.Tests.Summaries;

/// <summary>A simulated exome study in three parts, with each part's summaries saved once.</summary>
public sealed class SplitExome : IDisposable
{
    public const string Covariates = "age + sex";

    private readonly ScratchFolder _folder = new();
    private readonly Dictionary<string, string[]> _saved = [];

    public SplitExome()
    {
        Exome = new(_folder.Root, 12_000);
        Data = Table.Read(Exome.Traits);
        int[] rows = [.. Enumerable.Range(0, (int)Data.Rows.Count)];
        Data.Columns.Add(new StringDataFrameColumn("part", rows.Select(row => $"p{row % 3}")));
        Data.Columns.Add(new StringDataFrameColumn("home", rows.Select(row => $"h{row / 4}")));
        // An overdispersed count that runs in homes.
        Data.Columns.Add(
            new DoubleDataFrameColumn(
                "days",
                rows.Select(row => (double)Data["visits"][row] + (double)Data["visits"][row / 4 * 4])
            )
        );
        Genotypes = Genotypes.Open(Exome.Bed);
        Genes = Sets.Read(Exome.PathOf("exome.setlist"));
    }

    public DataFrame Data { get; }

    public Genotypes Genotypes { get; }

    public SetCollection Genes { get; }

    internal SimulatedExome Exome { get; }

    public static Family FamilyOf(string outcome) => outcome == "visits" ? Family.Poisson : Family.Auto;

    public NullModel Part(string outcome, int part) =>
        NullModel.Fit(
            Data.Filter(Data["part"].ElementwiseEquals($"p{part}")),
            $"{outcome} ~ {Covariates}",
            FamilyOf(outcome)
        );

    /// <summary>Each part has its own coefficients, as in a meta-analysis.</summary>
    public NullModel Whole(string outcome) =>
        NullModel.Fit(Data, $"{outcome} ~ ({Covariates}) * part", FamilyOf(outcome));

    public string Save(NullModel model, string path, Genotypes? genotypes = null, Shard? shard = null)
    {
        model.Scan(
            genotypes ?? Genotypes,
            Genes,
            new()
            {
                SaveSummaries = path,
                MaxVariables = 0,
                Shard = shard,
            }
        );
        return path;
    }

    public string[] Files(string outcome) =>
        _saved.GetValueOrDefault(outcome)
        ?? (
            _saved[outcome] = [
                .. Enumerable
                    .Range(0, 3)
                    .Select(part => Save(Part(outcome, part), _folder.PathOf($"{outcome}{part}.gsum"))),
            ]
        );

    public void Dispose()
    {
        Genotypes.Dispose();
        _folder.Dispose();
    }
}
