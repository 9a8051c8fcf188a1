using FrechForest.Spaces;
using FrechForest.Storage;
using Microsoft.ML.Data;

namespace FrechForest.ML;

/// <summary>
/// A column of any <see cref="PointSpace"/>. The first training row that has an object fixes the number of slots.
/// </summary>
internal sealed class PointBinding(string column, PointKind kind, SlotLayout layout) : ColumnBinding<double[]>
{
    private int _slotCount;

    public override ColumnKind Kind => kind.Kind;

    public override string Name => column;

    public PointKind PointKind => kind;

    public SlotLayout Layout => layout;

    /// <summary>Null while no training row has had an object.</summary>
    public PointSpace? Space { get; private set; }

    public override string? LabelObjection =>
        kind.IsSlicedImage
            ? "cannot use the sliced Wasserstein distance, which has no mean image. Use ImageMetric.Euclidean"
            : null;

    public override LabelOutput Output => new(layout, NumberDataViewType.Single);

    public static PointBinding LoadSettings(ModelReader reader, ColumnKind kind)
    {
        try
        {
            var binding = new PointBinding(reader.ReadName(), PointKind.Load(reader, kind), SlotLayout.Load(reader));
            if (reader.ReadInteger(0, Limits.Slots, "a slot count") is > 0 and int slotCount)
                binding.Learn(slotCount);
            return binding;
        }
        catch (Exception cause) when (cause is InvalidObjectException or ArgumentException)
        {
            throw ModelReader.Damaged($"the settings of a space do not fit together ({cause.Message})");
        }
    }

    public override void Check(InputSchema schema)
    {
        InputColumn input = schema.Find(column);
        bool mayBeScalar = kind.Kind == ColumnKind.Direction;
        input.Require(
            input.IsNumeric && (input.Layout.IsVector || mayBeScalar),
            mayBeScalar ? "an angle or a vector of numbers" : "a vector of numbers"
        );
        input.Require(
            kind.IsSample || _slotCount == 0 || input.Layout.Size == 0 || input.Layout.Size == _slotCount,
            $"a vector of {_slotCount} numbers, as in training"
        );
    }

    public override Func<double[]?> CreateReader(RowReader row, ReadPurpose purpose) =>
        CreateReader(row.Slots(column), purpose);

    public Func<double[]?> CreateReader(Func<double[]> read, ReadPurpose purpose) =>
        () =>
        {
            double[] slots = read();
            bool hasGaps = Numbers.Check(slots, "value");
            if (!slots.AsSpan().ContainsAnyExcept(double.NaN))
                return null;
            if (Space is null && purpose != ReadPurpose.Scoring)
                Learn(layout.Size > 0 ? layout.Size : slots.Length);
            if (hasGaps && !kind.IsSample && !(kind.IsEuclidean && purpose == ReadPurpose.Label))
            {
                throw new InvalidObjectException(
                    $"slot {slots.AsSpan().IndexOf(double.NaN)} is NaN, and a {kind.Kind.ToString().ToLowerInvariant()} must be whole or wholly missing (Scalars and Curve allow gaps)"
                );
            }

            return Space?.Encode(hasGaps && kind.IsSample ? Array.FindAll(slots, double.IsFinite) : slots);
        };

    /// <summary>A sliced Wasserstein image cannot be rebuilt from its projections, which are given instead.</summary>
    public override object Present(object item) =>
        (kind.IsSlicedImage ? (double[])item : Space!.Decode((double[])item)).Clone();

    /// <summary>
    /// Shapes and directions have unit size, and matrices are compared by ratios, so floats always serve them.
    /// </summary>
    public override (double[] Numbers, int Period) ScoredNumbers(object item) =>
        (
            kind.IsEuclidean || kind.Distribution is { Kind: not DistributionKind.Histogram }
                ? Space!.Decode((double[])item)
                : [],
            int.MaxValue
        );

    public override Feature FitFeature(double[]?[] items) =>
        Space is { IsFlat: false }
            ? new MetricFeature<double[]>(Space, items, Identities.Points)
            : FlatFeature.Fit(items, Space?.Dimension ?? 0);

    public override Feature LoadFeature(ModelReader reader, double[][] items)
    {
        ModelReader.Require(!items.Any(item => item.Contains(double.NaN)), "a representative has a gap");
        return Space is { IsFlat: false }
            ? FitFeature(items)
            : new FlatFeature(Frame.Load(reader, Space?.Dimension ?? 0), items);
    }

    public override TrainedLabel FitLabel(double[][] items) => new PointLabel(this, items);

    public override Func<object, double> CreateLossReader(
        RowReader scored,
        InputSchema schema,
        string scoreColumn,
        string timesColumn
    )
    {
        InputColumn score = schema.Find(scoreColumn);
        score.Require(score.IsNumeric, "numbers laid out like the label");
        Func<double[]?> read = CreateReader(scored.Slots(scoreColumn), ReadPurpose.Scoring);
        return label =>
            read() is not { } point ? double.NaN
            : Space!.IsFlat
                ? point.Zip((double[])label, (a, b) => (a - b) * (a - b)).Where(double.IsFinite).Average()
                    * point.Length
            : Math.Pow(Space.Distance((double[])label, point), 2);
    }

    protected override void SaveSettings(ModelWriter writer)
    {
        writer.WriteText(column);
        kind.Save(writer);
        layout.Save(writer);
        writer.WriteInteger(_slotCount);
    }

    protected override Action<double[]> CreateWriter(ModelWriter writer) => point => writer.WriteDoubles(point);

    protected override Func<double[]> CreateLoader(ModelReader reader) =>
        () =>
        {
            double[] point = reader.ReadDoubles(allowMissing: kind.IsEuclidean);
            ModelReader.Require(point.Length == Space?.Dimension, "a point has the wrong length");
            return point;
        };

    private void Learn(int slotCount)
    {
        ModelReader.Require(layout.Size == 0 || layout.Size == slotCount, "a slot count does not match its vector");
        (Space, _slotCount) = (kind.CreateSpace(slotCount, layout), slotCount);
    }
}
