using FrechForest.ML.Columns;
using FrechForest.ML.Data;
using FrechForest.ML.Drawings;
using FrechForest.Spaces;
using FrechForest.Spaces.Features;
using FrechForest.Spaces.Scalars;
using FrechForest.Storage;
using Microsoft.ML.Data;

namespace FrechForest.ML.Kinds.Scalars;

/// <summary>A number, or a date or duration in days: a scalar column, or one slot of a vector.</summary>
/// <param name="column">The column.</param>
/// <param name="slot">The slot, or -1 for a scalar column.</param>
/// <param name="slotCount">The size of the vector, or 0 where it is not known yet.</param>
/// <param name="slotName">The slot's name, if the column has names for its slots.</param>
internal sealed class ScalarBinding(string column, int slot = -1, int slotCount = 1, string? slotName = null)
    : ColumnBinding<double>
{
    public const string WhySlotsAreNoLabel = "cannot be FrechetColumn.Scalars. Use FrechetColumn.Vector";

    public override string KindName => "scalar";

    public override string Name =>
        slot < 0 ? column
        : string.IsNullOrEmpty(slotName) ? $"{column}[{slot}]"
        : $"{column}.{slotName}";

    public override IEnumerable<string> Inputs => [column];

    public override (string Column, int Size)? VectorOfScalars => slot < 0 ? null : (column, slotCount);

    public override string ErrorName => "mean squared error";

    public override double Missing => double.NaN;

    public override string? WhyNotALabel => slot < 0 ? null : WhySlotsAreNoLabel;

    public override LabelOutput Output => new(SlotLayout.Scalar, NumberDataViewType.Single, HasBounds: true);

    public static ColumnBinding[] ForSlots(InputColumn input)
    {
        input.Require(
            input.IsQuantity && input.Layout is { IsVector: true, IsVariable: false },
            "a fixed-size vector of numbers"
        );
        int size = input.Layout.Size;
        if (size > (input.IsNumeric ? Limits.SparseSlots : Limits.Columns))
            throw TooManySlots(input.Name, size);
        string[] names = [.. input.ReadSlotNames().DenseValues().Select(name => name.ToString())];
        if (size >= WideScalarsBinding.FewestSlots && input.IsNumeric)
            return [new WideScalarsBinding(input.Name, size, names)];
        return
        [
            .. Enumerable
                .Range(0, Math.Max(1, size))
                .Select(slot => new ScalarBinding(input.Name, slot, size, names.ElementAtOrDefault(slot))),
        ];
    }

    public static Exception TooManySlots(string column, int size) =>
        InputSchema.Mismatch(
            $"Column '{column}' has {size} slots, and the limit on features is {Limits.Columns}, "
                + $"or {Limits.SparseSlots} in a vector that is nine tenths zeros."
        );

    public static ScalarBinding LoadSettings(ModelReader reader)
    {
        string column = reader.ReadName();
        int count = reader.ReadInteger(1, Limits.Columns, "a slot count");
        return new ScalarBinding(column, reader.ReadInteger(-1, count - 1, "a slot"), count, reader.ReadOptionalText());
    }

    public override FeatureGeometry Geometry => new ScalarGeometry();

    public override void Check(InputSchema schema)
    {
        InputColumn input = schema.Find(column);
        if (slot < 0)
            input.Require(input.IsQuantity && !input.Layout.IsVariable && input.Layout.Size <= 1, "a number");
        else
            input.Require(
                input.IsQuantity && input.Layout.IsVector && (input.Layout.Size == 0 || input.Layout.Size == slotCount),
                $"a vector of {slotCount} numbers"
            );
    }

    public override Func<double> CreateReader(RowReader row, ReadPurpose purpose)
    {
        Func<double[]> read = row.Slots(column);
        return () =>
        {
            double[] slots = read();
            if (slots.Length != slotCount)
                return slots.Length == 0
                    ? double.NaN
                    : throw new InvalidObjectException($"it has {slots.Length} slots where {slotCount} are expected");
            Numbers.Check(slots.AsSpan(Math.Max(0, slot), 1), "value");
            return slots[Math.Max(0, slot)];
        };
    }

    public override (double[] Numbers, int Period) ScoredNumbers(object item) => ([(double)item], 1);

    public override Drawing Describe(object example) => new NumberDrawing();

    public override Feature FitFeature(double[] items) => new ScalarFeature(items);

    public override Feature LoadFeature(ModelReader reader, double[] items) => FitFeature(items);

    public override TrainedLabel FitLabel(double[] items) => new ScalarLabel(this, items);

    public override Func<object, double> CreateLossReader(
        RowReader scored,
        InputSchema schema,
        string scoreColumn,
        string timesColumn
    )
    {
        var score = new ScalarBinding(scoreColumn);
        score.Check(schema);
        Func<double> read = score.CreateReader(scored, ReadPurpose.Scoring);
        return label => Math.Pow(read() - (double)label, 2);
    }

    public override void SaveSettings(ModelWriter writer)
    {
        writer.WriteText(column);
        writer.WriteInteger(slotCount);
        writer.WriteInteger(slot);
        writer.WriteOptionalText(slotName);
    }

    protected override Action<double> CreateWriter(ModelWriter writer) => writer.WriteDouble;

    protected override Func<double> CreateLoader(ModelReader reader) =>
        () => reader.ReadDouble(-4 * Limits.Magnitude, 4 * Limits.Magnitude, "a number");
}
