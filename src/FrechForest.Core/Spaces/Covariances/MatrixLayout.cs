namespace FrechForest.Spaces;

/// <summary>How a symmetric matrix of n rows is laid out in the slots of a vector.</summary>
public enum MatrixLayout
{
    /// <summary>All n² entries, row by row.</summary>
    Full = 0,

    /// <summary>The n(n+1)/2 entries on and above the diagonal, row by row.</summary>
    UpperTriangle = 1,

    /// <summary>
    /// The n(n−1)/2 entries of a correlation matrix above its unit diagonal, row by row. Predictions are rescaled to
    /// correlation matrices.
    /// </summary>
    CorrelationUpperTriangle = 2,
}
