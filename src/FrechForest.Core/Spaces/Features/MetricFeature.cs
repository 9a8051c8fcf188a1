using FrechForest.Runtime;

namespace FrechForest.Spaces.Features;

/// <summary>A feature of which nothing is known but its distance and, perhaps, its mean.</summary>
internal sealed class MetricFeature<T>(IMetricSpace<T> space, T?[] items, IEqualityComparer<T>? equality)
    : Feature<T>(items, equality)
    where T : class
{
    private readonly IEqualityComparer<T>? _equality = equality;
    private readonly Metric _metric = new(space, items);

    public override int DefaultCandidates => 5;

    public override CoordinateSource CreateCoordinates() =>
        space is IChartedSpace<T> charted
            ? new PointCoordinates<T>(Items, width: 0, charted)
            : new LandmarkCoordinates<T>(space, this);

    public override Feature Over(IReadOnlyList<object> items) => new MetricFeature<T>(space, Unbox(items), _equality);

    public override void Prepare(DistanceBudget budget, double candidatesPerRow, Workers workers) =>
        _metric.Prepare(budget, candidatesPerRow, workers);

    public override object Center(ReadOnlySpan<int> rows, double[] weights)
    {
        var (chosen, shares) = Gather(rows, weights);
        return Means.Of(space, chosen, shares);
    }

    public override Router CreateRouter() => new VoronoiRouter<T>(_metric, center => (T)center);

    public override Query CreateQuery() => new MemoQuery<T, T>(_metric.CreateMemo(), item => item);

    private sealed class Metric(IMetricSpace<T> space, T?[] items) : RowMetric<T>(items)
    {
        public override BatchDistance<T> CreateBatch() => new PairBatch(this);

        public float Measure(T item, int row) => (float)Math.Min(space.Distance(item, Items[row]!), float.MaxValue);
    }

    private sealed class PairBatch(Metric metric) : BatchDistance<T>
    {
        private readonly List<int> _rows = [];

        public override void Load(ReadOnlySpan<int> rows)
        {
            _rows.Clear();
            _rows.AddRange(rows);
        }

        public override void Measure(T item, Span<float> distances)
        {
            for (int i = 0; i < _rows.Count; i++)
                distances[i] = metric.Measure(item, _rows[i]);
        }
    }
}

/// <summary>A query that asks a <see cref="DistanceMemo{T}"/>.</summary>
internal sealed class MemoQuery<T, TPrepared>(DistanceMemo<TPrepared> memo, Func<T, TPrepared> prepare)
    : Query<T>,
        IBatchQuery
    where T : class
    where TPrepared : class
{
    public override bool GoesRight(in Split split) => memo.GoesRight(split);

    public void Ask(in Split split, int ticket, bool[] goesRight) => memo.Ask(split, ticket, goesRight);

    public void Finish(bool[] goesRight) => memo.Finish(goesRight);

    protected override void LoadPresent(T item) => memo.Load(prepare(item));
}
