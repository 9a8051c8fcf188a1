using Microsoft.ML;

namespace FrechForest.ML;

/// <summary>What is saved beside predictions, and how their times are written.</summary>
public sealed class PredictionSaverOptions
{
    /// <summary>The column of ids. By default a column <c>Row</c> counts the rows from 1.</summary>
    public string? IdColumnName { get; set; }

    /// <summary>
    /// The data that the predictions were made from, row for row. Out-of-bag predictions carry no input columns, so
    /// give the training data here, and the id and the start are taken from it.
    /// </summary>
    public IDataView? InputData { get; set; }

    /// <summary>
    /// The columns to save. By default those of a prediction that are present: <c>PredictedLabel</c> and
    /// <c>Probability</c> for a class, and otherwise <c>Score</c> with <c>LowerBound</c> and <c>UpperBound</c>, or with
    /// <c>Survival</c>. <c>Quantiles</c>, <c>CumulativeIncidence</c> and the scores of classes get a column for each
    /// level, cause or class.
    /// </summary>
    public IList<string> ValueColumnNames { get; set; } = [];

    /// <summary>The times of the saved curves. By default <c>ScoreTimes</c>, or else the slots are counted.</summary>
    public string? TimeColumnName { get; set; }

    /// <summary>
    /// The time column from whose first time the predicted times count, for a label that was taken from its start. Each
    /// row's first time is added back, which gives the row's own days or dates.
    /// </summary>
    public string? StartColumnName { get; set; }

    /// <summary>
    /// Whether times are days since 1970, to be written as dates. By default they are if the start column, or else the
    /// time column, was loaded from dates. <c>ScoreTimes</c> does not know, so set this for it.
    /// </summary>
    public bool? TimesAsDates { get; set; }

    /// <summary>A comma, semicolon or tab. Numbers always have a decimal point.</summary>
    public char Separator { get; set; } = ',';
}
