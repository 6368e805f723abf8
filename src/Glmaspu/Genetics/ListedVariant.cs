namespace Glmaspu.Genetics;

/// <summary>A variant with its file, and the list that names it: the file's whole one, or a few regions' from its index.</summary>
internal readonly record struct ListedVariant(GenotypeFile File, VariantIndex Index, int Number)
{
    public Variant Variant => Index[Number];

    public string Chromosome => Index.ChromosomeNames[Variant.Chromosome];

    public string Name => Index.NameOf(Number);
}
