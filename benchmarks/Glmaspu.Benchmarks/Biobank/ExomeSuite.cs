namespace Glmaspu.Benchmarks;

/// <summary>What more masks and more traits add to an exome scan of a simulated biobank, beside REGENIE.</summary>
/// <remarks>REGENIE tests each mask's burden at every limit, but runs SKAT-O and ACAT-V at the widest limit only.</remarks>
internal sealed class ExomeSuite : Suite
{
    private const int Subjects = 100_000;
    private const int Genes = 100;

    private static readonly string[] Diseases = [.. Enumerable.Range(1, 5).Select(k => $"disease{k}")];
    private static readonly string[] Levels = [.. Enumerable.Range(1, 5).Select(k => $"level{k}")];

    /// <summary>The widest of the nine.</summary>
    private static readonly MaskPlan OneMask = new(["lof_missense lof,missense"], ["0.01"]);

    private static readonly MaskPlan NineMasks = new(
        ["lof lof", "lof_missense lof,missense", "synonymous synonymous"],
        ["singleton", "0.001", "0.01"]
    );

    public override string Name => "exome";

    public override void Run()
    {
        DirectoryInfo folder = Directory.CreateTempSubdirectory("glmaspu-exome-");
        var cohort = Cohort.Write(folder.FullName, Subjects, Genes);
        cohort.AddTraits(Diseases, areBinary: true);
        cohort.AddTraits(Levels, areBinary: false);

        double disease = Ours(cohort, OneMask, [Diseases[0]]).Seconds;
        double level = Ours(cohort, OneMask, [Levels[0]]).Seconds;
        WholeProcess nine = Ours(cohort, NineMasks, [Diseases[0]]);
        WholeProcess ten = Ours(cohort, OneMask, [.. Diseases, .. Levels]);
        AtMost("nine masks, 2% cases", nine.Seconds, "one mask", disease, 3);
        AtMost("nine masks, a skewed trait", Ours(cohort, NineMasks, [Levels[0]]).Seconds, "one mask", level, 3);
        AtMost("ten traits, five of each kind", ten.Seconds, "one trait", (disease + level) / 2, 5);

        // Start-up is shared, and is more of this scan than of a whole exome's. A shard of one gene is nearly all start-up.
        double StartUp(params string[] traits) => Ours(cohort, OneMask, traits, "--shard", $"{Genes}/{Genes}").Seconds;
        double oneAfterStart = (disease - StartUp(Diseases[0]) + level - StartUp(Levels[0])) / 2;
        AtMost(
            "ten traits, less start-up",
            ten.Seconds - StartUp([.. Diseases, .. Levels]),
            "one trait",
            oneAfterStart,
            5
        );
        Memory("nine masks", nine.Megabytes, 1000);
        Memory("ten traits", ten.Megabytes, 1000);

        Faster("one mask, 2% cases", disease, "REGENIE", Theirs(cohort, OneMask, Diseases[0]), 1);
        Faster("nine masks, 2% cases", nine.Seconds, "REGENIE", Theirs(cohort, NineMasks, Diseases[0]), 1);
        double? bothKinds = Theirs(cohort, OneMask, Diseases) + Theirs(cohort, OneMask, Levels);
        Faster("ten traits", ten.Seconds, "REGENIE, a run for each kind", bothKinds, 1);
        folder.Delete(recursive: true);
    }

    private static WholeProcess Ours(Cohort cohort, MaskPlan plan, string[] traits, params string[] more)
    {
        string[] options =
        [
            .. more,
            .. new[] { "--outcomes", string.Join(',', traits) },
            .. new[] { "--annotations", cohort.Prefix(Cohort.Exome) + ".anno" },
            .. new[] { "--masks", plan.WriteFor(cohort) },
            .. new[] { "--max-maf", string.Join(',', plan.Limits) },
        ];
        return WholeProcess.Scan(cohort, Cohort.Exome, trait: "", threads: 1, options);
    }

    /// <summary>REGENIE always adds singletons, and takes one kind of trait at a time.</summary>
    private static double? Theirs(Cohort cohort, MaskPlan plan, params string[] traits)
    {
        string[] options =
        [
            .. new[] { "--mask-def", plan.WriteFor(cohort) },
            .. new[] { "--aaf-bins", string.Join(',', plan.Limits.Except(["singleton"])) },
            .. new[] { "--vc-maxAAF", plan.Limits[^1] },
        ];
        bool areBinary = Diseases.Contains(traits[0]);
        return WholeProcess.Regenie(cohort, Cohort.Exome, string.Join(',', traits), areBinary, options)?.Seconds;
    }

    /// <param name="Masks">The lines of a file of masks.</param>
    /// <param name="Limits">The strictest first.</param>
    private sealed record MaskPlan(string[] Masks, string[] Limits)
    {
        public string WriteFor(Cohort cohort)
        {
            string path = Path.Combine(cohort.Folder, "plan.masks");
            File.WriteAllLines(path, Masks);
            return path;
        }
    }
}
