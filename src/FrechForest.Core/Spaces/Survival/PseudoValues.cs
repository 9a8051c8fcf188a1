namespace FrechForest.Spaces.Survival;

/// <summary>
/// Stand-ins for "this row has had an event of this cause by this time" that exist for censored rows too: the pooled
/// incidence plus the row's influence on it (Andersen's pseudo-values, by the infinitesimal jackknife). Without
/// censoring they are 0 and 1.
/// </summary>
internal sealed class PseudoValues
{
    private readonly double[] _times;
    private readonly int _cause;
    private readonly double _pooled;

    // What a row adds for an event of any cause at each step; what it adds to that for this cause; and what it has
    // added by being at risk through a number of steps.
    private readonly double[] _anyEvent;
    private readonly double[] _ownEvent;
    private readonly double[] _exposure;

    public PseudoValues(LifeTable table, double totalWeight, int cause, double time)
    {
        SurvivalCurves curves = table.Estimate();
        int steps = SurvivalCurves.CountUpTo(table.Times, time);
        (_times, _cause, _pooled) = (table.Times[..steps], cause, curves.AfterSteps(cause, steps));
        (_anyEvent, _ownEvent, _exposure) = (new double[steps], new double[steps], new double[steps + 1]);

        // The chance of this cause between a step and the time, for a row that outlasts the step.
        double ahead = 0;
        for (int step = steps - 1; step >= 0; step--)
        {
            _ownEvent[step] = curves.AfterSteps(0, step) * totalWeight / table.AtRisk[step];
            _anyEvent[step] = -_ownEvent[step] * ahead;
            ahead = table.Hazards[cause][step] + ((1 - table.Hazards[0][step]) * ahead);
        }

        for (int step = 0; step < steps; step++)
        {
            double expected =
                (_anyEvent[step] * table.Hazards[0][step]) + (_ownEvent[step] * table.Hazards[cause][step]);
            _exposure[step + 1] = _exposure[step] - expected;
        }
    }

    /// <summary>The value of one of the outcomes that the table was made of.</summary>
    public double Of(Outcome outcome)
    {
        int steps = SurvivalCurves.CountUpTo(_times, outcome.Time);
        double value = _pooled + _exposure[steps];
        if (!outcome.IsEvent || steps == 0 || _times[steps - 1] != outcome.Time)
            return value;
        return value + _anyEvent[steps - 1] + (outcome.Cause == _cause ? _ownEvent[steps - 1] : 0);
    }
}
