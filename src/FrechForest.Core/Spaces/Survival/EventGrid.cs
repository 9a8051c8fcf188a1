namespace FrechForest.Spaces.Survival;

/// <summary>
/// The times at which predicted curves may step, and the training outcomes rounded to them. The times are those of the
/// events, so rounding changes no estimate, until there are so many that evenly ranked ones stand for the rest.
/// </summary>
internal sealed class EventGrid
{
    private const int MostTimes = 500;

    public EventGrid(Outcome[] outcomes)
    {
        double[] all = [.. outcomes.Where(outcome => outcome.IsEvent).Select(outcome => outcome.Time).Order()];
        Times = [.. all.Distinct()];
        if (Times.Length > MostTimes)
        {
            long Rank(int step) => ((long)step * all.Length / MostTimes) - 1;
            Times = [.. Enumerable.Range(1, MostTimes).Select(step => all[Rank(step)]).Distinct()];
        }

        Outcome[] rounded = Array.ConvertAll(outcomes, Round);
        Cells = [.. rounded.Distinct().OrderBy(cell => (cell.Time, cell.Cause))];
        Dictionary<Outcome, int> places = Cells.Index().ToDictionary(cell => cell.Item, cell => cell.Index);
        CellOf = Array.ConvertAll(rounded, outcome => places[outcome]);
    }

    public double[] Times { get; }

    /// <summary>The distinct rounded outcomes, in order of time.</summary>
    public Outcome[] Cells { get; }

    /// <summary>Each row's place in <see cref="Cells"/>.</summary>
    public int[] CellOf { get; }

    /// <summary>An event moves up to the next time, and a censoring back to the last at which it was at risk.</summary>
    private Outcome Round(Outcome outcome)
    {
        int steps = SurvivalCurves.CountUpTo(Times, outcome.Time);
        double before = steps > 0 ? Times[steps - 1] : double.NegativeInfinity;
        return outcome with { Time = outcome.IsEvent && before < outcome.Time ? Times[steps] : before };
    }
}
