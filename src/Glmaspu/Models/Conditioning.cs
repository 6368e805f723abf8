using Glmaspu.Data;
using Glmaspu.Genetics;
using Glmaspu.Numerics;
using Microsoft.Data.Analysis;

namespace Glmaspu;

/// <summary>Makes variants covariates, to ask what a set adds to a known signal.</summary>
public static class Conditioning
{
    /// <summary>The model with each variant's count of its alternate allele as a further covariate, on the subjects that have genotypes.</summary>
    /// <param name="model">A null model that is not yet penalised.</param>
    /// <param name="genotypes">Holds the variants. Its filters do not apply to them, and a missing call takes the mean.</param>
    /// <param name="variants">IDs or <c>chr:pos:ref:alt</c>, inside the sets to be tested or not.</param>
    /// <exception cref="GlmaspuException">A variant is not in the genotypes, or does not vary among the subjects.</exception>
    public static NullModel Condition(this NullModel model, Genotypes genotypes, params IEnumerable<string> variants)
    {
        ArgumentNullException.ThrowIfNull(model);
        ArgumentNullException.ThrowIfNull(genotypes);
        if (model is PenalizedModel)
            throw new GlmaspuException(
                "A penalized model cannot be conditioned. Condition the plain model, and penalize that."
            );
        RepeatedSubjects people = genotypes.People(model.Subjects);
        GenotypedSubjects match = genotypes.Match(people.Distinct);
        DataFrame data = model.Subjects.Data;
        var wider = new DataFrame(data.Columns);
        string terms = "";
        foreach (ListedVariant variant in Find(genotypes, [.. variants.Select(name => name.Trim())]))
        {
            string name = variant.Name.Replace('`', '\'');
            while (wider.Columns.IndexOf(name) >= 0)
                name += "_dosage";
            wider.Columns.Add(new DoubleDataFrameColumn(name, DosagesOf(variant, model.Subjects, people, match)));
            terms += $" + {new Expression.Column(name).Label}";
        }
        return model.Refit(Table.Derive(new(wider, [], []), data).Data, AddToEachPart(model.Formula, terms));
    }

    private static IEnumerable<ListedVariant> Find(Genotypes genotypes, string[] names)
    {
        if (names.Length == 0)
            throw new GlmaspuException("There is no variant to condition on. Name one or more.");
        if (Array.FindAll(names, name => !genotypes.Named(name).Any()) is { Length: > 0 } absent)
            throw new GlmaspuException(
                $"Cannot condition on {Spelling.Few(absent)}: not in {genotypes.Source}. Give an ID, or chr:pos:ref:alt in the same genome build."
            );
        return names.SelectMany(genotypes.Named).Distinct();
    }

    /// <summary>A cell for each row of the table, missing for the model's subjects who have no genotypes.</summary>
    private static double?[] DosagesOf(
        ListedVariant variant,
        Subjects subjects,
        RepeatedSubjects people,
        GenotypedSubjects match
    )
    {
        CompactColumn dosages = variant.File.Read(variant.Variant, match.Samples[variant.File]).Column;
        if (dosages.Present == 0 || dosages.Range.Least == dosages.Range.Greatest)
            throw new GlmaspuException(
                $"Cannot condition on '{variant.Name}': it is the same in every analysed subject."
            );
        var values = new double[match.Subjects.Count];
        dosages.Read(0, values, dosages.Mean, shift: 0);

        // The rows that the model left out get any number, so that the new fit leaves them out for the same reason.
        var cells = new double?[subjects.Data.Rows.Count];
        Array.Fill(cells, 0);
        foreach (int row in subjects.Rows)
            cells[row] = null;
        for (int i = 0; i < values.Length; i++)
            cells[match.Subjects.Rows[i]] = values[i];
        foreach ((int row, int person) in subjects.Rows.Zip(people.PersonOf))
            cells[row] = cells[people.Distinct.Rows[person]];
        return cells;
    }

    /// <summary>A zero-inflated formula has a second part, after a bar.</summary>
    private static string AddToEachPart(string formula, string terms) =>
        string.Join(" |", FormulaCursor.Split(formula, '|').Select(part => part.TrimEnd() + terms));
}
