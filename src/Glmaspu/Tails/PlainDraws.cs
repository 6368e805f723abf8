using Glmaspu.Numerics;

namespace Glmaspu.Tails;

/// <summary>Sequential Monte Carlo. As the tail turns out smaller, it starts again from a null that holds further out.</summary>
internal sealed class PlainDraws
{
    private const int FirstDraws = 1024;
    private const int FewestHits = 10;

    /// <summary>The first draws settle tails down to about this size, which is all that most sets need.</summary>
    private const double FirstLevel = 0.09;

    /// <summary>A far tail is tried only if plain draws would be too many even with this many standard errors more hits.</summary>
    private const double Optimism = 1.5;

    /// <summary>Once begun, draws may overrun their allowance by this factor, since they are then nearly done.</summary>
    private const double Overrun = 1.5;

    private readonly TailProblem _problem;
    private readonly CompactChoice? _choice;
    private readonly double _precision;
    private readonly double? _level;
    private readonly Workers _workers;

    /// <summary>The plan of the table's draws; null for the kernel's, which hold at any depth.</summary>
    private DrawPlan? _plan;
    private double _plannedLevel = FirstLevel;
    private DrawTable _table;

    /// <param name="problem">The statistics.</param>
    /// <param name="choice">Its compact nulls, if it has any.</param>
    /// <param name="precision">The relative error wanted.</param>
    /// <param name="level">A simulation's α.</param>
    /// <param name="workers">The threads.</param>
    public PlainDraws(TailProblem problem, CompactChoice? choice, double precision, double? level, Workers workers)
    {
        (_problem, _choice, _precision, _level, _workers) = (problem, choice, precision, level, workers);
        _table = Start(choice?.Plain(Math.Log(FirstLevel), precision), FirstDraws);
    }

    public double WantedHits => Math.Pow(_precision, -2);

    public IReadOnlyList<int> Hits => _table.Hits;

    public TailEstimate Estimate() => MonteCarlo.Estimate(_problem, _table);

    /// <summary>Draws until the precision is met. False as soon as that seems to need more than is allowed.</summary>
    /// <param name="mostDraws">How many are allowed, given the cost of one.</param>
    public bool Settles(Func<double, double> mostDraws)
    {
        while (true)
        {
            (int draws, int hits) = (_table.Count, _table.Hits.Min());
            double tail = (hits + 1.0) / draws;
            DrawPlan? plan = PlanFor(Math.Max(tail, _level ?? 0));
            if (plan == _plan && IsEnough(draws, hits))
                return true;

            double allowed = mostDraws(CostOf(plan));
            double mostUseful = TailSolver.HitsAtLevel / _level ?? double.MaxValue;
            double fewestNeeded = Math.Min(
                draws * WantedHits / (hits + 1 + (Optimism * Math.Sqrt(hits + 1))),
                mostUseful
            );
            if (fewestNeeded > allowed || draws >= Overrun * allowed)
                return false;

            double growth = Math.Clamp(1.1 * Math.Max(WantedHits, FewestHits) / (hits + 1), 1.25, 4);
            int next =
                256 * (int)Math.Ceiling(Math.Min(Math.Min(draws * growth, Overrun * allowed), mostUseful + 1e-6) / 256);
            if (plan == _plan)
                _table.ExtendTo(next);
            else
                _table = Start(plan, Math.Max(next, draws));
        }
    }

    /// <summary>Makes all the draws that are allowed, when nothing else can be done.</summary>
    public void Exhaust(Func<double, double> mostDraws)
    {
        DrawPlan? plan = PlanFor(1 / mostDraws(CostOf(_plan)));
        if (plan != _plan)
            _table = Start(plan, FirstDraws);
        _table.ExtendTo(Math.Max(_table.Count, (int)mostDraws(CostOf(_plan))));
    }

    private bool IsEnough(int draws, int hits)
    {
        bool isDecided = _level * draws >= TailSolver.HitsAtLevel || (hits >= FewestHits && hits > 5 * _level * draws);
        return isDecided || (hits >= FewestHits && hits >= WantedHits * (1 - ((double)hits / draws)));
    }

    private double CostOf(DrawPlan? plan) =>
        plan is null ? CompactChoice.KernelCost(_problem) : _choice!.DrawCost(plan);

    /// <summary>The present plan itself, if it holds for tails of this size.</summary>
    private DrawPlan? PlanFor(double tail)
    {
        if (_plan is null || tail >= _plannedLevel)
            return _plan;
        DrawPlan? needed = _choice!.Plain(Math.Log(tail), _precision, _plan);
        // A new plan reaches a little further, so that the next count does not undo it.
        if (needed != _plan)
            return needed is null ? null : _choice.Plain(Math.Log(tail / 2), _precision, needed) ?? needed;
        _plannedLevel = tail;
        return _plan;
    }

    private DrawTable Start(DrawPlan? plan, int draws)
    {
        CompactNull? compact = plan is null ? null : _choice!.Make(plan);
        _plan = compact is null ? null : plan;
        DrawTable table = compact is null
            ? new(_problem, _workers)
            : new(_problem, new CompactDraws(compact), _workers);
        table.ExtendTo(draws);
        return table;
    }
}
