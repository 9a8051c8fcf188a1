namespace FrechForest.ML;

/// <summary>Neighbouring columns of a wide table that make one vector.</summary>
public sealed class ColumnRange
{
    /// <summary>Names a vector and the columns at its two ends.</summary>
    /// <param name="name">The name of the vector column to make.</param>
    /// <param name="firstColumnName">The header of the first slot.</param>
    /// <param name="lastColumnName">The header of the last slot.</param>
    /// <param name="timeColumnName">
    /// The name of a column of times to make from the headers, such as 0, 7 and 30 from <c>day0</c>, <c>day7</c> and
    /// <c>day30</c>.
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
}
