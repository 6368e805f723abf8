using Glmaspu.Numerics;

namespace Glmaspu.Tails;

/// <summary>The moves of a <see cref="StratifiedLaw"/>: a member passes a case or an event to another, by Metropolis's rule. A choice is the outcome.</summary>
/// <param name="apart">Moves everyone as if independent. What it does to the members is taken back.</param>
/// <param name="strata">The strata.</param>
internal sealed class Exchanges(ISubjectMoves apart, PlacedStratum[] strata) : ISubjectMoves
{
    private readonly (PlacedStratum Stratum, int Place)[] _members =
    [
        .. strata.SelectMany(stratum => stratum.Rows.Select((_, place) => (stratum, place))),
    ];
    private readonly HashSet<int> _tied = [.. strata.SelectMany(stratum => stratum.Rows)];

    public void Draw(Span<int> choices, Span<float> e, ref RandomStream random)
    {
        apart.Draw(choices, e, ref random);
        foreach ((Stratum law, int[] rows, double[] means) in strata)
        {
            var places = new int[law.Steps];
            law.Draw(places, ref random);
            foreach (int row in rows)
                choices[row] = law.Usual;
            foreach (int place in places)
                choices[rows[place]] += law.Direction;
            for (int place = 0; place < rows.Length; place++)
                e[rows[place]] = (float)(choices[rows[place]] - means[place]);
        }
    }

    public void Redraw(Span<int> choices, int count, ref RandomStream random, MoveLog log)
    {
        int first = log.Count;
        apart.Redraw(choices, count, ref random, log);
        log.TakeBack(first, _tied, choices);
        // An exchange changes two.
        int exchanges = (int)((count / 2.0 * _members.Length / choices.Length) + random.NextUniform());
        for (; exchanges > 0; exchanges--)
        {
            (PlacedStratum stratum, int giver) = _members[random.NextIndex(_members.Length)];
            int given = choices[stratum.Rows[giver]];
            if (given == 0)
                continue;
            int taker = random.NextIndex(stratum.Rows.Length);
            int held = choices[stratum.Rows[taker]];
            if (taker == giver || held == stratum.Law.LargestOutcome)
                continue;
            if (random.NextUniform() < Math.Exp(stratum.Law.Eta[taker] - stratum.Law.Eta[giver]) * given / (held + 1))
            {
                Set(choices, stratum, giver, given - 1, log);
                Set(choices, stratum, taker, held + 1, log);
            }
        }
    }

    private static void Set(Span<int> choices, PlacedStratum stratum, int place, int outcome, MoveLog log)
    {
        (int row, double mean) = (stratum.Rows[place], stratum.Means[place]);
        log.Add(row, choices[row], (float)(choices[row] - mean), (float)(outcome - mean), changed: true);
        choices[row] = outcome;
    }
}
