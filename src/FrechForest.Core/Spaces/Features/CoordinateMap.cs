using FrechForest.Runtime;
using FrechForest.Storage;

namespace FrechForest.Spaces.Features;

/// <summary>What some coordinates are good for, which decides the parts of a ridge that use them.</summary>
internal enum CoordinateRole
{
    /// <summary>The object as it is: a number, a curve's values.</summary>
    Plain,

    /// <summary>A few telling figures that are derived from it.</summary>
    Summary,

    /// <summary>Many weak figures that are not linear in it, such as how often a pattern occurs.</summary>
    Pattern,

    /// <summary>One of many levels. All coordinates are 0 but one.</summary>
    Level,
}

/// <summary>
/// Turns features of a row into numbers for global regression. It owes nothing to the labels, so it cannot leak them.
/// It is safe to share between threads.
/// </summary>
/// <param name="features">
/// The features that it reads, by their place in a row. The first one saves and loads it.
/// </param>
internal abstract class CoordinateMap(params int[] features)
{
    public int[] Features => features;

    public abstract CoordinateRole Role { get; }

    public abstract int Width { get; }

    /// <summary>The coordinates fall into runs of this length, such as channels, that weigh the same.</summary>
    public virtual int RunLength => Width;

    /// <summary>Whether the coordinates of a run have one unit, so that their spreads are worth keeping.</summary>
    public virtual bool RunsShareUnit => true;

    /// <summary>The map's weight beside the others of its features and role.</summary>
    public virtual double Share => 1;

    /// <summary>How many numbers a writer gives.</summary>
    public int WrittenLength => Role == CoordinateRole.Level ? 1 : Width;

    /// <summary>A writer, which one thread owns.</summary>
    public abstract CoordinateWriter CreateWriter();

    /// <summary>Writes what <see cref="CoordinateSource.Load"/> reads.</summary>
    public abstract void Save(ModelWriter writer);
}

/// <summary>Writes a row's coordinates, with NaN for those that it lacks, and none beyond ±1e15.</summary>
/// <returns>The index of the first coordinate written, which is 0 unless the map is one of levels.</returns>
internal delegate int CoordinateWriter(ReadOnlySpan<FeatureValue> row, Span<float> coordinates);

/// <summary>Fits and loads the maps of one feature. Each kind of object has its own.</summary>
internal abstract class CoordinateSource
{
    /// <summary>
    /// The objects that its maps measure from, as indices into the feature's table. A model keeps those.
    /// </summary>
    public virtual int[] Landmarks => [];

    /// <summary>Whether the feature is one number or level, and so needs few coordinates.</summary>
    public virtual bool IsNarrow => false;

    public abstract IEnumerable<CoordinateMap> Fit(CoordinateRequest request);

    /// <summary>Reads a map. The feature's table then holds only the landmarks.</summary>
    /// <param name="reader">The source.</param>
    /// <param name="feature">The feature's place in a row.</param>
    /// <param name="sources">Those of all features.</param>
    public abstract CoordinateMap Load(ModelReader reader, int feature, CoordinateSource[] sources);
}

/// <summary>What a learner asks of a <see cref="CoordinateSource"/>.</summary>
/// <param name="Feature">The feature's place in a row.</param>
/// <param name="Sources">Those of all features, so that features of one kind can share a map.</param>
/// <param name="Seed">The seed of random draws.</param>
/// <param name="PlainWidth">How many plain coordinates a feature should have at most, if it can be coarsened.</param>
/// <param name="PatternWidth">How many coordinates of patterns a feature may have.</param>
internal sealed record CoordinateRequest(
    int Feature,
    CoordinateSource[] Sources,
    int Seed,
    int PlainWidth,
    int PatternWidth
)
{
    /// <summary>The feature's own random stream. Trees have the indices from 0 up.</summary>
    public RandomStream CreateRandom() => RandomStream.For(Seed, int.MinValue + Feature);
}
