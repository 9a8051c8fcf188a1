using FrechForest.Storage;

namespace FrechForest.Spaces;

/// <summary>A curved space that can be flattened around some of its objects, as a map flattens the globe.</summary>
internal interface IChartedSpace<T>
{
    IChart<T> FitChart(IReadOnlyList<T> items, IReadOnlyList<double>? weights);

    IChart<T> LoadChart(ModelReader reader);
}

/// <summary>Flat coordinates for the objects of an <see cref="IChartedSpace{T}"/>.</summary>
internal interface IChart<T>
{
    int Width { get; }

    double[] CoordinatesOf(T item);

    /// <summary>An object of the space, for any finite coordinates.</summary>
    T ItemAt(double[] coordinates);

    void Save(ModelWriter writer);
}
