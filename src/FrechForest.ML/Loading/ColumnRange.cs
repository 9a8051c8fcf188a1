namespace FrechForest.ML;

/// <summary>
/// Neighbouring columns of a wide table that make one vector. Where two series take turns, as in <c>bp1</c>,
/// <c>hr1</c>, <c>bp2</c>, <c>hr2</c>, the range from <c>bp1</c> to <c>bp2</c> holds only its own.
/// </summary>
public sealed class ColumnRange
{
    /// <summary>Names a vector and the columns at its two ends.</summary>
    /// <param name="name">The name of the vector column to make.</param>
    /// <param name="firstColumnName">The header of the first slot.</param>
    /// <param name="lastColumnName">The header of the last slot.</param>
    /// <param name="timeColumnName">
    /// The name of a column of times to make from the headers, such as 0, 7 and 30 from <c>day0</c>, <c>day7</c> and
    /// <c>day30</c>. The slots are then sorted by time.
    /// </param>
    public ColumnRange(string name, string firstColumnName, string lastColumnName, string? timeColumnName = null)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(name);
        ArgumentException.ThrowIfNullOrWhiteSpace(firstColumnName);
        ArgumentException.ThrowIfNullOrWhiteSpace(lastColumnName);
        if (timeColumnName is not null)
            ArgumentException.ThrowIfNullOrWhiteSpace(timeColumnName);
        (Name, FirstColumnName, LastColumnName, TimeColumnName) = (
            name,
            firstColumnName,
            lastColumnName,
            timeColumnName
        );
    }

    /// <summary>The name of the vector column.</summary>
    public string Name { get; }

    /// <summary>The header of the first slot.</summary>
    public string FirstColumnName { get; }

    /// <summary>The header of the last slot.</summary>
    public string LastColumnName { get; }

    /// <summary>The name of the column of times read from the headers, or null for none.</summary>
    public string? TimeColumnName { get; }

    /// <summary>
    /// The time of each slot, in rising order, for headers that do not spell them, such as <c>baseline</c>. They go
    /// into the column <see cref="TimeColumnName"/>.
    /// </summary>
    public IReadOnlyList<double>? Times { get; init; }

    internal void Check()
    {
        if (Times is null)
            return;
        if (TimeColumnName is null)
            throw new ArgumentException($"The range '{Name}' has Times, so it needs a timeColumnName to put them in.");
        var areInRange = Times.All(time => Math.Abs(time) <= Limits.Magnitude);
        if (!areInRange || Times.Zip(Times.Skip(1)).Any(pair => pair.First >= pair.Second))
            throw new ArgumentException($"The Times of the range '{Name}' must be finite, and must rise.");
    }
}
