using FrechForest.Spaces.Features;

namespace FrechForest.Spaces.Curves.Elastic;

/// <summary>An elastic distance over a table of series, computed by the SIMD kernel.</summary>
internal sealed class ElasticMetric(ElasticRule rule, SeriesLayout layout, float[]?[] table) : RowMetric<float[]>(table)
{
    private const int MostCheapCells = 320;

    private LanePack? _allRows;

    protected override bool IsCheap =>
        layout.Points > 0
        && layout.Points * Math.Min(layout.Points, (2 * rule.Band) + 1) * layout.Channels <= MostCheapCells;

    public override BatchDistance<float[]> CreateBatch() => new LaneBatch(rule, layout, Items);

    public override DistanceMemo<float[]> CreateMemo() => new LaneMemo(rule, layout, _allRows ??= PackAllRows());

    private LanePack PackAllRows()
    {
        var pack = new LanePack();
        pack.Load(Items, [.. Enumerable.Range(0, Items.Length)], layout);
        return pack;
    }

    private sealed class LaneBatch(ElasticRule rule, SeriesLayout layout, float[]?[] table) : BatchDistance<float[]>
    {
        private readonly ElasticKernel _kernel = new();
        private readonly LanePack _pack = new();

        public override void Load(ReadOnlySpan<int> rows) => _pack.Load(table, rows, layout);

        public override void Measure(float[] item, Span<float> distances) =>
            _kernel.Measure(rule, layout.Of(item), _pack, distances);
    }

    private sealed class LaneMemo(ElasticRule rule, SeriesLayout layout, LanePack pack)
        : DistanceMemo<float[]>(pack.Count, LanePack.BlockShift)
    {
        private readonly ElasticKernel _kernel = new();

        protected override void MeasureBlock(float[] item, int block, Span<float> distances) =>
            _kernel.Measure(rule, layout.Of(item), pack[block], distances);
    }
}
