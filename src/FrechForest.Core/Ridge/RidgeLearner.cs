using FrechForest.Learning;
using FrechForest.Numerics;
using FrechForest.Spaces.Features;
using FrechForest.Spaces.Labels;

namespace FrechForest.Ridge;

/// <summary>All that a ridge needs to predict a new row.</summary>
/// <param name="Landmarks">For each feature, a table of the objects that its maps measure from.</param>
/// <param name="Function">From a row to components.</param>
/// <param name="Chart">The labels' chart.</param>
/// <param name="Basis">From components to that chart.</param>
/// <param name="Blend">The shares that the function was made with.</param>
internal sealed record RidgeModel(
    Feature[] Landmarks,
    RidgeFunction Function,
    LabelChart Chart,
    LabelBasis Basis,
    Blend Blend
)
{
    /// <summary>The mean at some blended coordinates.</summary>
    public object MeanAt(double[] coordinates, Blend blend) =>
        Chart.MeanAt(blend.Calibration?.ProbabilitiesOf(coordinates) ?? coordinates);
}

/// <summary>The held-out predictions of a ridge.</summary>
/// <param name="Components">Those of each training row.</param>
/// <param name="FoldOf">Each row's fold.</param>
/// <param name="Blends">Each fold's blend, which the other folds chose.</param>
internal sealed record HeldOutTable(Matrix<float> Components, int[] FoldOf, Blend[] Blends)
{
    public Blend BlendOf(int row) => Blends[FoldOf[row]];
}

/// <summary>
/// Global Fréchet regression: ridge regression from coordinates of the features to a chart of the labels.
/// </summary>
/// <param name="Model">The fit to all rows.</param>
/// <param name="HeldOut">Null if the rows form one group.</param>
/// <param name="Labels">The training labels.</param>
/// <param name="Weights">The weight of each training row.</param>
/// <param name="Seed">The seed of its random draws.</param>
internal sealed record RidgeLearner(
    RidgeModel Model,
    HeldOutTable? HeldOut,
    LabelSet Labels,
    double[] Weights,
    int Seed
) : ILearner
{
    public bool HasHeldOutPredictions => true;

    public IReadOnlyList<Importance> Importance { get; init; } = [];

    /// <summary>How many training labels were pulled in as outliers. It is not saved.</summary>
    public int OutlyingLabels { get; init; }

    public IRowScorer CreateScorer() => new RidgeScorer(Model);

    public IHeldOutPredictor CreateHeldOutPredictor() => new HeldOutPredictor(Model, HeldOut);

    private sealed class HeldOutPredictor(RidgeModel model, HeldOutTable? table) : IHeldOutPredictor
    {
        public object? Predict(int row) =>
            table is null ? null : model.MeanAt(model.Basis.CoordinatesOf(table.Components[row]), table.BlendOf(row));
    }
}

/// <summary>Predicts new rows with a ridge. One thread owns it.</summary>
internal sealed class RidgeScorer : IRowScorer
{
    private readonly RidgeModel _model;
    private readonly RidgeEvaluator _evaluator;
    private readonly double[] _sums;

    public RidgeScorer(RidgeModel model)
    {
        (_model, _evaluator) = (model, new RidgeEvaluator(model.Function));
        _sums = new double[_evaluator.SumCount];
    }

    /// <summary>The prediction in the labels' chart.</summary>
    public double[] CoordinatesOf(ReadOnlySpan<FeatureValue> row)
    {
        _evaluator.Sum(row, _sums);
        return _model.Basis.CoordinatesOf(_evaluator.Finish(_sums));
    }

    public object Predict(ReadOnlySpan<FeatureValue> row) => _model.MeanAt(CoordinatesOf(row), _model.Blend);

    /// <summary>None: a ridge gives every training row a weight, of either sign.</summary>
    public (int Row, double Weight)[] Neighbors(int count) => [];
}
