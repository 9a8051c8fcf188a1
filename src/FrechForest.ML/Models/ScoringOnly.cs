using FrechForest.Ensembles;
using FrechForest.Forests;
using FrechForest.Learning;
using FrechForest.ML.Columns;
using FrechForest.Ridge;

namespace FrechForest.ML.Models;

/// <summary>Drops from a model what serves inspection, merging and held-out figures.</summary>
internal static class ScoringOnly
{
    public static (FrechetModel Model, Calibration Calibration) Of(FrechetModel model, Calibration calibration)
    {
        // Only neighbours tell where a row stood in the training data.
        int count = model.Rows.Weights.Length;
        TrainingRows rows =
            calibration.Outputs.NumberOfNeighbors > 0
                ? model.Rows with
                {
                    Groups = null,
                }
                : new TrainingRows(count, [.. Enumerable.Range(0, count)], model.Rows.Weights);
        var small = new FrechetModel(
            model.Features,
            model.Label,
            Strip(model.Learner),
            rows,
            new DataFingerprint("", "")
        )
        {
            ErrorForest = model.ErrorForest is { } errors && calibration.Scale is not null ? Strip(errors) : null,
            IsForScoringOnly = true,
            Log = model.Log,
            Sample = calibration.Outputs.Novelty ? model.Sample : null,
        };
        return (small, calibration with { Scale = calibration.Scale?.On(small.Neighborhoods!) });
    }

    private static ILearner Strip(ILearner learner) =>
        learner switch
        {
            Ensemble ensemble => new Ensemble(
                Strip(ensemble.Forest),
                ensemble.Ridge is { } ridge ? Strip(ridge) : null
            ),
            RidgeLearner ridge => Strip(ridge),
            _ => Strip((Forest)learner),
        };

    private static RidgeLearner Strip(RidgeLearner ridge) => ridge with { HeldOut = null, Importance = [] };

    private static Forest Strip(Forest forest)
    {
        Representatives[] features = Array.ConvertAll(forest.Features, feature =>
            Representatives.WithoutRows(feature.Objects)
        );
        BaggedTree[] trees = Array.ConvertAll(forest.Trees, bagged => new BaggedTree(
            bagged.Index,
            bagged.Tree with
            {
                Gains = [],
            },
            [],
            []
        ));
        ForestSettings settings = forest.Settings with
        {
            ComputesOutOfBag = false,
            ComputesImportance = false,
            IsForScoringOnly = true,
        };
        return new Forest(features, trees, forest.Labels, forest.Weights, settings);
    }
}
