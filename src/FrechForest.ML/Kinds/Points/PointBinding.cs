using FrechForest.ML.Columns;
using FrechForest.ML.Data;
using FrechForest.ML.Drawings;
using FrechForest.Spaces;
using FrechForest.Spaces.Features;
using FrechForest.Spaces.Labels;
using FrechForest.Spaces.Points;
using FrechForest.Storage;
using Microsoft.ML.Data;

namespace FrechForest.ML.Kinds.Points;

/// <summary>
/// A column of any <see cref="PointSpace"/>. The first training row that has an object fixes the number of slots.
/// </summary>
internal abstract class PointBinding(string column) : ColumnBinding<double[]>
{
    private int _slotCount;

    // Version 1 measures its errors and regions at the mean, even where the score differs from it.
    private bool _measuresScore = true;

    /// <summary>Makes the binding of one kind from its saved name and <see cref="Options"/>.</summary>
    protected delegate PointBinding Factory(string column, int metric, int arrangement);

    public override string Name => column;

    public SlotLayout Layout { get; private set; } = SlotLayout.Variable;

    /// <summary>Null while no training row has had an object.</summary>
    public PointSpace? Space { get; private set; }

    public override LabelOutput Output => new(Layout, NumberDataViewType.Single);

    public override FeatureGeometry Geometry =>
        Space is { IsFlat: false } ? new MetricGeometry<double[]>(Space) : new FlatGeometry();

    /// <summary>The two numbers that a saved model has for the kind's options.</summary>
    protected virtual (int Metric, int Arrangement) Options => (0, 0);

    /// <summary>Whether a point is the user's slots as they are. A label may then have gaps.</summary>
    protected virtual bool KeepsSlots => false;

    /// <summary>Whether the slots are an unordered sample, of any size, in which NaN is only padding.</summary>
    protected virtual bool IsSample => false;

    /// <summary>
    /// Whether a score is in the label's own units, so that rounding it to floats could hide differences.
    /// </summary>
    protected virtual bool HasUnits => KeepsSlots;

    /// <summary>Whether the slots of a mean stand for another point than the mean itself.</summary>
    protected virtual bool DecodingMovesPoints => false;

    /// <summary>Takes the layout of the column from a schema.</summary>
    public PointBinding In(InputSchema schema)
    {
        Layout = schema.Find(column).Layout;
        return this;
    }

    public override void Check(InputSchema schema)
    {
        InputColumn input = schema.Find(column);
        CheckType(input);
        bool sizesAgree = _slotCount == 0 || input.Layout.Size == 0 || input.Layout.Size == _slotCount;
        input.Require(IsSample || sizesAgree, $"a vector of {_slotCount} numbers, as in training");
    }

    public override Func<double[]?> CreateReader(RowReader row, ReadPurpose purpose) =>
        CreateReader(row.Slots(column), purpose, Prepare);

    public Func<double[]?> CreateReader(Func<double[]> read, ReadPurpose purpose, Func<double[], double[]> prepare) =>
        () =>
        {
            double[] slots = read();
            bool hasGaps = Numbers.Check(slots, "value");
            if (!slots.AsSpan().ContainsAnyExcept(double.NaN))
                return null;
            if (Space is null && purpose != ReadPurpose.Scoring)
                Learn(Layout.Size > 0 ? Layout.Size : slots.Length);
            if (hasGaps && !IsSample && !(KeepsSlots && purpose == ReadPurpose.Label))
            {
                throw new InvalidObjectException(
                    $"slot {slots.AsSpan().IndexOf(double.NaN)} is NaN, "
                        + $"and a {KindName} must be whole or wholly missing "
                        + "(Scalars and Curve allow gaps)"
                );
            }

            return Space?.Encode(prepare(hasGaps && IsSample ? Array.FindAll(slots, double.IsFinite) : slots));
        };

    public override object Present(object item) => Space!.Decode((double[])item).Clone();

    /// <summary>The slots that a label was read from, as far as its point tells.</summary>
    public virtual double[] SlotsOfLabel(double[] point) => Space!.Decode(point);

    public override Drawing Describe(object example) => LineDrawing.BySlot;

    public override (double[] Numbers, int Period) ScoredNumbers(object item) =>
        (HasUnits ? Space!.Decode((double[])item) : [], int.MaxValue);

    public override Feature FitFeature(double[]?[] items) =>
        Space is { IsFlat: false }
            ? new MetricFeature<double[]>(Space, items, Identities.Points)
            : FlatFeature.Fit(items, Space?.Dimension ?? 0);

    public override Feature LoadFeature(ModelReader reader, double[][] items)
    {
        ModelReader.Require(!items.Any(item => item.Contains(double.NaN)), "a representative has a gap");
        return Space is { IsFlat: false } ? FitFeature(items) : LoadFlatFeature(reader, items);
    }

    public override TrainedLabel FitLabel(double[][] items) => new PointLabel(this, items, CreateLabels(items));

    public override Func<object, double> CreateLossReader(
        RowReader scored,
        InputSchema schema,
        string scoreColumn,
        string timesColumn
    )
    {
        InputColumn score = schema.Find(scoreColumn);
        score.Require(score.IsNumeric, "numbers laid out like the label");
        Func<double[]?> read = CreateReader(scored.Slots(scoreColumn), ReadPurpose.Scoring, slots => slots);
        return label => read() is { } point ? SquaredError((double[])label, point) : double.NaN;
    }

    public override void SaveSettings(ModelWriter writer)
    {
        writer.WriteText(column);
        SaveOptions(writer);
        Layout.Save(writer);
        writer.WriteInteger(_slotCount);
        writer.WriteBool(_measuresScore);
    }

    protected static PointBinding LoadSettings(ModelReader reader, Factory create, int metrics = 2)
    {
        try
        {
            PointBinding binding = create(
                reader.ReadName(),
                reader.ReadInteger(0, metrics - 1, "a metric"),
                reader.ReadInteger(0, Limits.Slots, "an arrangement")
            );
            binding.Layout = SlotLayout.Load(reader);
            if (reader.ReadInteger(0, Limits.Slots, "a slot count") is > 0 and int slotCount)
                binding.Learn(slotCount);
            binding._measuresScore = reader.Version > 1 && reader.ReadBool();
            return binding;
        }
        catch (Exception cause) when (cause is InvalidObjectException or ArgumentException)
        {
            throw ModelReader.Damaged($"the settings of a space do not fit together ({cause.Message})");
        }
    }

    /// <exception cref="InvalidObjectException">No object of the kind has this number of slots.</exception>
    protected abstract PointSpace CreateSpace(int slotCount);

    /// <summary>Adjusts a row's slots before they are encoded. A score is taken as it is.</summary>
    protected virtual double[] Prepare(double[] slots) => slots;

    protected virtual LabelSet<double[]> CreateLabels(double[][] points)
    {
        PointSpace space = Space!;
        LabelSet<double[]> labels = space.IsFlat
            ? new VectorLabels(points, space.Dimension) { Nearest = space.Nearest }
            : new MetricLabels<double[]>(space, points, Identities.Points);
        if (!DecodingMovesPoints || !_measuresScore)
            return labels;

        // Both sides are measured as users get them back. Rounding matters to a nearly singular score.
        static double[] Rounded(double[] slots) => Array.ConvertAll(slots, slot => (double)(float)slot);
        var shown = new double[]?[points.Length];
        return new GivenOutLabels<double[]>(labels)
        {
            MeasureScore = (row, mean) =>
                SquaredError(
                    shown[row] ??= space.Encode(space.Decode(points[row])),
                    space.Encode(Rounded(space.Decode(mean)))
                ),
        };
    }

    /// <summary>With gaps, the sum over the observed slots is scaled up to all of them.</summary>
    protected virtual double SquaredError(double[] label, double[] score) =>
        Space!.IsFlat
            ? score.Zip(label, (a, b) => (a - b) * (a - b)).Where(double.IsFinite).Average() * score.Length
            : Math.Pow(Space.Distance(label, score), 2);

    protected virtual Feature LoadFlatFeature(ModelReader reader, double[][] items) =>
        new FlatFeature(Frame.Load(reader, Space?.Dimension ?? 0), items);

    protected virtual void CheckType(InputColumn input) =>
        input.Require(input.IsNumeric && input.Layout.IsVector, "a vector of numbers");

    protected virtual void SaveOptions(ModelWriter writer)
    {
        writer.WriteInteger(Options.Metric);
        writer.WriteInteger(Options.Arrangement);
    }

    protected override Action<double[]> CreateWriter(ModelWriter writer) => point => writer.WriteDoubles(point);

    protected override Func<double[]> CreateLoader(ModelReader reader) =>
        () =>
        {
            double[] point = reader.ReadDoubles(allowMissing: KeepsSlots);
            ModelReader.Require(point.Length == Space?.Dimension, "a point has the wrong length");
            return point;
        };

    private void Learn(int slotCount)
    {
        ModelReader.Require(Layout.Size == 0 || Layout.Size == slotCount, "a slot count does not match its vector");
        (Space, _slotCount) = (CreateSpace(slotCount), slotCount);
    }
}
