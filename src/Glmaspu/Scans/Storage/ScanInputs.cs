namespace Glmaspu.Scans;

/// <summary>The checksums of a scan's data, which are made only for a scan that is stored.</summary>
internal static class ScanInputs
{
    public const string Data = "data",
        Sets = "sets",
        Genotypes = "genotypes",
        GenotypeIndex = "genotype-index",
        Annotations = "annotations",
        Frequencies = "frequencies";

    public static ScanRecord AddTo(
        ScanRecord record,
        IReadOnlyList<NullModel> models,
        Genotypes? genotypes,
        SetCollection sets,
        ScanOptions options,
        CancellationToken cancellation
    )
    {
        // Cohorts' variants are in the files of their summaries.
        genotypes = models[0] is Cohorts ? null : genotypes;
        ScanInput[] genotypeFiles = [.. (genotypes?.Files ?? []).Select(OfGenotypes)];
        ScanInput[] summaries = [.. ((models[0] as SummaryModel)?.Files ?? []).Select(Whole)];
        // Conditioning gives each outcome a table of its own.
        string[] data =
            summaries.Length > 0
                ? [.. summaries.Select(file => file.Fingerprint)]
                : [.. models.Select(model => model.Subjects.Data).Distinct().Select(Checksum.Of)];
        var settings = new SortedDictionary<string, string>(record.Settings, StringComparer.Ordinal)
        {
            [Data] = data is [string only] ? only : Checksum.Of(data),
            [Sets] = Checksum.Of(sets.SelectMany(LinesOf)),
        };
        if (genotypes is not null)
            settings[Genotypes] = Checksum.Of(genotypeFiles.Select(file => file.Fingerprint));
        if (genotypes is not null && genotypeFiles.Any(file => file.IsSampled))
            settings[GenotypeIndex] = Checksum.Of(IndexOf(genotypes, sets));
        if (options.Masks?.Annotations is { } annotations)
            settings[Annotations] = Checksum.Of(annotations.Identity);
        if (options.Masks?.Frequencies is { } frequencies)
            settings[Frequencies] = Checksum.Of(
                frequencies.Select(pair => FormattableString.Invariant($"{pair.Key}={pair.Value}"))
            );
        ScanInput[] tables =
            summaries.Length > 0 ? summaries
            : options.TableFiles.Count > 0 ? [.. options.TableFiles.Select(Whole)]
            : [new("(DataFrame)", 0, settings[Data])];
        return record with
        {
            Settings = settings,
            Inputs =
            [
                .. tables,
                .. genotypeFiles,
                .. sets.Files.Union(options.Masks?.Files ?? []).Except(genotypes?.Files ?? []).Select(Whole),
            ],
        };

        ScanInput Whole(string path) => Checksum.OfFile(path, cancellation);

        ScanInput OfGenotypes(string path)
        {
            ScanInput input = ScanInput.OfGenotypes(path, cancellation) with { IsGenotypes = true };
            return input.IsSampled && options.Shard is not null ? input.Stamped() : input;
        }
    }

    /// <summary>
    /// The record's settings as they compare with another's. Format 1 knew a genotype file by all of its bytes, so beside
    /// such a record the sampled files are read whole.
    /// </summary>
    public static SortedDictionary<string, string> SettingsBeside(ScanRecord record, ScanRecord other)
    {
        if (other.FormatVersion > 1 || !record.Inputs.Any(input => input.IsSampled))
            return record.Settings;
        var settings = new SortedDictionary<string, string>(record.Settings, StringComparer.Ordinal);
        settings.Remove(GenotypeIndex);
        settings[Genotypes] = Checksum.Of(
            record.Inputs.Where(input => input.IsGenotypes).Select(input => input.Sha256 ?? WholeChecksum(input))
        );
        return settings;
    }

    private static string WholeChecksum(ScanInput sampled)
    {
        string path = sampled.Find()
            ?? throw new GlmaspuException(
                $"Results of Glmaspu 0.1 can be compared with newer ones only by reading '{sampled.Path}', which is missing or has changed. Put it back, or run every shard with one version."
            );
        return Checksum.OfFile(path, default).Fingerprint;
    }

    private static IEnumerable<string> LinesOf(NamedSet set) =>
        [
            set.Name,
            .. set.Members,
            "",
            .. (set.Regions ?? []).Select(region =>
                FormattableString.Invariant($"{region.Chromosome}:{region.Start}-{region.End}")
            ),
            "",
        ];

    /// <summary>What opening a file takes from outside the blocks that the sets read: its samples, and which variants lie where.</summary>
    private static IEnumerable<string?> IndexOf(Genotypes genotypes, SetCollection sets) =>
        [
            .. genotypes.Parts.SelectMany(file => file.Samples.Individuals),
            .. sets.Select(set => ScanRow.Format(genotypes.CountVariants(set))),
        ];
}
