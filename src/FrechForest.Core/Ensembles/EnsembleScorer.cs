using FrechForest.Forests;
using FrechForest.Learning;
using FrechForest.Ridge;
using FrechForest.Spaces.Features;

namespace FrechForest.Ensembles;

/// <summary>Predicts new rows with an ensemble. One thread owns it.</summary>
internal sealed class EnsembleScorer(Forest forest, RidgeModel ridge, ForestScorer? trees = null) : IBlockScorer
{
    // A ridge gains nothing from a block but the threads that it can be divided among.
    private const int RowsToShareAmongThreads = 256;

    private readonly RidgeScorer _ridge = new(ridge);
    private readonly Blender _blender = new(forest.Labels, ridge);
    private readonly Lazy<ForestScorer> _trees = new(() => trees ?? new ForestScorer(forest), isThreadSafe: false);

    // Trees without a share are descended only if the row's leaves or neighbours are asked for.
    private readonly FeatureValue[] _unrouted = new FeatureValue[forest.Features.Length];

    private bool UsesTrees => ridge.Blend.PartnerShare > 0;

    public int BlockSize => UsesTrees ? _trees.Value.BlockSize : RowsToShareAmongThreads;

    public object Predict(ReadOnlySpan<FeatureValue> row) => Blend(row, UsesTrees ? _trees.Value.Predict(row) : null);

    public void LoadBlock(FeatureValue[][] rows, int threads)
    {
        if (UsesTrees)
            _trees.Value.LoadBlock(rows, threads);
    }

    public IBlockScorer CreateHelper() =>
        new EnsembleScorer(forest, ridge, UsesTrees ? _trees.Value.CreateHelper() : null);

    public object PredictInBlock(int index, ReadOnlySpan<FeatureValue> row) =>
        Blend(row, UsesTrees ? _trees.Value.PredictInBlock(index, row) : null);

    /// <summary>Those of the forest.</summary>
    public (int Row, double Weight)[] Neighbors(int count) => TreesOnRow().Neighbors(count);

    /// <summary>The forest's scorer, at the leaves of the row that was predicted last.</summary>
    public ForestScorer TreesOnRow()
    {
        if (!UsesTrees)
            _trees.Value.FindLeaves(_unrouted);
        return _trees.Value;
    }

    private object Blend(ReadOnlySpan<FeatureValue> row, object? forestMean)
    {
        if (!UsesTrees)
            row.CopyTo(_unrouted);
        return _blender.MeanOf(_ridge.CoordinatesOf(row), forestMean, ridge.Blend);
    }
}
