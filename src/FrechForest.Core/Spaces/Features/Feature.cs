using FrechForest.Runtime;
using FrechForest.Storage;

namespace FrechForest.Spaces.Features;

/// <summary>
/// A table of objects with a way to compare them: all that a tree knows of a feature. In training the table holds the
/// training rows; in a model, the representatives.
/// </summary>
internal abstract class Feature
{
    public abstract int Count { get; }

    /// <summary>For each object, a number that equal objects share, or <see cref="Identities.Missing"/>.</summary>
    public abstract int[] Identity { get; }

    /// <summary>How many candidate splits the feature deserves at a node when the user does not say.</summary>
    public virtual int DefaultCandidates => 3;

    /// <summary>Whether a candidate costs no more than a comparison a row.</summary>
    public virtual bool IsCheap => false;

    /// <summary>Whether <see cref="Center"/> works, which the 2-means splitter needs.</summary>
    public virtual bool HasCenters => true;

    /// <summary>Whether its routers need <see cref="Router.BeginTree"/>.</summary>
    public virtual bool LearnsFromLabels => false;

    /// <summary>
    /// The times at which views look, for a feature whose views are stretches of time; otherwise null.
    /// </summary>
    public virtual double[]? Times => null;

    /// <summary>
    /// The values of a sparse feature, each slot of which users see as a feature of its own; otherwise null.
    /// </summary>
    public virtual SparseTable? Slots => null;

    public int SlotCount => Slots?.SlotCount ?? 1;

    /// <summary>The slot that a view looks at.</summary>
    public int SlotOf(long view) => Slots is null ? 0 : SlotView.Unpack(view).Slot;

    public abstract object Item(int index);

    /// <summary>An object of the table, or the lack of one, as a scorer takes it.</summary>
    public abstract FeatureValue ValueOf(int index);

    /// <summary>The same way of comparing, over other objects.</summary>
    public abstract Feature Over(IReadOnlyList<object> items);

    /// <summary>Does the work that all trees share, such as caching distances. It never changes a result.</summary>
    public virtual void Prepare(DistanceBudget budget, double candidatesPerRow, Workers workers) { }

    public virtual long DrawView(RandomStream random) => 0;

    /// <summary>Whether some of its views warp time, which costs far more than the others do.</summary>
    public virtual bool HasWarpingViews => false;

    public virtual bool IsWarping(long view) => false;

    /// <summary>A view that does not warp time.</summary>
    public virtual long DrawRigidView(RandomStream random) => DrawView(random);

    /// <summary>The view that tells any two different objects apart, as far as one can.</summary>
    public virtual long WholeView => 0;

    public virtual bool IsValidView(long view) => view == 0;

    /// <summary>The view in words, for people who inspect a tree; null when the feature has only one.</summary>
    public virtual string? DescribeView(long view) => null;

    /// <summary>
    /// The part of <see cref="Times"/> that a view looks at; null if it is not tied to certain times.
    /// </summary>
    public virtual Range? TimeSpanOf(long view) => null;

    /// <summary>A mean of some rows, good enough to split by. <paramref name="weights"/> is indexed by row.</summary>
    public abstract object Center(ReadOnlySpan<int> rows, double[] weights);

    /// <summary>The cuts of one purely random tree.</summary>
    public virtual RandomCuts DrawCuts(int count, RandomStream random) => new RandomSites(this, count, random);

    /// <summary>The way from its objects to coordinates, which global regression needs.</summary>
    public abstract CoordinateSource CreateCoordinates();

    public abstract Router CreateRouter();

    public abstract Query CreateQuery();

    /// <summary>A way to score many rows at once; null if each is better scored alone.</summary>
    /// <param name="warpingSplitsPerRow">About how many splits that warp this feature a row meets.</param>
    public virtual QueryBlock? CreateBlock(double warpingSplitsPerRow) =>
        IsCheap ? new SeparateQueries(this, bytesPerRow: 48) : null;

    /// <summary>Saves what was learned from the training objects, but not the objects.</summary>
    public virtual void SaveParameters(ModelWriter writer) { }
}

/// <inheritdoc/>
internal abstract class Feature<T>(T?[] items, IEqualityComparer<T>? equality = null) : Feature
    where T : notnull
{
    private int[]? _identity;

    public T?[] Items => items;

    public override int Count => items.Length;

    public override int[] Identity => _identity ??= Identities.Of(items, equality);

    public override object Item(int index) => items[index]!;

    public override FeatureValue ValueOf(int index) => FeatureValue.Of(items[index]);

    protected static T[] Unbox(IReadOnlyList<object> boxed) => [.. boxed.Cast<T>()];

    protected T Representative(int index, IReadOnlyList<object> centers) =>
        index >= 0 ? items[index]! : (T)centers[~index];

    protected (T[] Items, double[] Weights) Gather(ReadOnlySpan<int> rows, double[] weights)
    {
        var (chosen, shares) = (new T[rows.Length], new double[rows.Length]);
        for (int i = 0; i < rows.Length; i++)
            (chosen[i], shares[i]) = (items[rows[i]]!, weights[rows[i]]);
        return (chosen, shares);
    }
}

/// <summary>Splits many rows of a feature's table at a time. One thread owns it.</summary>
internal abstract class Router
{
    /// <summary>Fills <paramref name="sides"/> with <paramref name="rows"/>, none of which is missing.</summary>
    public abstract void Route(in Split split, IReadOnlyList<object> centers, ReadOnlySpan<int> rows, Partition sides);

    /// <summary>Learns what the candidate splits of the next tree need to know of its labels.</summary>
    public virtual void BeginTree(TreeSample sample, RandomStream random) { }

    /// <summary>A winning candidate as its tree keeps it, with what it needs of that knowledge in a centre.</summary>
    public virtual Split Keep(in Split split, List<object> centers) => split;
}

/// <summary>Holds one new object and answers for any number of splits. One thread owns it.</summary>
internal abstract class Query
{
    public bool IsMissing { get; protected set; }

    public abstract void Load(in FeatureValue value);

    public abstract bool GoesRight(in Split split);
}

/// <inheritdoc/>
internal abstract class Query<T> : Query
    where T : notnull
{
    public sealed override void Load(in FeatureValue value) => Load(value.As<T>());

    public void Load(T? item)
    {
        IsMissing = Identities.IsMissing(item);
        if (!IsMissing)
            LoadPresent(item!);
    }

    protected abstract void LoadPresent(T item);
}
