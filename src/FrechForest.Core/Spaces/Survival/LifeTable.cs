namespace FrechForest.Spaces.Survival;

/// <summary>
/// The weight at risk and the hazard of each cause, at each time at which some weighted outcomes have an event. A row
/// that is censored at such a time is still at risk then.
/// </summary>
/// <param name="Times">The times of the events.</param>
/// <param name="AtRisk">The weight that is followed at least that long.</param>
/// <param name="Hazards">The share of it that has an event then: of any cause first, and then of each.</param>
internal sealed record LifeTable(double[] Times, double[] AtRisk, double[][] Hazards)
{
    /// <summary>For outcomes in any order. Without weights each counts once.</summary>
    public static LifeTable Of(Outcome[] outcomes, int causes, double[]? weights = null)
    {
        int[] order = [.. Enumerable.Range(0, outcomes.Length).OrderBy(row => outcomes[row].Time)];
        return OfSorted(
            Array.ConvertAll(order, row => outcomes[row]),
            Array.ConvertAll(order, row => weights?[row] ?? 1),
            causes
        );
    }

    /// <summary>For outcomes in order of time, with weights above zero.</summary>
    public static LifeTable OfSorted(ReadOnlySpan<Outcome> outcomes, ReadOnlySpan<double> weights, int causes)
    {
        int steps = CountEventTimes(outcomes);
        var table = new LifeTable(new double[steps], new double[steps], SurvivalCurves.NewTable(causes, steps));

        // Adding up from the end needs no subtraction, which would lose small weights beside large ones.
        double atRisk = 0;
        for (int next = outcomes.Length - 1, step = steps - 1; step >= 0; )
        {
            double time = outcomes[next].Time;
            for (; next >= 0 && outcomes[next].Time == time; next--)
            {
                atRisk += weights[next];
                if (!outcomes[next].IsEvent)
                    continue;
                table.Hazards[0][step] += weights[next];
                table.Hazards[outcomes[next].Cause][step] += weights[next];
            }

            if (table.Hazards[0][step] == 0)
                continue;
            (table.Times[step], table.AtRisk[step]) = (time, atRisk);
            foreach (double[] hazards in table.Hazards)
                hazards[step] /= atRisk;
            step--;
        }

        return table;
    }

    /// <summary>The Kaplan-Meier estimate of survival, and the Aalen-Johansen estimate of each incidence.</summary>
    public SurvivalCurves Estimate()
    {
        var curves = new SurvivalCurves(Times, SurvivalCurves.NewTable(Hazards.Length - 1, Times.Length));
        for (int step = 0; step < Times.Length; step++)
        {
            double eventFree = curves.AfterSteps(0, step);
            curves.Chances[0][step] = eventFree * Math.Max(0, 1 - Hazards[0][step]);
            for (int cause = 1; cause < Hazards.Length; cause++)
                curves.Chances[cause][step] = curves.AfterSteps(cause, step) + (eventFree * Hazards[cause][step]);
        }

        return curves;
    }

    private static int CountEventTimes(ReadOnlySpan<Outcome> sorted)
    {
        int count = 0;
        double last = double.NaN;
        foreach (Outcome outcome in sorted)
        {
            if (outcome.IsEvent && outcome.Time != last)
                (count, last) = (count + 1, outcome.Time);
        }

        return count;
    }
}
