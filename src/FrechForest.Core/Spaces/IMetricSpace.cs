namespace FrechForest.Spaces;

/// <summary>A set of objects with a distance. That is all a feature needs; as a label it predicts the medoid.</summary>
/// <typeparam name="T">The type of the objects.</typeparam>
/// <remarks>Implementations are called from several threads at once and must not change their arguments.</remarks>
public interface IMetricSpace<T>
{
    /// <summary>The distance between two objects: finite, not negative, and the same in either order.</summary>
    /// <param name="a">One object.</param>
    /// <param name="b">The other object.</param>
    double Distance(T a, T b);
}
