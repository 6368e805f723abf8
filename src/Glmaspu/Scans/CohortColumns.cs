namespace Glmaspu.Scans;

/// <summary>The columns that a meta-analysis adds to a scan's table. Cohorts are numbered from 1, in the order of their files.</summary>
internal static class CohortColumns
{
    public const string Directions = "directions",
        Q = "het_q",
        PValue = "het_p",
        ISquared = "het_i2";

    public const string Effect = "effect",
        Lower = "lower",
        Upper = "upper",
        StandardError = "se",
        AlleleCount = "allele_count";

    public static string Of(int cohort, string field) => $"{Cohorts.SettingOf(cohort)}_{field}";

    public static IEnumerable<string> For(int cohorts) =>
        [
            Directions,
            Q,
            PValue,
            ISquared,
            .. from cohort in Enumerable.Range(0, cohorts)
            from field in new[] { Effect, Lower, Upper, StandardError, AlleleCount }
            select Of(cohort, field),
        ];

    public static void Fill(RowCells row, CohortEffects effects)
    {
        // In brackets, since a spreadsheet takes a cell that starts with a sign for a formula.
        row[Directions] = $"[{effects.Directions}]";
        (row[Q], row[PValue], row[ISquared]) = (
            ScanRow.Format(effects.Q),
            ScanRow.Format(effects.PValue),
            ScanRow.Format(effects.ISquared)
        );
        foreach ((int cohort, BurdenEffect effect) in effects.Effects.Index())
        {
            row[Of(cohort, Effect)] = ScanRow.Format(effect.Estimate);
            row[Of(cohort, Lower)] = ScanRow.Format(effect.Lower);
            row[Of(cohort, Upper)] = ScanRow.Format(effect.Upper);
            row[Of(cohort, StandardError)] = ScanRow.Format(effect.StandardError);
            row[Of(cohort, AlleleCount)] = ScanRow.Format(effect.AlleleCount);
        }
    }

    /// <summary>Empty unless the scan is a meta-analysis.</summary>
    public static string[] NamesIn(ScanRecord record) =>
        [
            .. Enumerable
                .Range(0, int.MaxValue)
                .Select(cohort => record.Settings.GetValueOrDefault(Cohorts.SettingOf(cohort)))
                .TakeWhile(name => name is not null)
                .OfType<string>(),
        ];
}
