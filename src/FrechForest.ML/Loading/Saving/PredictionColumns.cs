using FrechForest.ML.Data;
using Microsoft.ML;
using Microsoft.ML.Data;

namespace FrechForest.ML.Loading.Saving;

/// <summary>Tells from a schema which columns hold a prediction, and how they are laid out.</summary>
internal static class PredictionColumns
{
    public const string Score = "Score",
        ScoreTimes = "ScoreTimes";

    private const string PredictedLabel = "PredictedLabel",
        Survival = "Survival";

    private static readonly string[] Bounds = ["LowerBound", "UpperBound"];
    private static readonly string[] OfSeveralSeries = ["Quantiles", "CumulativeIncidence"];
    private static readonly string[] AtScoreTimes = [Score, Survival, .. Bounds, .. OfSeveralSeries];

    public static string[] DefaultValues(DataViewSchema schema)
    {
        DataViewSchema.Column? score = schema.GetColumnOrNull(Score);
        bool isVector = score?.Type is VectorDataViewType;

        // An earlier model leaves its PredictedLabel and Probability behind, and the data may have a Survival too.
        string[] wanted =
            EndsWithClass(schema, score) ? (isVector ? [PredictedLabel] : [PredictedLabel, "Probability"])
            : !isVector && schema.Has(Survival) && schema.Has(ScoreTimes) ? [Score, Survival]
            : [Score, .. Bounds];
        return [wanted[0], .. wanted.Skip(1).Where(schema.Has)];
    }

    /// <summary>Null if the slots are to be counted.</summary>
    public static string? DefaultTimes(DataViewSchema schema, string[] values)
    {
        // What stands before the name of an output is its model's ColumnPrefix.
        IEnumerable<string> ofModels =
            from name in values
            from output in AtScoreTimes
            where name.EndsWith(output, StringComparison.Ordinal)
            select name[..^output.Length] + ScoreTimes;
        string? times = values.Select(name => name + "Times").Concat(ofModels).FirstOrDefault(schema.Has);
        return times is not null || !schema.Has(ScoreTimes)
            ? times
            : throw new ArgumentException(
                $"The times of {Messages.List(values)} may not be {ScoreTimes}. Name them in TimeColumnName."
            );
    }

    /// <summary>Null for a column that does not say.</summary>
    public static SeriesLayout? LayoutOf(DataViewSchema.Column column) =>
        column.Type is not VectorDataViewType vector ? new(1, 0)
        : HoldsClassScores(column) ? new(vector.Size, 0)
        : SeriesLayout.Of(column);

    /// <summary>For a column that lost its annotations, as in a user's own class, only its name is left.</summary>
    public static SeriesLayout GuessLayout(string name, int width) =>
        OfSeveralSeries.Any(output => name.EndsWith(output, StringComparison.Ordinal)) ? new(width, 1) : new(1, width);

    /// <summary>The header of each value that a column has at one time.</summary>
    public static IEnumerable<string> Headers(DataViewSchema.Column column, int width)
    {
        if (!HoldsClassScores(column) || !column.HasSlotNames())
            return width == 1 ? [column.Name] : Enumerable.Range(1, width).Select(value => $"{column.Name}{value}");
        VBuffer<ReadOnlyMemory<char>> classes = default;
        column.GetSlotNames(ref classes);
        return classes.DenseValues().Select(name => $"{column.Name}.{name}");
    }

    public static bool Has(this DataViewSchema schema, string name) => schema.GetColumnOrNull(name) is not null;

    /// <summary>Whether there is a class, and no later model has hidden its score.</summary>
    private static bool EndsWithClass(DataViewSchema schema, DataViewSchema.Column? score) =>
        schema.GetColumnOrNull(PredictedLabel) is { } label
        && !(
            score is { } last
            && last.Index > label.Index
            && TaskOf(last) is null or "Regression"
            && schema.Any(column => column is { Name: Score, IsHidden: true })
        );

    private static bool HoldsClassScores(DataViewSchema.Column column) =>
        column.Type is VectorDataViewType { IsKnownSize: true } && TaskOf(column) == "MulticlassClassification";

    private static string? TaskOf(DataViewSchema.Column column) => column.TextAnnotation("ScoreColumnKind");
}
