using FrechForest.Spaces.Features;
using FrechForest.Storage;

namespace FrechForest.Spaces.Scalars;

/// <summary>
/// The slots of a sparse feature. One that many rows fill is an ordinary number, and the rest share one sparse map.
/// </summary>
internal sealed class SparseCoordinates(SparseTable table) : CoordinateSource
{
    private const double LeastCommonShare = 0.1;
    private const int MostRampsInAll = 512;

    public override IEnumerable<CoordinateMap> Fit(CoordinateRequest request)
    {
        ILookup<bool, int> slotsByCommonness = Enumerable
            .Range(0, table.SlotCount)
            .Where(slot => Array.Exists(table.Columns[slot].Values, double.IsFinite))
            .ToLookup(slot => table.Columns[slot].Count > LeastCommonShare * table.Rows.Length);
        int[] common = [.. slotsByCommonness[true]];
        foreach (int slot in common)
        {
            double[] values = Array.ConvertAll(table.Rows, row => row?[slot] ?? double.NaN);
            int ramps = Math.Min(request.PatternWidth, MostRampsInAll) / common.Length;
            foreach (
                CoordinateMap map in ScalarCoordinates
                    .Of(values)
                    .Fit(request with { Feature = 0, PatternWidth = ramps })
            )
                yield return new CommonSlot(request.Feature, slot, map);
        }

        if (slotsByCommonness[false].Any())
            yield return FitRareSlots(request.Feature, [.. slotsByCommonness[false]]);
    }

    public override CoordinateMap Load(ModelReader reader, int feature, CoordinateSource[] sources)
    {
        if (reader.ReadOptionalInteger(0, table.SlotCount - 1, "a slot") is int slot)
            return new CommonSlot(feature, slot, ScalarCoordinates.Of([]).Load(reader, 0, sources));
        var largest = SparseVector.Load(reader, table.SlotCount);
        ModelReader.Require(Array.TrueForAll(largest.Values, value => value > 0), "a slot has no unit");
        return new RareSlots(feature, largest, reader.ReadDouble(0, 1e15, "a scale"));
    }

    private RareSlots FitRareSlots(int feature, int[] slots)
    {
        IEnumerable<double> Sizes(int slot) => table.Columns[slot].Values.Where(double.IsFinite).Select(Math.Abs);
        double[] largest = Array.ConvertAll(slots, slot => Sizes(slot).Max());
        double squares = slots.Zip(largest, (slot, unit) => Sizes(slot).Sum(size => Math.Pow(size / unit, 2))).Sum();
        return new RareSlots(feature, new SparseVector(slots, largest), Math.Sqrt(table.Rows.Length / squares));
    }

    /// <summary>A map of a number, applied to one slot.</summary>
    private sealed class CommonSlot(int feature, int slot, CoordinateMap ofNumber) : CoordinateMap(feature)
    {
        public override CoordinateRole Role => ofNumber.Role;

        public override int Width => ofNumber.Width;

        public override CoordinateWriter CreateWriter()
        {
            CoordinateWriter write = ofNumber.CreateWriter();
            return (row, coordinates) =>
                write([FeatureValue.Of(row[Features[0]].As<SparseVector>()?[slot] ?? double.NaN)], coordinates);
        }

        public override void Save(ModelWriter writer)
        {
            writer.WriteOptionalInteger(slot);
            ofNumber.Save(writer);
        }
    }

    /// <summary>Each slot as a share of its largest size in training. A missing value counts as 0.</summary>
    /// <param name="feature">The feature.</param>
    /// <param name="largest">That size, for each of the slots.</param>
    /// <param name="scale">What all the shares are multiplied by.</param>
    private sealed class RareSlots(int feature, SparseVector largest, double scale) : SparseCoordinateMap(feature)
    {
        // A new row may lie beyond the training rows by their range, and no farther.
        private const double Farthest = 2;

        public override int Width => largest.Count;

        public override IEnumerable<(int Index, float Value)> NonZeros(FeatureValue value)
        {
            var (slots, values) = value.As<SparseVector>() ?? SparseVector.Empty;
            for (int entry = 0; entry < slots.Length; entry++)
            {
                int index = Array.BinarySearch(largest.Indices, slots[entry]);
                if (index >= 0 && !double.IsNaN(values[entry]))
                    yield return (
                        index,
                        (float)(scale * Math.Clamp(values[entry] / largest.Values[index], -Farthest, Farthest))
                    );
            }
        }

        public override void Save(ModelWriter writer)
        {
            writer.WriteOptionalInteger(null);
            largest.Save(writer);
            writer.WriteDouble(scale);
        }
    }
}
