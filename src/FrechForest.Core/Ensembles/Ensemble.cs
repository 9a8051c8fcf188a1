using FrechForest.Forests;
using FrechForest.Learning;
using FrechForest.Numerics;
using FrechForest.Ridge;
using FrechForest.Spaces.Labels;

namespace FrechForest.Ensembles;

/// <summary>A forest and a ridge, whose predictions are blended. It is safe to share between threads.</summary>
/// <param name="forest">The forest, which has out-of-bag predictions.</param>
/// <param name="ridge">The ridge, whose blend leaves the forest its share; null if the labels allow none.</param>
internal sealed class Ensemble(Forest forest, RidgeLearner? ridge) : ILearner
{
    public Forest Forest => forest;

    public RidgeLearner? Ridge => ridge;

    public double ForestShare => ridge?.Model.Blend.PartnerShare ?? 1;

    public int Seed => forest.Seed;

    public LabelSet Labels => forest.Labels;

    public double[] Weights => forest.Weights;

    public bool HasHeldOutPredictions => true;

    /// <summary>That of the trees and that of the ridge, each times its share.</summary>
    public IReadOnlyList<Importance> Importance =>
        ridge is null
            ? forest.Importance
            :
            [
                .. forest.Importance.Zip(ridge.Importance, (trees, global) =>
                    new Importance(
                        Segment.At(global.Mean, trees.Mean, ForestShare),
                        double.Hypot(ForestShare * trees.StandardError, (1 - ForestShare) * global.StandardError)
                    )
                ),
            ];

    public IRowScorer CreateScorer() => ridge is null ? forest.CreateScorer() : new EnsembleScorer(forest, ridge.Model);

    public IHeldOutPredictor CreateHeldOutPredictor() =>
        ridge?.HeldOut is { } table
            ? new HeldOutPredictor(forest, ridge.Model, table)
            : forest.CreateHeldOutPredictor();

    private sealed class HeldOutPredictor(Forest forest, RidgeModel ridge, HeldOutTable table) : IHeldOutPredictor
    {
        private readonly IHeldOutPredictor _trees = forest.CreateHeldOutPredictor();
        private readonly Blender _blender = new(forest.Labels, ridge);

        public object Predict(int row)
        {
            Blend blend = table.BlendOf(row);
            return _blender.MeanOf(
                ridge.Basis.CoordinatesOf(table.Components[row]),
                blend.PartnerShare > 0 ? _trees.Predict(row) : null,
                blend
            );
        }
    }
}

/// <summary>Blends a ridge's prediction with a forest's. One thread owns it.</summary>
internal sealed class Blender(LabelSet labels, RidgeModel ridge)
{
    private readonly Mixture _mixture = new(labels.Count);

    /// <param name="coordinates">The ridge's prediction in the labels' chart.</param>
    /// <param name="forestMean">The forest's, or null to do without.</param>
    /// <param name="blend">The shares.</param>
    public object MeanOf(double[] coordinates, object? forestMean, Blend blend)
    {
        double share = blend.PartnerShare;
        if (forestMean is null)
            return ridge.MeanAt(coordinates, blend);

        // The scores of classes become probabilities only after they are blended.
        if (blend.Calibration is not null)
            return ridge.MeanAt(
                [
                    .. coordinates.Zip(ridge.Chart.CoordinatesOfMean(forestMean), (own, theirs) =>
                        Segment.At(own, theirs, share)
                    ),
                ],
                blend
            );
        if (share == 1)
            return forestMean;
        _mixture.Clear().Means.AddRange([(forestMean, share), (ridge.MeanAt(coordinates, blend), 1 - share)]);
        return labels.Mean(_mixture);
    }
}
