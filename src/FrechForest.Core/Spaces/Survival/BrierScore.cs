namespace FrechForest.Spaces.Survival;

/// <summary>
/// The squared error of predicted chances at some times (Graf et al. 1999). A censored row's state is unknown, so it
/// counts for nothing from then on, and the others count the inverse of their chance of not being censored.
/// </summary>
internal sealed class BrierScore
{
    private const int EvenTimes = 100;

    // Where fewer rows than this share are still followed, a few of them would decide the score.
    private const double LeastShareFollowed = 0.1;

    private readonly SurvivalCurves _followed;
    private readonly double[] _followedAt;
    private readonly double[] _shares;

    /// <param name="outcomes">The rows from which to estimate the chance of censoring.</param>
    /// <param name="start">The time from which rows are followed.</param>
    /// <param name="times">Rising times after it.</param>
    public BrierScore(Outcome[] outcomes, double start, double[] times)
    {
        Outcome[] reversed = Array.ConvertAll(outcomes, outcome => outcome with { Cause = outcome.IsEvent ? 0 : 1 });
        _followed = LifeTable.Of(reversed, causes: 1).Estimate();
        (Times, _followedAt) = (times, _followed.At(times).Chances[0]);
        double Share(double time, int i) =>
            times[^1] > start ? (time - (i == 0 ? start : times[i - 1])) / (times[^1] - start) : 1.0 / times.Length;
        _shares = [.. times.Select(Share)];
    }

    public double[] Times { get; }

    /// <summary>
    /// Evenly spaced times up to a horizon. That is <paramref name="end"/> if it is finite, and otherwise the time up
    /// to which a tenth of the rows are followed.
    /// </summary>
    public static double[] DefaultTimes(Outcome[] outcomes, double start, double end)
    {
        double[] times = [.. outcomes.Select(outcome => outcome.Time).Where(time => time > start).Order()];
        if (times.Length == 0)
            return [start];
        double horizon = double.IsFinite(end) ? end : times[(int)((1 - LeastShareFollowed) * (times.Length - 1))];
        double limit = EndOfFollowUp(outcomes);
        if (horizon >= limit)
            horizon = start + ((limit - start) * (EvenTimes - 1) / EvenTimes);
        double TimeAt(int step) => step == EvenTimes ? horizon : start + (step * (horizon - start) / EvenTimes);
        return [.. Enumerable.Range(1, EvenTimes).Select(TimeAt)];
    }

    /// <summary>The time from which no row stands for those that were censored; infinity if there is none.</summary>
    public static double EndOfFollowUp(Outcome[] outcomes)
    {
        double last = outcomes.Max(outcome => outcome.Time);
        return outcomes.Any(outcome => outcome.Time == last && !outcome.IsEvent) ? last : double.PositiveInfinity;
    }

    /// <summary>Adds a row's weighted error at each time to some sums.</summary>
    /// <param name="sums">One for each of <see cref="Times"/>.</param>
    /// <param name="outcome">The row's outcome.</param>
    /// <param name="weight">Its weight.</param>
    /// <param name="state">The state whose chance was predicted.</param>
    /// <param name="chances">That chance, at each of <see cref="Times"/>.</param>
    public void Add(Span<double> sums, Outcome outcome, double weight, int state, double[] chances)
    {
        int i = 0;
        for (; i < Times.Length && Times[i] < outcome.Time; i++)
            sums[i] += weight * Square((state == 0 ? 1 : 0) - chances[i]) / _followedAt[i];
        if (!outcome.IsEvent)
            return;
        double afterEvent = weight / _followed.At(0, Math.BitDecrement(outcome.Time));
        for (; i < Times.Length; i++)
            sums[i] += afterEvent * Square((state == outcome.Cause ? 1 : 0) - chances[i]);
    }

    /// <summary>The average over time of a score, each of whose values stands for the span since the last.</summary>
    public double Integrate(ReadOnlySpan<double> scores)
    {
        double sum = 0;
        for (int i = 0; i < scores.Length; i++)
            sum += _shares[i] * scores[i];
        return sum;
    }

    /// <summary>
    /// A row's integrated score, as half the sum over the states. With one cause that is the usual Brier score, and
    /// with several a wrong cause costs too.
    /// </summary>
    /// <param name="outcome">The row's outcome.</param>
    /// <param name="predicted">Its curves, at <see cref="Times"/>.</param>
    public double Loss(Outcome outcome, SurvivalCurves predicted)
    {
        Span<double> sums = Times.Length <= EvenTimes ? stackalloc double[Times.Length] : new double[Times.Length];
        sums.Clear();
        for (int state = 0; state <= predicted.Causes; state++)
            Add(sums, outcome, 0.5, state, predicted.Chances[state]);
        return Integrate(sums);
    }

    private static double Square(double value) => value * value;
}
