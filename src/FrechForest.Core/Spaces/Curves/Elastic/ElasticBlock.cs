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

    /// <summary>The first <paramref name="count"/> series are the block, and none of those is null.</summary>
    public abstract void Load(float[][] series, int count);

    /// <inheritdoc cref="QueryBlock.Ask"/>
    public abstract void Ask(in Split split, ReadOnlySpan<int> rows, bool[] goesRight);

    public virtual void Finish(bool[] goesRight) { }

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

        public override void Load(float[][] series, int count)
        {
            _block.Load(series, [.. Enumerable.Range(0, count)], metric.Layout);
            Array.Clear(_isMeasured);
        }

        public override void Ask(in Split split, ReadOnlySpan<int> rows, bool[] goesRight)
        {
            float[] toLeft = DistancesTo(split.Left);
            float[] toRight = DistancesTo(split.Right);
            foreach (int row in rows)
                goesRight[row] = Split.IsNearerRight(toLeft[row], toRight[row]);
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
        private int _waiting;

        public override void Load(float[][] series, int count) => (_series, _waiting) = (series, 0);

        public override void Ask(in Split split, ReadOnlySpan<int> rows, bool[] goesRight)
        {
            // Rows that fill the lanes by themselves share their representatives, which then need no packing.
            for (; rows.Length >= Lanes; rows = rows[Lanes..])
            {
                _packedRows.Load(_series, rows[..Lanes], metric.Layout);
                _kernel.Measure(metric.Rule, metric.Layout.Of(metric.Items[split.Left]!), _packedRows, _toLeft);
                _kernel.Measure(metric.Rule, metric.Layout.Of(metric.Items[split.Right]!), _packedRows, _toRight);
                Answer(rows[..Lanes], goesRight);
            }

            metric.Layout.Expect(metric.Items[split.Left]!);
            metric.Layout.Expect(metric.Items[split.Right]!);
            foreach (int row in rows)
            {
                (_rows[_waiting], _lefts[_waiting], _rights[_waiting]) = (row, split.Left, split.Right);
                if (++_waiting == Lanes)
                    Finish(goesRight);
            }
        }

        public override void Finish(bool[] goesRight)
        {
            if (_waiting == 0)
                return;
            _packedRows.Load(_series, _rows.AsSpan(0, _waiting), metric.Layout);
            MeasureTo(_lefts, _toLeft);
            MeasureTo(_rights, _toRight);
            Answer(_rows.AsSpan(0, _waiting), goesRight);
            _waiting = 0;
        }

        private void MeasureTo(int[] representatives, float[] distances)
        {
            _packedRepresentatives.Load(metric.Items, representatives.AsSpan(0, _waiting), metric.Layout);
            _kernel.MeasurePairs(metric.Rule, _packedRepresentatives, _packedRows, distances);
        }

        private void Answer(ReadOnlySpan<int> rows, bool[] goesRight)
        {
            for (int lane = 0; lane < rows.Length; lane++)
                goesRight[rows[lane]] = Split.IsNearerRight(_toLeft[lane], _toRight[lane]);
        }
    }
}
