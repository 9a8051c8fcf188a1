namespace FrechForest.ML.Data;

/// <summary>What a row's position means to the reader of an error.</summary>
internal enum RowNumbering
{
    /// <summary>Its place in the data.</summary>
    InOrder,

    /// <summary>Its place in a parallel or shuffled cursor.</summary>
    Reordered,

    /// <summary>Nothing: a prediction engine only counts its calls.</summary>
    None,
}
