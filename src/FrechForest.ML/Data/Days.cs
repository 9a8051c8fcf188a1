namespace FrechForest.ML.Data;

/// <summary>
/// Dates and durations as numbers of days. ML.NET gives a missing date its default value, which reads as NaN.
/// </summary>
internal static class Days
{
    /// <summary>Since 1970-01-01, as the loaders count.</summary>
    public static double Of(DateTime date) => date == default ? double.NaN : Of(date - DateTime.UnixEpoch);

    public static double Of(DateTimeOffset date) => Of(date.UtcDateTime);

    public static double Of(TimeSpan duration) => duration.Ticks / (double)TimeSpan.TicksPerDay;
}
