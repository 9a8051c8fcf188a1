using FrechForest.ML.Columns;
using FrechForest.ML.Data;
using FrechForest.ML.Drawings;
using FrechForest.Spaces;
using FrechForest.Spaces.Custom;
using FrechForest.Spaces.Features;
using FrechForest.Storage;

namespace FrechForest.ML.Kinds.Custom;

/// <summary>A column under a user's own space.</summary>
internal sealed class CustomBinding<T>(string column, IMetricSpace<T> space, CustomCell<T> cell) : ColumnBinding<T>
    where T : class
{
    private const int ComparedPairs = 32;

    public override string KindName => "custom";

    public override string Name => column;

    public override LabelOutput Output => cell.Output;

    public CustomCell<T> Cell => cell;

    public IMetricSpace<T> Space { get; } = CheckedSpace<T>.Around(space, column);

    public override FeatureGeometry Geometry => new MetricGeometry<T>(Space);

    public override void Check(InputSchema schema) => cell.Check(schema.Find(column));

    public override Func<T?> CreateReader(RowReader row, ReadPurpose purpose) => cell.CreateReader(row, column);

    public override object Present(object item) => item is Array array ? array.Clone() : item;

    public override (double[] Numbers, int Period) ScoredNumbers(object item) => (item as double[] ?? [], int.MaxValue);

    public override Drawing Describe(object example) => example is string ? new TextDrawing() : LineDrawing.BySlot;

    public override Feature FitFeature(T?[] items) => new MetricFeature<T>(Space, items, cell.Equality);

    public override Feature LoadFeature(ModelReader reader, T[] items) => FitFeature(items);

    public override TrainedLabel FitLabel(T[] items) => new CustomLabel<T>(this, items);

    /// <summary>
    /// Refuses a space whose saved settings give other distances, since its loaded model would score wrongly in
    /// silence.
    /// </summary>
    public override void CheckSavable(IEnumerable<object> items)
    {
        IMetricSpace<T> rebuilt = CustomSpaceCodec.RoundTrip(space);
        T[] some = [.. items.Cast<T>().Take(ComparedPairs + 1)];
        if (
            some.Zip(some.Skip(1))
                .Any(pair => !rebuilt.Distance(pair.First, pair.Second).Equals(space.Distance(pair.First, pair.Second)))
        )
        {
            throw new InvalidOperationException(
                $"The space {space.GetType().Name} of column '{column}' gives other distances once rebuilt from "
                    + "its public properties and fields, so the model cannot be saved. Make all its settings public."
            );
        }
    }

    public override Func<object, double> CreateLossReader(
        RowReader scored,
        InputSchema schema,
        string scoreColumn,
        string timesColumn
    )
    {
        cell.Check(schema.Find(scoreColumn));
        Func<T?> read = cell.CreateReader(scored, scoreColumn);
        return label => read() is { } score ? Math.Pow(Space.Distance((T)label, score), 2) : double.NaN;
    }

    public override void SaveSettings(ModelWriter writer)
    {
        writer.WriteInteger(cell.Number);
        writer.WriteText(column);
        CustomSpaceCodec.Write(writer, space);
    }

    protected override Action<T> CreateWriter(ModelWriter writer) => item => cell.Write(writer, item);

    protected override Func<T> CreateLoader(ModelReader reader) => () => cell.Read(reader);
}
