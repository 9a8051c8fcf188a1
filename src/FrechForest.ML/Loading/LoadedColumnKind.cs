namespace FrechForest.ML;

/// <summary>What a loader makes of a column.</summary>
public enum LoadedColumnKind
{
    /// <summary>One number for each id. A column that varies within an id is refused.</summary>
    Scalar,

    /// <summary>A vector of numbers for each id, aligned with the time column, even if it never varies.</summary>
    Curve,

    /// <summary>
    /// One text for each id, even if it looks like a number. A column that varies within an id is refused.
    /// </summary>
    Text,

    /// <summary>A vector of texts for each id, aligned with the time column.</summary>
    TextSequence,

    /// <summary>The column is left out.</summary>
    Ignore,

    /// <summary>
    /// One boolean for each id, as a binary trainer needs, from true and false, T and F, yes and no, Y and N, or 1 and
    /// 0.
    /// </summary>
    Boolean,
}
