namespace FrechForest.ML.Loading.Cells;

/// <summary>What a time counts. The names are stored in schemas, so they may not change.</summary>
internal enum TimeUnit
{
    /// <summary>The table's own numbers, of unknown unit.</summary>
    Number,

    /// <summary>Days since 1970-01-01.</summary>
    Date,

    Hour,

    Year,
}

/// <summary>Times by row.</summary>
internal sealed record Times(double[] Values, TimeUnit Unit);
