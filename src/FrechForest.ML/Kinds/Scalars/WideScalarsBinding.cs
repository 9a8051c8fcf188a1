using FrechForest.ML.Columns;
using FrechForest.ML.Data;
using FrechForest.ML.Drawings;
using FrechForest.Spaces;
using FrechForest.Spaces.Features;
using FrechForest.Spaces.Scalars;
using FrechForest.Storage;

namespace FrechForest.ML.Kinds.Scalars;

/// <summary>
/// A long vector whose slots are separate numbers, read without its zeros. If the training rows prove to be dense, it
/// gives way to a <see cref="ScalarBinding"/> for each slot. The values decide that, and not how they were stored.
/// </summary>
/// <param name="column">The column.</param>
/// <param name="slotCount">The size of the vector.</param>
/// <param name="slotNames">The name of each slot, or none.</param>
internal sealed class WideScalarsBinding(string column, int slotCount, string[] slotNames) : ColumnBinding<SparseVector>
{
    public const int FewestSlots = 64;

    private const double LargestSparseShare = 0.1;

    public override string KindName => "sparse vector";

    public override string Name => column;

    public override int FeatureCount => slotCount;

    public override (string Column, int Size)? VectorOfScalars => (column, slotCount);

    public override FeatureGeometry Geometry => new SparseGeometry();

    public override string WhyNotALabel => ScalarBinding.WhySlotsAreNoLabel;

    public override LabelOutput Output => throw new NotSupportedException(WhyNotALabel);

    public static WideScalarsBinding LoadSettings(ModelReader reader)
    {
        string column = reader.ReadName();
        int slotCount = reader.ReadInteger(FewestSlots, Limits.SparseSlots, "a slot count");
        string[] names = reader.ReadList(reader.ReadText);
        ModelReader.Require(names.Length == 0 || names.Length == slotCount, "its slots do not match their names");
        return new WideScalarsBinding(column, slotCount, names);
    }

    public override string NameOf(int slot) => BindingOf(slot).Name;

    public override void Check(InputSchema schema)
    {
        BindingOf(0).Check(schema);
        schema.Find(column).RequireNumbers("sparse features");
    }

    public override Func<SparseVector?> CreateReader(RowReader row, ReadPurpose purpose)
    {
        Func<(int Length, SparseVector Values)> read = NonZeroSlots.CreateReader(row, column);
        return () =>
        {
            var (length, vector) = read();
            if (length != slotCount && length != 0)
                throw new InvalidObjectException($"it has {length} slots where {slotCount} are expected");
            bool hasGaps = Numbers.Check(vector.Values, "value", vector.Indices);
            bool isAllNaN = hasGaps && vector.Count == slotCount && Array.TrueForAll(vector.Values, double.IsNaN);
            return length == 0 || isAllNaN ? null : vector;
        };
    }

    public override ColumnData[] Settle(ColumnData read, bool allowsSparse)
    {
        SparseVector?[] rows = [.. Enumerable.Range(0, read.Count).Select(row => (SparseVector?)read.Item(row))];
        double share = (rows.Average(row => row?.Count) ?? 0) / slotCount;
        if (allowsSparse && share <= LargestSparseShare)
            return [read];
        if (slotCount > Limits.Columns)
            throw ScalarBinding.TooManySlots(column, slotCount);

        double[] zeros = Array.ConvertAll(rows, row => row is null ? double.NaN : 0);
        double[][] columns = [.. Enumerable.Range(0, slotCount).Select(_ => zeros.ToArray())];
        for (int row = 0; row < rows.Length; row++)
        {
            var (slots, values) = rows[row] ?? SparseVector.Empty;
            for (int entry = 0; entry < slots.Length; entry++)
                columns[slots[entry]][row] = values[entry];
        }

        return [.. columns.Select((values, slot) => new ColumnData<double>(BindingOf(slot), values))];
    }

    public override object PresentSlot(object item, int slot) => ((SparseVector)item)[slot];

    public override Drawing Describe(object example) => new NumberDrawing();

    public override Feature FitFeature(SparseVector?[] items) => new SparseFeature(items, slotCount);

    public override Feature LoadFeature(ModelReader reader, SparseVector[] items) => FitFeature(items);

    public override TrainedLabel FitLabel(SparseVector[] items) => throw new NotSupportedException(WhyNotALabel);

    public override void SaveSettings(ModelWriter writer)
    {
        writer.WriteText(column);
        writer.WriteInteger(slotCount);
        writer.WriteList(slotNames, writer.WriteText);
    }

    protected override Action<SparseVector> CreateWriter(ModelWriter writer) => vector => vector.Save(writer);

    protected override Func<SparseVector> CreateLoader(ModelReader reader) =>
        () => SparseVector.Load(reader, slotCount);

    private ScalarBinding BindingOf(int slot) => new(column, slot, slotCount, slotNames.ElementAtOrDefault(slot));
}
