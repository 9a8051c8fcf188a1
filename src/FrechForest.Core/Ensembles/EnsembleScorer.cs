using FrechForest.Forests;
using FrechForest.Learning;
using FrechForest.Ridge;
using FrechForest.Spaces.Features;

namespace FrechForest.Ensembles;

/// <summary>Predicts new rows with an ensemble. One thread owns it.</summary>
internal sealed class EnsembleScorer(Forest forest, RidgeModel ridge) : IRowScorer
{
    private readonly RidgeScorer _ridge = new(ridge);
    private readonly Blender _blender = new(forest.Labels, ridge);
    private readonly Lazy<ForestScorer> _trees = new(() => new ForestScorer(forest), isThreadSafe: false);

    // Trees without a share are descended only if the row's neighbours are asked for.
    private readonly FeatureValue[] _unrouted = new FeatureValue[forest.Features.Length];

    private bool UsesTrees => ridge.Blend.PartnerShare > 0;

    public object Predict(ReadOnlySpan<FeatureValue> row)
    {
        if (!UsesTrees)
            row.CopyTo(_unrouted);
        return _blender.MeanOf(_ridge.CoordinatesOf(row), UsesTrees ? _trees.Value.Predict(row) : null, ridge.Blend);
    }

    /// <summary>Those of the forest.</summary>
    public (int Row, double Weight)[] Neighbors(int count)
    {
        if (!UsesTrees)
            _trees.Value.FindLeaves(_unrouted);
        return _trees.Value.Neighbors(count);
    }
}
