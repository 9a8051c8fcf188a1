using FrechForest.ML.Columns;
using FrechForest.ML.Data;
using FrechForest.ML.Drawings;
using FrechForest.Spaces.Classes;
using FrechForest.Spaces.Features;
using FrechForest.Storage;
using Microsoft.ML;
using Microsoft.ML.Data;

namespace FrechForest.ML.Kinds.Classes;

/// <summary>A class label: a bool, or a key with the values behind it. Classes are numbered from 0.</summary>
/// <param name="column">The column.</param>
/// <param name="keyCount">The number of classes of a key, or 0 for a bool.</param>
/// <param name="keyValues">What the keys stand for, if the column says.</param>
internal sealed class ClassBinding(string column, int keyCount, KeyValues? keyValues) : ColumnBinding<double>
{
    public override string KindName => "class";

    public override string Name => column;

    public override string ErrorName => "share misclassified";

    public override double Missing => double.NaN;

    public bool IsBinary => keyCount == 0;

    public int ClassCount => IsBinary ? 2 : keyCount;

    public KeyValues? KeyValues => keyValues;

    public override LabelOutput Output =>
        OutputOf(IsBinary ? SlotLayout.Scalar : new(SchemaShape.Column.VectorKind.Vector, [keyCount]));

    public static LabelOutput OutputOf(SlotLayout score) =>
        new(score, NumberDataViewType.Single) { HasProbabilities = true };

    public static void Require(InputColumn input, bool isBinary) =>
        input.Require(
            !input.Layout.IsVector && (isBinary ? input.IsBool : input.IsKey),
            isBinary
                ? "a bool, for binary classification (from a file, load it as LoadedColumnKind.Boolean in "
                    + "CurveLoaderOptions.ColumnKinds)"
                : "a key, for multiclass classification (convert it with MapValueToKey)"
        );

    public static ClassBinding For(DataViewSchema.Column label)
    {
        if (label.Type is not KeyDataViewType key)
            return new ClassBinding(label.Name, 0, null);
        return key.Count <= Limits.Columns
            ? new ClassBinding(label.Name, (int)key.Count, KeyValues.Of(label))
            : throw InputSchema.Mismatch(
                $"The label '{label.Name}' has {key.Count} classes, and the limit is {Limits.Columns}."
            );
    }

    public static ClassBinding LoadSettings(ModelReader reader)
    {
        string column = reader.ReadName();
        int keyCount = reader.ReadInteger(0, Limits.Columns, "the number of classes");
        return new ClassBinding(column, keyCount, reader.ReadBool() ? KeyValues.Load(reader, keyCount) : null);
    }

    public override void Check(InputSchema schema) => Require(schema.Find(column), IsBinary);

    public override Func<double> CreateReader(RowReader row, ReadPurpose purpose)
    {
        if (IsBinary)
        {
            Func<bool> flag = row.Scalar<bool>(column);
            return () => flag() ? 1 : 0;
        }

        // ML.NET reads key 0, and any key beyond the count, as missing.
        Func<double[]> slots = row.Slots(column);
        return () => slots()[0] is var key && key >= 1 && key <= keyCount ? key - 1 : double.NaN;
    }

    /// <summary>The name of a class.</summary>
    public override object Present(object item) =>
        IsBinary
            ? ((double)item == 1).ToString()
            : keyValues?.Names[(int)(double)item] ?? FormattableString.Invariant($"{(double)item + 1}");

    public override Drawing Describe(object example) =>
        new ClassDrawing(item => (int)(double)item, ClassLabels.Likeliest, number => (string)Present((double)number));

    public override Feature FitFeature(double[] items) =>
        throw ModelReader.Damaged("a class label stands as a feature");

    public override Feature LoadFeature(ModelReader reader, double[] items) => FitFeature(items);

    public override TrainedLabel FitLabel(double[] items) =>
        new ClassLabel(this, Array.ConvertAll(items, item => (int)item));

    public override void SaveSettings(ModelWriter writer)
    {
        writer.WriteText(column);
        writer.WriteInteger(keyCount);
        writer.WriteBool(keyValues is not null);
        keyValues?.Save(writer);
    }

    protected override Action<double> CreateWriter(ModelWriter writer) => item => writer.WriteInteger((int)item);

    protected override Func<double> CreateLoader(ModelReader reader) =>
        () => reader.ReadInteger(0, ClassCount - 1, "a class");
}
