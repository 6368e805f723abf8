using Glmaspu.Data;
using Glmaspu.SetTests;

namespace Glmaspu.Plots;

/// <summary>What is left of the signal without each subject. The test is run again in full without the one who matters most.</summary>
internal sealed class InfluenceChart : ChartKind<TestResult>
{
    public override string Name => "influence";

    public override int Rank => -1;

    protected override bool Suits(TestResult value) =>
        value.Model is { HasSubjects: true } and not MixedModel && value.Finding.Set.Fit.N == value.N;

    protected override Figure Draw(TestResult value)
    {
        double[] left = [.. LeaveOneOut.Shares(value).Select(share => 100 * share)];
        int[] rows = value.Model.Subjects.Rows;
        int strongest = Array.IndexOf(left, left.Min());
        double power = value.Finding.SharePower;
        var figure = new Figure(
            "Leaving out one subject at a time",
            "row left out",
            $"{(double.IsInfinity(power) ? "largest z²" : $"SPU({Powers.NameOf(power)})")}, as % of its value with everyone"
        );
        return SubjectPoints.Add(
            figure.Subtitle(Without(value, rows[strongest])),
            rows,
            [.. rows.Select(row => row + 1.0)],
            left,
            i => -left[i]
        );
    }

    private static string Without(TestResult result, int row)
    {
        static string Shown(TestResult one) => $"p {(one.IsBound ? '≤' : '=')} {Summary.PValue(one.Log10P)}";
        Subjects all = result.Model.Subjects;
        try
        {
            return $"With everyone, {Shown(result)}. Without row {row + 1}, {Shown(result.Retest!(new(all.Data, [.. all.Rows.Where(other => other != row)])))}.";
        }
        catch (GlmaspuException)
        {
            return $"With everyone, {Shown(result)}. Without row {row + 1} the test cannot be run.";
        }
    }
}
