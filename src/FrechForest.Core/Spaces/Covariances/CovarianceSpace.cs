using FrechForest.Spaces.Points;

namespace FrechForest.Spaces.Covariances;

/// <summary>Symmetric positive definite matrices.</summary>
internal static class CovarianceSpace
{
    /// <exception cref="InvalidObjectException">
    /// No matrix has this number of slots, or an option is undefined.
    /// </exception>
    public static PointSpace Create(int slotCount, CovarianceMetric metric, MatrixLayout layout) =>
        metric switch
        {
            CovarianceMetric.LogEuclidean => new LogEuclideanSpace(new MatrixSlots(slotCount, layout)),
            CovarianceMetric.AffineInvariant => new AffineInvariantSpace(new MatrixSlots(slotCount, layout)),
            _ => throw new InvalidObjectException($"{metric} is not a covariance metric"),
        };
}
