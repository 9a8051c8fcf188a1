using System.Runtime.InteropServices;
using FrechForest.Spaces.Features;

namespace FrechForest.Spaces.Scalars;

/// <summary>
/// Many numbers that are mostly zero, such as counts of words. Each slot is a scalar feature in its own right, but they
/// are held together so that a zero costs nothing. A view is a packed <see cref="SlotView"/>.
/// </summary>
internal sealed class SparseFeature(SparseVector?[] rows, int slotCount) : Feature<SparseVector>(rows)
{
    public override SparseTable Slots { get; } = new(rows, slotCount);

    /// <summary>One look at each of many slots finds the telling ones better than three looks at a third.</summary>
    public override int DefaultCandidates => 1;

    public override bool IsCheap => true;

    public override bool HasCenters => false;

    public override Feature Over(IReadOnlyList<object> items) => new SparseFeature(Unbox(items), Slots.SlotCount);

    public override bool IsValidView(long view) => view >= 0 && view >> 2 < Slots.SlotCount;

    public override object Center(ReadOnlySpan<int> rows, double[] weights) => throw new NotSupportedException();

    public override CoordinateSource CreateCoordinates() => new SparseCoordinates(Slots);

    public override Router CreateRouter() => new SlotRouter(this);

    public override Query CreateQuery() => new SlotQuery(this);

    public override QueryBlock CreateBlock(double warpingSplitsPerRow) => new SlotBlock(this);

    private Threshold ThresholdOf(in Split split, int slot) => new(Items[split.Left]![slot], Items[split.Right]![slot]);

    private readonly struct ByLookup(SparseVector?[] rows, SlotView view, Threshold threshold) : ISideRule
    {
        public bool GoesRight(int position, int row) => view.GoesRight(rows[row]![view.Slot], threshold);
    }

    private readonly struct ByColumn(double[] column, SlotView view, Threshold threshold) : ISideRule
    {
        public bool GoesRight(int position, int row) => view.GoesRight(column[row], threshold);
    }

    private sealed class SlotRouter(SparseFeature feature) : Router
    {
        private readonly double[] _column = new double[feature.Count];

        public override void Route(
            in Split split,
            IReadOnlyList<object> centers,
            ReadOnlySpan<int> rows,
            Partition sides
        )
        {
            var view = SlotView.Unpack(split.View);
            Threshold threshold = feature.ThresholdOf(split, view.Slot);
            SparseVector column = feature.Slots.Columns[view.Slot];
            if (SparseTable.IsLookupFaster(rows.Length, column))
            {
                sides.Fill(rows, new ByLookup(feature.Items, view, threshold));
                return;
            }

            column.WriteTo(_column);
            sides.Fill(rows, new ByColumn(_column, view, threshold));
            column.EraseFrom(_column);
        }
    }

    /// <summary>Holds the rows by slot, since a query for each would spell out all its zeros.</summary>
    private sealed class SlotBlock(SparseFeature feature) : QueryBlock
    {
        private readonly Dictionary<int, List<(int Row, double Value)>> _valuesBySlot = [];
        private double[] _column = [];

        public override long BytesPerRow => 1024;

        public override void Load(ReadOnlySpan<FeatureValue> rows)
        {
            _valuesBySlot.Clear();
            if (_column.Length < rows.Length)
                _column = new double[rows.Length];
            for (int row = 0; row < rows.Length; row++)
            {
                var (slots, values) = rows[row].As<SparseVector>() ?? SparseVector.Empty;
                for (int entry = 0; entry < slots.Length; entry++)
                    (CollectionsMarshal.GetValueRefOrAddDefault(_valuesBySlot, slots[entry], out _) ??= []).Add(
                        (row, values[entry])
                    );
            }
        }

        public override bool TryDivide(in Split split, ReadOnlySpan<int> rows, Partition sides)
        {
            var view = SlotView.Unpack(split.View);
            var entries = CollectionsMarshal.AsSpan(_valuesBySlot.GetValueOrDefault(view.Slot));
            Threshold threshold = entries.IsEmpty ? default : feature.ThresholdOf(split, view.Slot);
            foreach (var (row, value) in entries)
                _column[row] = value;
            sides.Add(rows, new ByColumn(_column, view, threshold));
            foreach (var (row, _) in entries)
                _column[row] = 0;
            return true;
        }
    }

    private sealed class SlotQuery(SparseFeature feature) : Query<SparseVector>
    {
        private readonly double[] _values = new double[feature.Slots.SlotCount];
        private SparseVector _loaded = SparseVector.Empty;

        public override bool GoesRight(in Split split)
        {
            var view = SlotView.Unpack(split.View);
            double value = _values[view.Slot];
            return value == 0 ? view.ZeroGoesRight : view.GoesRight(value, feature.ThresholdOf(split, view.Slot));
        }

        protected override void LoadPresent(SparseVector item)
        {
            _loaded.EraseFrom(_values);
            (_loaded = item).WriteTo(_values);
        }
    }
}
