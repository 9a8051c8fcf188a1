namespace FrechForest.Spaces.Survival;

/// <summary>
/// The chance of each state over time, as steps. State 0 is event-free, so its curve is the survival curve; the curve
/// of state k is the cumulative incidence of cause k. Before the first time everybody is event-free.
/// </summary>
/// <param name="Times">The times of the steps, which never fall.</param>
/// <param name="Chances">For each state, its chance from each time on.</param>
internal sealed record SurvivalCurves(double[] Times, double[][] Chances)
{
    public int Causes => Chances.Length - 1;

    /// <summary>The number of some sorted times that are at or before a time.</summary>
    public static int CountUpTo(double[] times, double time)
    {
        int found = Array.BinarySearch(times, time);
        int count = found < 0 ? ~found : found;
        while (count < times.Length && times[count] <= time)
            count++;
        return count;
    }

    public static double[][] NewTable(int causes, int times)
    {
        var table = new double[causes + 1][];
        for (int state = 0; state <= causes; state++)
            table[state] = new double[times];
        return table;
    }

    /// <summary>The chance of a state at any time; NaN if the time is.</summary>
    public double At(int state, double time) =>
        double.IsNaN(time) ? double.NaN : AfterSteps(state, CountUpTo(Times, time));

    /// <summary>The same curves at other times, which must not fall.</summary>
    public SurvivalCurves At(double[] times)
    {
        if (ReferenceEquals(times, Times))
            return this;
        double[][] chances = NewTable(Causes, times.Length);
        for (int i = 0, steps = 0; i < times.Length; i++)
        {
            while (steps < Times.Length && Times[steps] <= times[i])
                steps++;
            for (int state = 0; state <= Causes; state++)
                chances[state][i] = AfterSteps(state, steps);
        }

        return new SurvivalCurves(times, chances);
    }

    public double AfterSteps(int state, int steps) =>
        steps > 0 ? Chances[state][steps - 1]
        : state == 0 ? 1
        : 0;

    /// <summary>
    /// The chance that an event has happened, averaged over the span of the curves' times: the share of that span that
    /// the row is expected to lose. The last step counts as long as an average one.
    /// </summary>
    /// <param name="cause">The cause, or 0 for any.</param>
    public double Risk(int cause)
    {
        int steps = Times.Length;
        double average = AfterSteps(cause, steps);
        if (steps > 1 && Times[^1] > Times[0])
        {
            double area = 0;
            for (int step = 0; step < steps - 1; step++)
                area += Chances[cause][step] * (Times[step + 1] - Times[step]);
            average = ((area / (Times[^1] - Times[0]) * (steps - 1)) + average) / steps;
        }

        return cause == 0 ? Math.Max(0, 1 - average) : average;
    }
}
