namespace FrechForest.Spaces;

/// <summary>A metric space that can also average its objects.</summary>
/// <typeparam name="T">The type of the objects.</typeparam>
public interface IMeanSpace<T> : IMetricSpace<T>
{
    /// <summary>The Fréchet mean: an object with the least weighted sum of squared distances to the items.</summary>
    /// <param name="items">At least one object.</param>
    /// <param name="weights">A weight for each item, none negative and not all zero; equal weights when null.</param>
    /// <remarks>Trees and forests always pass weights, and those add up to one.</remarks>
    T Mean(IReadOnlyList<T> items, IReadOnlyList<double>? weights = null);
}
