using FrechForest.Storage;

namespace FrechForest.Spaces.Labels;

/// <summary>
/// Flat coordinates for a <see cref="LabelSet"/>, in which labels can be combined with weights of either sign, and the
/// way back. Squared distances between coordinates should follow the labels' loss. It is safe to share between threads.
/// </summary>
internal abstract class LabelChart
{
    public abstract int Width { get; }

    /// <summary>A new array with the coordinates of a training label. NaN marks a gap.</summary>
    public abstract double[] CoordinatesOfLabel(int row);

    /// <summary>The coordinates of a result of <see cref="LabelSet.Mean"/>, without gaps.</summary>
    public abstract double[] CoordinatesOfMean(object mean);

    /// <summary>
    /// The nearest valid object to any finite coordinates, in the form that <see cref="LabelSet.Mean"/> gives.
    /// </summary>
    public abstract object MeanAt(double[] coordinates);

    /// <summary>
    /// A function that fills a label's gaps from its other coordinates, where their order says how; otherwise null.
    /// </summary>
    public virtual Action<double[]>? CreateGapFiller() => null;

    /// <summary>Saves what <see cref="LabelSet.LoadChart"/> needs besides the labels.</summary>
    public virtual void Save(ModelWriter writer) { }
}
