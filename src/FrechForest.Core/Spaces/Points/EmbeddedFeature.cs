using FrechForest.Runtime;
using FrechForest.Spaces.Features;

namespace FrechForest.Spaces.Points;

/// <summary>
/// A feature whose objects become float coordinates, and whose views are <see cref="Window"/>s on those.
/// </summary>
internal abstract class EmbeddedFeature<T>(T?[] items, IEqualityComparer<T> equality) : Feature<T>(items, equality)
    where T : class
{
    private PointTable? _points;

    /// <summary>The number of coordinates.</summary>
    protected abstract int Width { get; }

    /// <summary>The coordinates of each object, which are zeros if it is missing.</summary>
    protected PointTable Points => _points ?? EmbedAll(new Workers(1, CancellationToken.None));

    public override void Prepare(DistanceBudget budget, double candidatesPerRow, Workers workers) =>
        _ = _points ?? EmbedAll(workers);

    public override Router CreateRouter() => new WindowRouter(this);

    public override Query CreateQuery() => new WindowQuery(this);

    public override QueryBlock CreateBlock(double warpingSplitsPerRow) => new WindowBlock(this);

    protected abstract void Embed(T item, Span<float> coordinates);

    protected float[] Embed(T item)
    {
        var point = new float[Width + Window.Padding];
        Embed(item, point);
        return point;
    }

    /// <summary>The coordinates of a split's representative.</summary>
    protected ReadOnlySpan<float> PointOf(int index, IReadOnlyList<object> centers) =>
        index >= 0 ? Points[index] : Embed((T)centers[~index]);

    private PointTable EmbedAll(Workers workers)
    {
        var points = new PointTable(Count, Width);
        workers.Run(Count, row =>
        {
            if (Items[row] is { } item)
                Embed(item, points[row]);
        });
        return Interlocked.CompareExchange(ref _points, points, null) ?? points;
    }

    protected sealed class WindowRouter(EmbeddedFeature<T> feature) : Router
    {
        private readonly PointTable _points = feature.Points;
        private readonly WindowDivider _divider = new(feature.Width);

        public override void Route(
            in Split split,
            IReadOnlyList<object> centers,
            ReadOnlySpan<int> rows,
            Partition sides
        ) => Route(new Window(0, feature.Width), split, centers, rows, sides);

        public void Route(
            Window window,
            in Split split,
            IReadOnlyList<object> centers,
            ReadOnlySpan<int> rows,
            Partition sides
        ) =>
            _divider.Route(
                window,
                _points,
                feature.PointOf(split.Left, centers),
                feature.PointOf(split.Right, centers),
                rows,
                sides
            );
    }

    private sealed class WindowBlock(EmbeddedFeature<T> feature) : EmbeddedBlock<T>(feature.Points)
    {
        private readonly Window _whole = new(0, feature.Width);

        public override void Expect(in Split split) => Expect(_whole, split);

        public override bool TryDivide(in Split split, ReadOnlySpan<int> rows, Partition sides)
        {
            Divide(_whole, split, rows, sides);
            return true;
        }

        protected override void Embed(T item, Span<float> coordinates) => feature.Embed(item, coordinates);
    }

    private sealed class WindowQuery(EmbeddedFeature<T> feature) : Query<T>
    {
        private readonly PointTable _points = feature.Points;
        private readonly float[] _point = new float[feature.Width + Window.Padding];
        private readonly Window _whole = new(0, feature.Width);

        public override bool GoesRight(in Split split) =>
            _whole.GoesRight(_point, _points[split.Left], _points[split.Right]);

        protected override void LoadPresent(T item) => feature.Embed(item, _point);
    }
}
