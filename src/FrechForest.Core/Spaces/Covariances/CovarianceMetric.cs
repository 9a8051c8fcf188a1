namespace FrechForest.Spaces;

/// <summary>How covariance and correlation matrices are compared and averaged.</summary>
public enum CovarianceMetric
{
    /// <summary>The Frobenius distance between the matrix logarithms. Much the faster of the two.</summary>
    LogEuclidean = 0,

    /// <summary>
    /// The Riemannian distance that no invertible linear change of the variables alters, such as a change of their
    /// units. Every distance costs a matrix decomposition.
    /// </summary>
    AffineInvariant = 1,
}
