using FrechForest.Spaces.Features;

namespace FrechForest.Spaces.Curves.Elastic;

/// <summary>An elastic distance over a table of series, computed by the SIMD kernel.</summary>
internal sealed class ElasticMetric(ElasticRule rule, SeriesLayout layout, float[]?[] table) : RowMetric<float[]>(table)
{
    private const int MostCheapCells = 320;

    private LanePack? _allRows;

    public ElasticRule Rule => rule;

    public SeriesLayout Layout => layout;

    protected override bool IsCheap =>
        layout.Points > 0
        && layout.Points * Math.Min(layout.Points, (2 * rule.Band) + 1) * layout.Channels <= MostCheapCells;

    public override BatchDistance<float[]> CreateBatch() => new LaneBatch(rule, layout, Items, new LanePack());

    /// <summary>
    /// Rows that are packed once cost less than rows that are packed for each object, the more so if they are short.
    /// </summary>
    public override double BreakEvenShare => IsCheap ? 0.2 : 0.6;

    public override BatchDistance<float[]> CreateWholeBatch() =>
        new LaneBatch(rule, layout, Items, _allRows ??= PackAllRows());

    private LanePack PackAllRows()
    {
        var pack = new LanePack();
        pack.Load(Items, [.. Enumerable.Range(0, Items.Length)], layout);
        return pack;
    }

    private sealed class LaneBatch(ElasticRule rule, SeriesLayout layout, float[]?[] table, LanePack pack)
        : BatchDistance<float[]>
    {
        private readonly ElasticKernel _kernel = new();

        public override void Expect(int row) => layout.Expect(table[row]!);

        public override void Load(ReadOnlySpan<int> rows) => pack.Load(table, rows, layout);

        public override void Measure(float[] item, Span<float> distances) =>
            _kernel.Measure(rule, layout.Of(item), pack, distances);
    }
}
