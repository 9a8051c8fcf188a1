namespace FrechForest.Spaces.Features;

/// <summary>
/// What explanations need to know of a kind of feature, whichever learner uses it. Each method learns from some
/// objects, of which there is at least one and none is missing. It is safe to share between threads, as are its
/// results.
/// </summary>
internal abstract class FeatureGeometry
{
    /// <summary>Whether <see cref="Vary"/> has more modes than the first.</summary>
    public virtual bool HasModes => false;

    /// <summary>Numbers that are near for objects that are alike.</summary>
    public abstract ObjectCoordinates FitCoordinates(object[] items);

    /// <summary>
    /// The values that partial dependence visits: null if the kind has none, and empty if the objects lack the mode.
    /// </summary>
    public virtual FeatureSetting[]? Vary(object[] items, int mode) => null;

    /// <summary>Divides the objects' time into stretches; null if the kind has no time.</summary>
    public virtual TimeStretches? Divide(object[] items) => null;
}

/// <summary>Turns an object into numbers.</summary>
/// <param name="RunLengths">The numbers fall into runs of these lengths. Those of a run share a unit.</param>
/// <param name="Of">The numbers, which the caller must not change. NaN marks one that the object lacks.</param>
internal sealed record ObjectCoordinates(int[] RunLengths, Func<object, double[]> Of);

/// <summary>A value that partial dependence gives to a feature.</summary>
/// <param name="Value">The value; along a mode of variation, the average object moved to the position.</param>
/// <param name="Position">Its place on an axis, or NaN if values have no order.</param>
internal sealed record FeatureSetting(object Value, double Position)
{
    /// <summary>What becomes of a row's own object; null if it is replaced by <see cref="Value"/>.</summary>
    public Func<object, object>? Move { get; init; }

    public FeatureValue ApplyTo(FeatureValue own) =>
        FeatureValue.Of(Move is not null && own.Boxed is { } item ? Move(item) : Value);
}

/// <summary>Stretches of time that follow each other.</summary>
/// <param name="Edges">Where the first begins, and where each ends.</param>
/// <param name="Splice">
/// Joins one object before a time with another from that time on. It gives null if neither has anything there.
/// </param>
internal sealed record TimeStretches(double[] Edges, Func<object, double, object, object?> Splice)
{
    public int Count => Edges.Length - 1;
}
