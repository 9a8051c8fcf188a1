using FrechForest.ML.Data;
using FrechForest.ML.Drawings;
using FrechForest.Spaces;
using FrechForest.Spaces.Features;
using FrechForest.Storage;
using Microsoft.ML;

namespace FrechForest.ML.Columns;

/// <summary>
/// Joins a column to a space: reads its cells as objects, makes a feature or a label of them, and saves them. A binding
/// may learn from the training rows, such as a category's levels; after that it is immutable.
/// </summary>
internal abstract class ColumnBinding
{
    /// <summary>The kind of object, as a noun for messages and reports.</summary>
    public abstract string KindName { get; }

    /// <summary>The name under which users see the feature.</summary>
    public abstract string Name { get; }

    /// <summary>How many features users see in it: one, or one for each slot of a sparse vector.</summary>
    public virtual int FeatureCount => 1;

    /// <summary>The columns that it reads.</summary>
    public virtual IEnumerable<string> Inputs => [Name];

    /// <summary>
    /// The one of <see cref="Inputs"/> that holds times, if any. A label may share it with a feature.
    /// </summary>
    public virtual string? TimeColumn => null;

    /// <summary>The vector whose slots it reads as separate numbers, if it does.</summary>
    public virtual (string Column, int Size)? VectorOfScalars => null;

    /// <summary>The times that it reads; null for a kind that has no time.</summary>
    public virtual Stretch? Stretch => null;

    /// <summary>
    /// The latest time that it can see, as its <see cref="Stretch"/> counts: infinity if it is not cut, and null for a
    /// kind that has no time.
    /// </summary>
    public double? LatestTime => Stretch?.Until;

    /// <summary>What to call its times on an axis.</summary>
    public string TimeTitle =>
        TimeColumn is null ? "slot"
        : Stretch is { FromStart: true } ? $"{TimeColumn}, from start"
        : TimeColumn;

    /// <summary>What the mean loss of such a label is called.</summary>
    public virtual string ErrorName => "mean squared distance";

    /// <summary>False when <see cref="Present"/> cannot give an object back in a form that people recognise.</summary>
    public virtual bool IsRecognizable => true;

    /// <summary>Why the binding cannot be a label, and what to use instead; null if it can.</summary>
    public virtual string? WhyNotALabel => null;

    /// <summary>The columns that the binding predicts as a label.</summary>
    public abstract LabelOutput Output { get; }

    /// <summary>What explanations and the novelty score need to know of such a feature.</summary>
    public virtual FeatureGeometry Geometry => throw new NotSupportedException($"A {KindName} cannot be explained.");

    public virtual string NameOf(int slot) => Name;

    /// <summary>What a feature's training objects become, once all are read.</summary>
    /// <param name="read">The objects.</param>
    /// <param name="allowsSparse">Whether the learner can take a sparse feature.</param>
    public virtual ColumnData[] Settle(ColumnData read, bool allowsSparse) => [read];

    /// <summary>Learns from the schema what only a label needs to know.</summary>
    public virtual void PrepareAsLabel(InputSchema schema) { }

    /// <summary>
    /// The columns that an estimator promises for this label. They mirror <see cref="TrainedLabel.ScoreColumns"/>.
    /// </summary>
    public virtual IEnumerable<SchemaShape.Column> ScoreShapes(LabelOutput output, FrechetOutputOptions outputs) =>
        output.Shapes(outputs);

    /// <summary>Throws unless the schema has the columns, with types that the binding can read.</summary>
    public abstract void Check(InputSchema schema);

    /// <summary>Once the rows are read, throws if they have values and its stretch left none of them.</summary>
    public virtual void RefuseIfEmptied() { }

    /// <summary>
    /// Once a label's rows are read: throws if nothing can be learned from them, and gives any warnings.
    /// </summary>
    public virtual IEnumerable<string> ReviewAsLabel(ColumnData labels, ColumnBinding[] features) => [];

    /// <summary>An empty list of this binding's objects.</summary>
    public abstract ColumnData CreateData();

    /// <summary>A reader of the current row's object, for scoring.</summary>
    /// <param name="row">The row.</param>
    /// <param name="log">
    /// Where to warn of rows that differ from the training rows in a way that spoils predictions.
    /// </param>
    public abstract Func<FeatureValue> CreateValueReader(RowReader row, ModelLog log);

    /// <summary>The columns that <see cref="CreateTimesReader"/> reads.</summary>
    public virtual IEnumerable<string> InputsForTimes(InputSchema schema, string column) => [column];

    /// <summary>A reader of the times at which the current row's label is wanted, as the label counts them.</summary>
    public virtual Func<double[]> CreateTimesReader(RowReader row, string column, ModelLog log) => row.Slots(column);

    /// <summary>Whether this feature reads some of the values that a label does.</summary>
    public bool Reveals(ColumnBinding label)
    {
        bool isApart =
            TimeColumn == label.TimeColumn
            && Stretch is { } own
            && label.Stretch is { } other
            && own.IsApartFrom(other);
        return !isApart && Inputs.Intersect(label.Inputs).Any(name => name != label.TimeColumn);
    }

    /// <summary>Writes objects of this binding, some of which may be missing.</summary>
    public abstract void WriteObjects(ModelWriter writer, IReadOnlyList<object?> items);

    /// <summary>An object as users see it: a double, a string, a curve or a copy of an array.</summary>
    public abstract object Present(object item);

    /// <summary>
    /// What a split on one of <see cref="FeatureCount"/> slots compares of an object, as users see it.
    /// </summary>
    public virtual object PresentSlot(object item, int slot) => Present(item);

    /// <summary>How to draw objects that <see cref="Present"/> gave.</summary>
    /// <param name="example">One of them, from which a drawing may take its size or orientation.</param>
    public abstract Drawing Describe(object example);

    /// <summary>
    /// A function that gives the squared distance from a label to the current row's prediction; NaN if it has none.
    /// </summary>
    public virtual Func<object, double> CreateLossReader(
        RowReader scored,
        InputSchema schema,
        string scoreColumn,
        string timesColumn
    ) => throw new NotSupportedException("Classes are evaluated by ML.NET's own Evaluate.");

    /// <summary>The columns that <see cref="CreateEvaluation"/> reads, where the data has them.</summary>
    public virtual IEnumerable<string> InputsForEvaluation(ScoreNames names) => [names.Score, names.Times];

    /// <summary>By default, the mean of the losses that <see cref="CreateLossReader"/> gives.</summary>
    public virtual LabelEvaluation CreateEvaluation(
        RowReader scored,
        InputSchema schema,
        ScoreNames names,
        ModelLog log
    ) => new MeanLoss(CreateLossReader(scored, schema, names.Score, names.Times));

    /// <summary>
    /// The numbers of a label that a score gives as floats. Those a period apart measure the same thing.
    /// </summary>
    public virtual (double[] Numbers, int Period) ScoredNumbers(object item) => ([], 1);

    /// <summary>Throws if a saved copy of the binding would treat these objects differently.</summary>
    public virtual void CheckSavable(IEnumerable<object> items) { }

    public abstract void SaveSettings(ModelWriter writer);
}

/// <inheritdoc/>
internal abstract class ColumnBinding<T> : ColumnBinding
    where T : notnull
{
    /// <summary>What a missing object reads as: null, or NaN for numbers.</summary>
    public virtual T? Missing => default;

    public override ColumnData CreateData() => new ColumnData<T>(this);

    public override Func<FeatureValue> CreateValueReader(RowReader row, ModelLog log)
    {
        Func<T?> read = CreateReader(row, ReadPurpose.Scoring);
        return () => FeatureValue.Of(read());
    }

    public override void WriteObjects(ModelWriter writer, IReadOnlyList<object?> items) =>
        Write(writer, [.. items.Select(item => (T?)item)]);

    public override object Present(object item) => item;

    /// <summary>
    /// A reader of the current row's object. It throws <see cref="InvalidObjectException"/> for a bad one.
    /// </summary>
    public abstract Func<T?> CreateReader(RowReader row, ReadPurpose purpose);

    public abstract Feature FitFeature(T?[] items);

    public abstract Feature LoadFeature(ModelReader reader, T[] items);

    public abstract TrainedLabel FitLabel(T[] items);

    public void Write(ModelWriter writer, IReadOnlyList<T?> items)
    {
        Action<T> write = CreateWriter(writer);
        writer.WriteList(items, item =>
        {
            writer.WriteBool(!Identities.IsMissing(item));
            if (!Identities.IsMissing(item))
                write(item!);
        });
    }

    public T?[] Read(ModelReader reader)
    {
        Func<T> read = CreateLoader(reader);
        return reader.ReadList(() => reader.ReadBool() ? read() : Missing);
    }

    protected abstract Action<T> CreateWriter(ModelWriter writer);

    protected abstract Func<T> CreateLoader(ModelReader reader);
}
