namespace FrechForest.ML.Samples;

/// <summary>One row of a table of results.</summary>
/// <param name="Name">What was measured.</param>
/// <param name="Ours">The measurement.</param>
/// <param name="Reference">The paper's figure, or a constant prediction's.</param>
/// <param name="Bar">What the mean should reach.</param>
internal sealed record Figure(string Name, Estimate Ours, string Reference = "", Bar? Bar = null)
{
    public bool? IsMet => Bar?.Holds(Ours.Mean);

    /// <summary>A series in which each figure should be lower than the one before.</summary>
    public static IEnumerable<Figure> Falling(IEnumerable<Figure> series)
    {
        Figure? previous = null;
        foreach (Figure figure in series)
        {
            yield return previous is null
                ? figure
                : figure with
                {
                    Bar = Bar.Below(previous.Ours.Mean, "the row above"),
                };
            previous = figure;
        }
    }

    /// <summary>Out-of-bag accuracy, beside that of always answering the commonest class.</summary>
    public static Figure Accuracy(string name, FrechetOutOfBag[] runs, Bar? bar = null) =>
        new(
            name,
            new Estimate(runs.Select(run => 1 - run.Error)),
            new Estimate([1 - ConstantError(runs[0])]).ToString(),
            bar
        );

    /// <summary>The out-of-bag error, beside that of always answering the mean label.</summary>
    public static Figure Error(string name, FrechetOutOfBag[] runs) =>
        new(
            name,
            new Estimate(runs.Select(run => run.Error)),
            new Estimate([ConstantError(runs[0])]).ToString(),
            Bar.Below(ConstantError(runs[0]), "the constant")
        );

    public static Figure ExplainedVariance(string name, FrechetOutOfBag[] runs, Bar? bar = null) =>
        new(name, new Estimate(runs.Select(run => run.ExplainedVariance)), "0", bar);

    private static double ConstantError(FrechetOutOfBag run) => run.Error / (1 - run.ExplainedVariance);
}

/// <summary>A condition on a figure. NaN meets none.</summary>
internal sealed record Bar(string Text, Func<double, bool> Holds)
{
    public static Bar AtMost(double limit, string? text = null) =>
        new($"≤ {text ?? $"{limit:G4}"}", value => value <= limit);

    public static Bar AtLeast(double limit) => new($"≥ {limit:G4}", value => value >= limit);

    public static Bar Below(double limit, string text) => new($"< {text}", value => value < limit);
}
