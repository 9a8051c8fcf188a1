using FrechForest.Spaces.Features;

namespace FrechForest.Spaces.Curves.Elastic;

/// <summary>
/// Answers elastic splits for a block of new series of one length, with the kernel's lanes full. One thread owns it.
/// </summary>
internal abstract class ElasticBlock
{
    /// <param name="metric">The distance, over the representatives.</param>
    /// <param name="distancesPerRow">About how many distances a row will need.</param>
    public static ElasticBlock Create(ElasticMetric metric, double distancesPerRow) =>
        distancesPerRow > 1.5 * metric.BreakEvenShare * metric.Items.Length
            ? new ByRepresentative(metric)
            : new ByPair(metric);

    public virtual long BytesPerRow => 0;

    public abstract void Load(float[][] series);

    /// <inheritdoc cref="QueryBlock.TryDivide"/>
    public abstract bool TryDivide(in Split split, ReadOnlySpan<int> rows, Partition sides);

    public virtual void DivideDeferred(ReadOnlySpan<int> rows, Partition sides) =>
        throw new InvalidOperationException("No split was deferred.");

    /// <summary>
    /// For few representatives, which many trees share: each is measured against the whole block, once.
    /// </summary>
    private sealed class ByRepresentative(ElasticMetric metric) : ElasticBlock
    {
        private readonly ElasticKernel _kernel = new();
        private readonly LanePack _block = new();
        private readonly float[]?[] _distancesTo = new float[metric.Items.Length][];
        private readonly bool[] _isMeasured = new bool[metric.Items.Length];

        public override long BytesPerRow => (long)sizeof(float) * metric.Items.Length;

        public override void Load(float[][] series)
        {
            _block.Load(series, [.. Enumerable.Range(0, series.Length)], metric.Layout);
            Array.Clear(_isMeasured);
        }

        public override bool TryDivide(in Split split, ReadOnlySpan<int> rows, Partition sides)
        {
            sides.Add(rows, new NearerRule(DistancesTo(split.Left), DistancesTo(split.Right)));
            return true;
        }

        private float[] DistancesTo(int representative)
        {
            ref float[]? distances = ref _distancesTo[representative];
            if (_isMeasured[representative])
                return distances!;
            if (distances is null || distances.Length < _block.Count)
                distances = new float[_block.Count];
            _kernel.Measure(metric.Rule, metric.Layout.Of(metric.Items[representative]!), _block, distances);
            _isMeasured[representative] = true;
            return distances;
        }
    }

    /// <summary>
    /// For many representatives: each lane takes one row and one representative of that row's own split.
    /// </summary>
    private sealed class ByPair(ElasticMetric metric) : ElasticBlock
    {
        private const int Lanes = LanePack.Lanes;

        private readonly ElasticKernel _kernel = new();
        private readonly LanePack.Block _packedRows = new();
        private readonly LanePack.Block _packedRepresentatives = new();
        private readonly int[] _rows = new int[Lanes];
        private readonly int[] _lefts = new int[Lanes];
        private readonly int[] _rights = new int[Lanes];
        private readonly float[] _toLeft = new float[Lanes];
        private readonly float[] _toRight = new float[Lanes];
        private float[][] _series = [];
        private bool[] _goesRight = [];
        private int _waiting;

        public override void Load(float[][] series)
        {
            (_series, _waiting) = (series, 0);
            if (_goesRight.Length < series.Length)
                _goesRight = new bool[series.Length];
        }

        public override bool TryDivide(in Split split, ReadOnlySpan<int> rows, Partition sides)
        {
            // Rows that fill the lanes by themselves share their representatives, which then need no packing.
            for (; rows.Length >= Lanes; rows = rows[Lanes..])
            {
                _packedRows.Load(_series, rows[..Lanes], metric.Layout);
                _kernel.Measure(metric.Rule, metric.Layout.Of(metric.Items[split.Left]!), _packedRows, _toLeft);
                _kernel.Measure(metric.Rule, metric.Layout.Of(metric.Items[split.Right]!), _packedRows, _toRight);
                Answer(rows[..Lanes]);
            }

            metric.Layout.Expect(metric.Items[split.Left]!);
            metric.Layout.Expect(metric.Items[split.Right]!);
            foreach (int row in rows)
            {
                (_rows[_waiting], _lefts[_waiting], _rights[_waiting]) = (row, split.Left, split.Right);
                if (++_waiting == Lanes)
                    MeasureWaiting();
            }

            return false;
        }

        public override void DivideDeferred(ReadOnlySpan<int> rows, Partition sides)
        {
            MeasureWaiting();
            sides.Add(rows, new FlagRule(_goesRight));
        }

        private void MeasureWaiting()
        {
            if (_waiting == 0)
                return;
            _packedRows.Load(_series, _rows.AsSpan(0, _waiting), metric.Layout);
            MeasureTo(_lefts, _toLeft);
            MeasureTo(_rights, _toRight);
            Answer(_rows.AsSpan(0, _waiting));
            _waiting = 0;
        }

        private void MeasureTo(int[] representatives, float[] distances)
        {
            _packedRepresentatives.Load(metric.Items, representatives.AsSpan(0, _waiting), metric.Layout);
            _kernel.MeasurePairs(metric.Rule, _packedRepresentatives, _packedRows, distances);
        }

        private void Answer(ReadOnlySpan<int> rows)
        {
            for (int lane = 0; lane < rows.Length; lane++)
                _goesRight[rows[lane]] = Split.IsNearerRight(_toLeft[lane], _toRight[lane]);
        }
    }
}
