using FrechForest.ML.Columns;
using FrechForest.ML.Data;
using FrechForest.ML.Kinds.Categories;
using FrechForest.ML.Kinds.Covariances;
using FrechForest.ML.Kinds.Curves;
using FrechForest.ML.Kinds.Custom;
using FrechForest.ML.Kinds.Directions;
using FrechForest.ML.Kinds.Distributions;
using FrechForest.ML.Kinds.Images;
using FrechForest.ML.Kinds.Scalars;
using FrechForest.ML.Kinds.Shapes;
using FrechForest.ML.Kinds.Survival;
using FrechForest.ML.Kinds.Vectors;
using FrechForest.Spaces;
using FrechForest.Spaces.Custom;

namespace FrechForest.ML;

/// <summary>
/// A column of the data, with the kind of object it holds. Every kind serves as a feature and as a label, except that
/// <see cref="Scalars"/> and a sliced Wasserstein image are only features, and <see cref="Survival"/> is only a label.
/// Numbers may be of any numeric type, and vectors dense or sparse.
/// </summary>
public sealed class FrechetColumn
{
    private readonly Func<InputSchema, ColumnBinding[]> _bind;

    private FrechetColumn(string name, Func<InputSchema, ColumnBinding[]> bind)
    {
        ArgumentException.ThrowIfNullOrEmpty(name);
        (Name, _bind) = (name, bind);
    }

    /// <summary>The name of the column.</summary>
    public string Name { get; }

    internal bool MayBeClass { get; private init; }

    private Stretch Stretch { get; init; } = Stretch.Whole;

    /// <summary>Makes the same column over another stretch; null for a kind that has no time.</summary>
    private Func<Stretch, FrechetColumn>? Over { get; init; }

    /// <summary>
    /// A number. NaN is missing. A <see cref="DateTime"/> or <see cref="DateTimeOffset"/> counts days since 1970-01-01,
    /// and is missing at its default value. A <see cref="TimeSpan"/> counts days.
    /// </summary>
    /// <param name="name">The column.</param>
    public static FrechetColumn Scalar(string name) => new(name, _ => [new ScalarBinding(name)]);

    /// <summary>A fixed-size vector whose slots are separate scalar features.</summary>
    /// <param name="name">The column.</param>
    public static FrechetColumn Scalars(string name) => new(name, schema => ScalarBinding.ForSlots(schema.Find(name)));

    /// <summary>
    /// A level without order: text, a key, a bool or a number. Empty text, key 0 and NaN are missing.
    /// </summary>
    /// <remarks>
    /// A feature's key is matched by the value that it stands for, so the data to score may be mapped separately, or be
    /// text. Only a key that had no <c>KeyValues</c> in training is matched by its number.
    /// </remarks>
    /// <param name="name">
    /// The column. As a label it is a key for multiclass and a bool for binary classification.
    /// </param>
    public static FrechetColumn Category(string name) =>
        new(name, schema => [new CategoryBinding(schema.Find(name))]) { MayBeClass = true };

    /// <summary>
    /// One point of a Euclidean space. A vector that is empty or all NaN is missing; a label may also have gaps.
    /// </summary>
    /// <param name="name">The column.</param>
    public static FrechetColumn Vector(string name) => new(name, schema => [new VectorBinding(name).In(schema)]);

    /// <summary>Values over time, of fixed or varying length. NaN is a missing point.</summary>
    /// <param name="name">The column of values.</param>
    /// <param name="timeColumnName">
    /// A vector with the time of each value: numbers, or dates or durations, which count days as for
    /// <see cref="Scalar"/>. Without one, time is the slot index.
    /// </param>
    /// <param name="space">
    /// The distance. By default a label is compared <see cref="CurveSpace.Pointwise"/>, and a feature in a way drawn
    /// for each candidate split, which needs no tuning and does not depend on units.
    /// </param>
    public static FrechetColumn Curve(string name, string? timeColumnName = null, CurveSpace? space = null) =>
        Trajectory(name, 1, timeColumnName, space);

    /// <summary>
    /// A curve in several dimensions, such as a GPS track, with its points one after another: x₁, y₁, x₂, y₂, …
    /// </summary>
    /// <param name="name">The column of coordinates. NaN is a gap in that coordinate alone.</param>
    /// <param name="dimensions">The number of coordinates of a point.</param>
    /// <param name="timeColumnName">
    /// A vector with the time of each point. Without one, time is the point's index.
    /// </param>
    /// <param name="space">The distance, as for <see cref="Curve"/>.</param>
    public static FrechetColumn Trajectory(
        string name,
        int dimensions,
        string? timeColumnName = null,
        CurveSpace? space = null
    )
    {
        CheckDimensions(dimensions, nameof(dimensions));
        return Timed(name, Stretch.Whole, (schema, stretch) =>
            new CurveBinding(new([name], dimensions, timeColumnName, schema.Find(name).Layout, stretch), space)
        );
    }

    /// <summary>
    /// A curve in several dimensions with a column for each, such as sensor channels. A prediction interleaves them.
    /// </summary>
    /// <param name="names">
    /// The columns, which in each row have equal lengths or are empty. NaN is a gap in that channel alone.
    /// </param>
    /// <param name="timeColumnName">A vector with the time of each point. Without one, time is the slot index.</param>
    /// <param name="space">The distance, as for <see cref="Curve"/>.</param>
    public static FrechetColumn Trajectory(
        IReadOnlyList<string> names,
        string? timeColumnName = null,
        CurveSpace? space = null
    )
    {
        ArgumentNullException.ThrowIfNull(names);
        CheckDimensions(names.Count, nameof(names));
        string[] columns = [.. names];
        Array.ForEach(columns, column => ArgumentException.ThrowIfNullOrEmpty(column, nameof(names)));
        return Timed(string.Join('+', columns), Stretch.Whole, (_, stretch) =>
            new CurveBinding(new(columns, columns.Length, timeColumnName, SlotLayout.Variable, stretch), space)
        );
    }

    /// <summary>An image as a vector of pixels, row by row.</summary>
    /// <param name="name">The column.</param>
    /// <param name="metric">The distance.</param>
    /// <param name="width">
    /// The pixels in a row. By default it is taken from the vector's dimensions, or the image is square.
    /// </param>
    public static FrechetColumn Image(string name, ImageMetric metric = ImageMetric.Euclidean, int? width = null)
    {
        OptionChecks.InRange(width, 1, Limits.Slots, nameof(width));
        RequireDefined(metric, nameof(metric));
        return new(name, schema => [new ImageBinding(name, metric, width ?? 0).In(schema)]);
    }

    /// <summary>
    /// Landmarks, one after another (x₁, y₁, x₂, y₂, …), compared regardless of position, scale and rotation.
    /// </summary>
    /// <param name="name">The column.</param>
    /// <param name="dimensions">2 or 3.</param>
    public static FrechetColumn Shape(string name, int dimensions = 2) =>
        dimensions is 2 or 3
            ? new(name, schema => [new ShapeBinding(name, dimensions).In(schema)])
            : throw new ArgumentOutOfRangeException(nameof(dimensions), dimensions, "A shape has 2 or 3 dimensions.");

    /// <summary>A distribution on the line, under the 2-Wasserstein distance.</summary>
    /// <param name="name">The column.</param>
    /// <param name="layout">What the slots are; raw samples by default.</param>
    public static FrechetColumn Distribution(string name, DistributionLayout? layout = null) =>
        new(name, schema => [new DistributionBinding(name, layout ?? DistributionLayout.Samples).In(schema)]);

    /// <summary>A covariance or correlation matrix: symmetric and positive definite.</summary>
    /// <param name="name">The column.</param>
    /// <param name="metric">The distance.</param>
    /// <param name="layout">Which entries the slots hold.</param>
    public static FrechetColumn Covariance(
        string name,
        CovarianceMetric metric = CovarianceMetric.LogEuclidean,
        MatrixLayout layout = MatrixLayout.Full
    )
    {
        RequireDefined(metric, nameof(metric));
        RequireDefined(layout, nameof(layout));
        return new(name, schema => [new CovarianceBinding(name, metric, layout).In(schema)]);
    }

    /// <summary>
    /// A direction, under the great-circle distance: an angle in radians, or a vector whose length is ignored.
    /// </summary>
    /// <param name="name">The column.</param>
    public static FrechetColumn Direction(string name) => new(name, schema => [new DirectionBinding(name).In(schema)]);

    /// <summary>
    /// Objects of your own space. A label is predicted by the space's mean if it has one, and else by the medoid.
    /// </summary>
    /// <typeparam name="T">
    /// <see cref="string"/> for a text column; an array of <see cref="float"/> or <see cref="double"/> for a vector.
    /// </typeparam>
    /// <param name="name">The column. Empty text, and a vector that is empty or all NaN, are missing.</param>
    /// <param name="space">The space. Its class is marked with <see cref="FrechetSpaceAttribute"/>.</param>
    public static FrechetColumn Custom<T>(string name, IMetricSpace<T> space)
        where T : class
    {
        ArgumentNullException.ThrowIfNull(space);
        CustomCell<T> cell = CustomCell.For<T>()
            ?? throw new ArgumentException(
                $"A custom space holds string, float[] or double[], not {typeof(T).Name}.",
                nameof(space)
            );
        return CustomSpaceCodec.IsMarked(space.GetType())
            ? new(name, _ => [new CustomBinding<T>(name, space, cell)])
            : throw new ArgumentException(
                $"{space.GetType().Name} must be a class, neither generic nor file-local, "
                    + "marked with [FrechetSpace], so that a saved model may construct it.",
                nameof(space)
            );
    }

    /// <summary>
    /// The time to an event, as a label. A model gives <c>Score</c>, which is higher the sooner the event is expected,
    /// and <c>Survival</c> and <c>CumulativeIncidence</c> at <c>ScoreTimes</c>. <see cref="After"/> sets a landmark, so
    /// that only rows still at risk after it count, and <see cref="Until"/> censors the rows that outlast a time.
    /// </summary>
    /// <param name="timeColumnName">
    /// The time from a row's start to its event, or to when it was last seen without one: a number, or a duration in
    /// days.
    /// </param>
    /// <param name="eventColumnName">
    /// A bool that is true for an event; or a number, 0 for censored and 1 to 16 for the causes of an event.
    /// </param>
    public static FrechetColumn Survival(string timeColumnName, string eventColumnName)
    {
        ArgumentException.ThrowIfNullOrEmpty(timeColumnName);
        ArgumentException.ThrowIfNullOrEmpty(eventColumnName);
        if (timeColumnName == eventColumnName)
            throw new ArgumentException("The time and the event need a column each.", nameof(eventColumnName));
        return Timed(timeColumnName, Stretch.Whole, (schema, stretch) =>
            new SurvivalBinding(SurvivalSource.Of(schema, timeColumnName, eventColumnName, stretch))
        );
    }

    /// <summary>
    /// The same curve or trajectory, with each row's time counted from the earliest in its time column, whether or not
    /// that has a value. <see cref="Until"/>, <see cref="After"/> and <c>ScoreTimes</c> then count from there too.
    /// </summary>
    /// <exception cref="InvalidOperationException">This kind of column has no time.</exception>
    public FrechetColumn FromStart() => Within(Stretch with { FromStart = true }, nameof(FromStart));

    /// <summary>The same column up to and including a time. Later values never reach the model.</summary>
    /// <param name="time">The last time. Without a time column it is a slot's index.</param>
    /// <exception cref="InvalidOperationException">This kind of column has no time.</exception>
    /// <exception cref="ArgumentOutOfRangeException">The time is NaN, or leaves no stretch.</exception>
    public FrechetColumn Until(double time) =>
        time > Stretch.After
            ? Within(Stretch with { Until = Math.Min(Stretch.Until, time) }, nameof(Until))
            : throw NoStretch(time);

    /// <summary>The same column from just after a time. As a label, it skips rows that have nothing later.</summary>
    /// <param name="time">The last time that is left out. Without a time column it is a slot's index.</param>
    /// <exception cref="InvalidOperationException">This kind of column has no time.</exception>
    /// <exception cref="ArgumentOutOfRangeException">The time is NaN, or leaves no stretch.</exception>
    public FrechetColumn After(double time) =>
        time < Stretch.Until
            ? Within(Stretch with { After = Math.Max(Stretch.After, time) }, nameof(After))
            : throw NoStretch(time);

    /// <summary>
    /// The same <see cref="Vector"/> or trajectory label, with each slot or channel divided by its standard deviation,
    /// so that all count alike whatever their units.
    /// </summary>
    /// <remarks>
    /// Scores and bands stay in the label's own units. Errors, importance and <c>Radius</c> are in standard deviations:
    /// those of the training labels, or in <c>EvaluateFrechet</c> those of the labels that are evaluated. Any other
    /// kind of column, and a feature, is refused when it is used.
    /// </remarks>
    public FrechetColumn Standardized() =>
        Adjusted<IStandardizable>(
            binding => binding.IsStandardized = true,
            "Standardized needs a Vector, a Trajectory or a Curve"
        );

    /// <summary>
    /// The same <see cref="Covariance"/>, with each matrix A replaced by (1 − s)·A + s·v·I, where v is its mean
    /// variance. That makes a singular matrix positive definite.
    /// </summary>
    /// <remarks>A label's scores and errors are then those of the shrunk matrices.</remarks>
    /// <param name="shrinkage">s, from 0.00001 to below 1.</param>
    public FrechetColumn Regularized(double shrinkage = 0.05) =>
        shrinkage is >= 1e-5 and < 1
            ? Adjusted<CovarianceBinding>(binding => binding.Shrinkage = shrinkage, "Regularized needs a Covariance")
            : throw new ArgumentOutOfRangeException(
                nameof(shrinkage),
                shrinkage,
                "It must be from 0.00001 to below 1."
            );

    /// <summary>The name of the column.</summary>
    public override string ToString() => Name;

    /// <summary>
    /// A column whose kind follows from its type: a fixed vector is a vector label, or a feature in each slot.
    /// </summary>
    internal static FrechetColumn Inferred(string name, bool isLabel) => new(name, schema =>
        {
            InputColumn column = schema.Find(name);
            FrechetColumn kind =
                column.Layout.IsVariable ? Curve(name)
                : column.Layout.IsVector ? (isLabel ? Vector(name) : Scalars(name))
                : column.IsQuantity || isLabel ? Scalar(name)
                : Category(name);
            return kind.Bind(schema);
        }) { MayBeClass = true };

    /// <summary>Fresh bindings, one for each feature, checked against a schema.</summary>
    internal ColumnBinding[] Bind(InputSchema schema)
    {
        ColumnBinding[] bindings = _bind(schema);
        Array.ForEach(bindings, binding => binding.Check(schema));
        return bindings;
    }

    /// <summary>A column of a kind that has time, and so can be read over a stretch.</summary>
    private static FrechetColumn Timed(string name, Stretch stretch, Func<InputSchema, Stretch, ColumnBinding> bind) =>
        new(name, schema => [bind(schema, stretch)]) { Stretch = stretch, Over = other => Timed(name, other, bind) };

    private FrechetColumn Adjusted<TBinding>(Action<TBinding> adjust, string need) => new(Name, schema =>
        {
            ColumnBinding[] bindings = _bind(schema);
            adjust(
                bindings is [TBinding binding]
                    ? binding
                    : throw InputSchema.Mismatch($"{need}, and '{Name}' is not one.")
            );
            return bindings;
        }) { Stretch = Stretch, Over = Over is null ? null : other => Over(other).Adjusted(adjust, need) };

    private FrechetColumn Within(Stretch stretch, string method) =>
        Over?.Invoke(stretch)
        ?? throw new InvalidOperationException(
            $"{method} needs a column with time, such as a Curve or a Trajectory, and '{Name}' has none."
        );

    private ArgumentOutOfRangeException NoStretch(double time) =>
        new(nameof(time), time, $"It leaves no time of '{Name}'{(Stretch.IsCut ? $" ({Stretch})" : "")} to read.");

    private static void CheckDimensions(int dimensions, string parameter)
    {
        if (dimensions is < 1 or > CurveBinding.MostDimensions)
            throw new ArgumentOutOfRangeException(
                parameter,
                dimensions,
                $"A trajectory has 1 to {CurveBinding.MostDimensions} dimensions."
            );
    }

    private static void RequireDefined<TEnum>(TEnum value, string parameter)
        where TEnum : struct, Enum
    {
        if (!Enum.IsDefined(value))
            throw new ArgumentOutOfRangeException(parameter, value, $"It is not a {typeof(TEnum).Name}.");
    }
}
