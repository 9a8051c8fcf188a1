using FrechForest.Forests;
using FrechForest.Learning;
using FrechForest.ML.Columns;
using FrechForest.ML.Models;
using FrechForest.ML.Scoring;
using FrechForest.Runtime;
using Microsoft.ML;

namespace FrechForest.ML;

/// <summary>
/// How well each training row is predicted by the trees that did not draw it, or a ridge fitted without it: an estimate
/// of the error on new data. Rows that every tree drew take no part, and if there are no others the figures are NaN.
/// </summary>
public sealed class FrechetOutOfBag
{
    private readonly FrechetModel _model;
    private IReadOnlyList<(int, double)>? _errorByTreeCount;
    private FrechetSurvivalMetrics? _survival;

    internal FrechetOutOfBag(FrechetModel model, Calibration calibration) =>
        (_model, Predictions) = (model, new HeldOutDataView(model, calibration));

    /// <summary>
    /// The mean squared distance between label and prediction, weighted by the example weights. For scalars and
    /// pointwise curves it is the mean squared error, for classes the share of wrong ones, and for survival the
    /// integrated Brier score.
    /// </summary>
    public double Error => Estimate.Error;

    /// <summary>One minus <see cref="Error"/> over the error of the best constant prediction.</summary>
    public double ExplainedVariance => HeldOutEstimate.Explained(Estimate.Error, Estimate.Variance);

    /// <summary>The concordance and the Brier scores of a survival label; null for any other.</summary>
    public FrechetSurvivalMetrics? Survival => _survival ??= _model.Label.MeasureHeldOut(_model.Learner);

    /// <summary>The number of rows that the figures rest on.</summary>
    public int RowCount => Estimate.Losses.Count(loss => !double.IsNaN(loss));

    /// <summary>
    /// The error of the first trees, at counts that grow by about half from 1 to the whole forest. For an ensemble it
    /// is that of the forest alone, and for a ridge it is empty.
    /// </summary>
    public IReadOnlyList<(int NumberOfTrees, double Error)> ErrorByTreeCount =>
        _errorByTreeCount ??= _model.Forest is { } forest
            ? [.. _model.Explaining(() => OutOfBagPredictor.ErrorByTreeCount(forest, Workers.Default))]
            : [];

    /// <summary>
    /// The label and the scoring columns for each row of the training data, in its order. A curve is predicted at the
    /// row's own label slots. A row that was skipped, or that every tree drew, has a missing score.
    /// </summary>
    public IDataView Predictions { get; }

    private HeldOutEstimate Estimate => _model.HeldOut(Workers.Default);
}
