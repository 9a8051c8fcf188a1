using FrechForest.ML;
using FrechForest.ML.Columns;
using FrechForest.ML.Evaluation;
using FrechForest.ML.Interop;
using Microsoft.ML.Runtime;

namespace Microsoft.ML;

/// <summary>
/// Evaluation and cross-validation for labels that are objects, which ML.NET's own evaluator refuses.
/// </summary>
public static class FrechetEvaluationExtensions
{
    /// <summary>Measures predictions against labels. Rows that lack either are left out.</summary>
    /// <param name="catalog">The catalog.</param>
    /// <param name="data">Scored data that still has its label.</param>
    /// <param name="label">
    /// The label, with the distance to measure in, which need not be that of training. The log warns if its stretch
    /// does not fit the model's.
    /// </param>
    /// <param name="scoreColumnName">The prediction.</param>
    /// <param name="scoreTimesColumnName">The times of a predicted curve, where it has any.</param>
    public static FrechetMetrics EvaluateFrechet(
        this RegressionCatalog catalog,
        IDataView data,
        FrechetColumn label,
        string scoreColumnName = OutputNames.Score,
        string scoreTimesColumnName = OutputNames.ScoreTimes
    )
    {
        ArgumentNullException.ThrowIfNull(data);
        ArgumentNullException.ThrowIfNull(label);

        // The catalog serves only the log, so a caller may do without one.
        var log = catalog is null ? ModelLog.None : new ModelLog(MLNetInternals.EnvironmentOf(catalog));
        return Evaluator.Evaluate(data, label, scoreColumnName, scoreTimesColumnName, log);
    }

    /// <summary>Trains on all folds but one and measures on that one, for each fold.</summary>
    /// <param name="catalog">The catalog.</param>
    /// <param name="data">The data.</param>
    /// <param name="estimator">A pipeline that gives <c>Score</c>.</param>
    /// <param name="label">The label, with the distance to measure in.</param>
    /// <param name="numberOfFolds">The number of folds.</param>
    /// <param name="samplingKeyColumnName">Rows that share a value in this column stay in one fold. Whole groups are
    /// dealt so that the folds are balanced, and none is empty.</param>
    /// <param name="seed">The seed of the division; by default it is drawn from the <c>MLContext</c>.</param>
    public static IReadOnlyList<FrechetCrossValidationResult> CrossValidateFrechet(
        this RegressionCatalog catalog,
        IDataView data,
        IEstimator<ITransformer> estimator,
        FrechetColumn label,
        int numberOfFolds = 5,
        string? samplingKeyColumnName = null,
        int? seed = null
    )
    {
        ArgumentNullException.ThrowIfNull(estimator);
        ArgumentNullException.ThrowIfNull(label);
        ArgumentNullException.ThrowIfNull(data);
        IHost host = MLNetInternals.EnvironmentOf(catalog).Register("FrechForest");
        seed ??= host.Rand.Next();
        (IDataView Train, IDataView Test)[] folds = samplingKeyColumnName is null
            ?
            [
                .. new MLContext(seed)
                    .Data.CrossValidationSplit(data, numberOfFolds, seed: seed)
                    .Select(split => (split.TrainSet, split.TestSet)),
            ]
            : GroupedFolds.Split(data, samplingKeyColumnName, numberOfFolds, seed.Value);
        if (folds.Length < numberOfFolds)
            Warn(
                host,
                $"Column '{samplingKeyColumnName}' has only {folds.Length} distinct values, so there are that many folds."
            );

        var log = new ModelLog(host);
        FrechetCrossValidationResult Run((IDataView Train, IDataView Test) split, int fold)
        {
            ITransformer model = estimator.Fit(split.Train);
            FrechetTransformer? stage = FrechetTransformer.LastIn(model);
            if (fold == 0 && samplingKeyColumnName is null && stage?.Trained.Rows.Groups is not null)
                Warn(
                    host,
                    "The trainer has a sampling key, but the folds split its groups, so the metrics will be too good. "
                        + "Pass samplingKeyColumnName too."
                );
            IDataView scored = model.Transform(split.Test);
            string? prefix = stage?.Outputs.ColumnPrefix;
            FrechetMetrics metrics = Evaluator.Evaluate(
                scored,
                label,
                prefix + OutputNames.Score,
                prefix + OutputNames.ScoreTimes,
                log,
                isFold: true
            );
            return new FrechetCrossValidationResult(fold, model, scored, metrics);
        }

        return [.. folds.Select(Run)];
    }

    private static void Warn(IHost host, string message)
    {
        using IChannel channel = host.Start("Cross-validation");
        channel.Warning(MessageSensitivity.None, message);
    }
}
