using Glmaspu.Data;

namespace Glmaspu.Genetics;

/// <summary>A named set's variants in the genotype files.</summary>
internal sealed class GenotypeSet(Genotypes genotypes, NamedSet set) : VariableSet
{
    public const string NotInFile = "not in the genotype file";

    public Genotypes Genotypes => genotypes;

    public NamedSet Named => set;

    /// <summary>A list of variants has no name of its own.</summary>
    internal override string Label =>
        set is { Origin: null, Regions: null } ? string.Join(", ", set.Members) : set.Name;

    internal override Subjects Everyone => genotypes.Everyone();

    public override string ToString() => set.Name;

    internal override Subjects Cover(Subjects subjects) => genotypes.Cover(subjects);

    internal override IColumnSource Open(Subjects subjects)
    {
        RepeatedSubjects people = genotypes.People(subjects);
        GenotypedSubjects match = genotypes.Match(people.Distinct);
        if (match.Subjects != people.Distinct)
            throw new InvalidOperationException("A genotype set is opened on the subjects that it covers.");

        var variants = SetVariants.Of(set, genotypes.Parts);
        var columns = new GenotypeColumns(genotypes, match, variants);
        columns.Warn([.. match.Warnings, .. genotypes.Warnings, .. SetLosses.Of(set, variants, columns, genotypes)]);
        return people.Spread(columns);
    }
}
