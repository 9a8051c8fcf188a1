using FrechForest.ML.Data;
using FrechForest.Storage;

namespace FrechForest.ML;

/// <summary>What scoring gives beyond the plain prediction.</summary>
public sealed record FrechetOutputOptions
{
    private const int MostQuantiles = 1000;

    private readonly Levels _quantileLevels = new([]);

    /// <summary>
    /// For a curve label, a vector column of the times to predict at. <c>Score</c> then has a value for each, and
    /// <c>ScoreTimes</c> repeats them. For a survival label it sets the times of <c>Survival</c>.
    /// </summary>
    public string? TimeColumnName { get; init; }

    /// <summary>
    /// How many of the most influential training rows to list, heaviest first. Above 0 it adds <c>NeighborRows</c>,
    /// their positions in the training data from 0, and <c>NeighborWeights</c>, their forest weights.
    /// </summary>
    public int NumberOfNeighbors { get; init; }

    /// <summary>
    /// The share of new labels that a prediction region should hold, between 0 and 1. It adds <c>Radius</c>, that of a
    /// ball around the prediction; for numbers and curves <c>LowerBound</c> and <c>UpperBound</c>; and for classes
    /// <c>PredictedSet</c>, a bool for each class. Regions are calibrated on held-out predictions, so they need a model
    /// that has those.
    /// </summary>
    public double? RegionLevel { get; init; }

    /// <summary>
    /// Whether regions and quantiles have one width for all rows. By default they are narrow where the training rows
    /// were predicted well, and wide where they were not.
    /// </summary>
    public bool FixedWidth { get; init; }

    /// <summary>
    /// For a curve label, whether the bounds hold the whole curve at <see cref="RegionLevel"/>. By default they hold
    /// each point at that level.
    /// </summary>
    public bool WholeCurveBand { get; init; }

    /// <summary>
    /// For a number or a curve, increasing levels between 0 and 1. They add <c>Quantiles</c>: for each level in turn,
    /// the quantile of the label, laid out like <c>Score</c>. Quantiles stay within the range of the training labels.
    /// </summary>
    public IReadOnlyList<double> QuantileLevels
    {
        get => Array.AsReadOnly(_quantileLevels.Values);
        init => _quantileLevels = new([.. value ?? []]);
    }

    /// <summary>
    /// For classes, whether to calibrate the probabilities on held-out predictions. Use this in place of ML.NET's
    /// calibrators, which would see the training rows' own, overconfident scores.
    /// </summary>
    public bool CalibrateProbabilities { get; init; }

    /// <summary>
    /// For binary classification, the probability above which <c>PredictedLabel</c> is true and <c>Score</c> is
    /// positive; one half by default.
    /// </summary>
    public double? DecisionThreshold { get; init; }

    /// <summary>
    /// Whether to add <c>Novelty</c>: how unlike the training rows a row's features are, as a rank from 0 to 1 among
    /// held-out training rows. About one in a hundred ordinary rows is above 0.99. A saved model then holds the
    /// features of up to 1,024 training rows.
    /// </summary>
    public bool Novelty { get; init; }

    /// <summary>
    /// Whether to add <c>Leaves</c>, a vector of <see cref="int"/>: the number of the row's leaf in each tree, from 0
    /// and left to right. The share of trees in which two rows have the same leaf is their proximity.
    /// </summary>
    public bool Leaves { get; init; }

    /// <summary>
    /// Put before the name of every column that scoring adds, so that several models can share a pipeline: "Weight"
    /// gives <c>WeightScore</c>, <c>WeightLowerBound</c> and so on.
    /// </summary>
    public string? ColumnPrefix { get; init; }

    internal bool NeedsErrors => RegionLevel is not null || QuantileLevels.Count > 0;

    internal bool NeedsHeldOut => NeedsErrors || CalibrateProbabilities;

    internal static FrechetOutputOptions Load(ModelReader reader)
    {
        double? ReadShare() => reader.ReadBool() ? reader.ReadDouble(0, 1, "a level") : null;
        var outputs = new FrechetOutputOptions
        {
            TimeColumnName = reader.ReadOptionalName(),
            NumberOfNeighbors = reader.ReadInteger(0, Limits.Rows, "the number of neighbours"),
            RegionLevel = ReadShare(),
        };
        return reader.Version == 1
            ? outputs
            : outputs with
            {
                FixedWidth = reader.ReadBool(),
                WholeCurveBand = reader.ReadBool(),
                QuantileLevels = reader.ReadDoubles(),
                CalibrateProbabilities = reader.ReadBool(),
                DecisionThreshold = ReadShare(),
                ColumnPrefix = reader.ReadOptionalText(),
                Novelty = reader.ReadBool(),
                Leaves = reader.ReadBool(),
            };
    }

    internal void Save(ModelWriter writer)
    {
        void WriteShare(double? share)
        {
            writer.WriteBool(share is not null);
            if (share is double value)
                writer.WriteDouble(value);
        }

        writer.WriteOptionalText(TimeColumnName);
        writer.WriteInteger(NumberOfNeighbors);
        WriteShare(RegionLevel);
        writer.WriteBool(FixedWidth);
        writer.WriteBool(WholeCurveBand);
        writer.WriteDoubles(_quantileLevels.Values);
        writer.WriteBool(CalibrateProbabilities);
        WriteShare(DecisionThreshold);
        writer.WriteOptionalText(ColumnPrefix);
        writer.WriteBool(Novelty);
        writer.WriteBool(Leaves);
    }

    internal void Check(bool hasOutOfBag)
    {
        OptionChecks.InRange(NumberOfNeighbors, 0, Limits.Rows, nameof(NumberOfNeighbors));
        RequireShare(RegionLevel, nameof(RegionLevel));
        RequireShare(DecisionThreshold, nameof(DecisionThreshold));
        double[] levels = _quantileLevels.Values;
        Array.ForEach(levels, level => RequireShare(level, nameof(QuantileLevels)));
        if (levels.Length > MostQuantiles || levels.Zip(levels.Skip(1)).Any(pair => pair.First >= pair.Second))
            throw OptionChecks.OutOfRange(
                nameof(QuantileLevels),
                null,
                $"must increase, and be at most {MostQuantiles}"
            );
        if (WholeCurveBand && RegionLevel is null)
            throw OptionChecks.OutOfRange(nameof(WholeCurveBand), true, "needs a RegionLevel");
        if (hasOutOfBag || !NeedsHeldOut)
            return;
        string option = levels.Length > 0 ? nameof(QuantileLevels) : nameof(CalibrateProbabilities);
        throw OptionChecks.OutOfRange(
            RegionLevel is null ? option : nameof(RegionLevel),
            RegionLevel,
            "needs a forest with ComputeOutOfBag set"
        );
    }

    private static void RequireShare(double? share, string option)
    {
        if (share is not (null or (> 0 and < 1)))
            throw OptionChecks.OutOfRange(option, share, "must lie between 0 and 1");
    }

    /// <summary>Makes options with equal levels equal.</summary>
    private sealed record Levels(double[] Values)
    {
        public bool Equals(Levels? other) => other is not null && Values.AsSpan().SequenceEqual(other.Values);

        public override int GetHashCode() => Values.Length;
    }
}
