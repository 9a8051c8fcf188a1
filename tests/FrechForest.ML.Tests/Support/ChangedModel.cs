using Microsoft.ML;

namespace FrechForest.ML.Tests;

/// <summary>Does with a changed model all that a user can. It may be refused at any step, but not fail otherwise.</summary>
internal static class ChangedModel
{
    /// <summary>Whether it loaded.</summary>
    public static bool LoadAndUse(byte[] payload, int version, FrechetTransformer original, IDataView data)
    {
        FrechetTransformer model = null;
        Allowing(() => model = Payload.Load(payload, version));
        if (model is null)
            return false;

        Score(model, data);
        _ = model.Model.FeatureNames;

        // What has loaded must be fit to save.
        Payload.Load(Payload.Of(model));
        Payload.Load(Payload.Of(model.ToScoringOnly()));
        switch (model)
        {
            case FrechetTreeTransformer tree:
                Allowing(() => Walk(tree.Root));
                break;
            case FrechetForestTransformer forest:
                Inspect(forest);
                Allowing(
                    () =>
                        FrechetForestTransformer
                            .Merge(forest, original as FrechetForestTransformer)
                            .Transform(data)
                            .Preview(),
                    argument: "shards inputSchema"
                );
                if (forest.Trained.Learner.HasHeldOutPredictions)
                    Judge(forest.OutOfBag, forest.WithOutputs);
                break;
            case FrechetRidgeTransformer or FrechetEnsembleTransformer:
                var learner = Learner.Of(model);
                _ = learner.Blend.ToString();
                Judge(learner.OutOfBag, learner.WithOutputs);
                if (model is FrechetEnsembleTransformer ensemble)
                    Inspect(ensemble.Forest);
                break;
        }

        return true;
    }

    /// <summary>A changed name or setting may no longer fit the data.</summary>
    private static void Score(FrechetTransformer model, IDataView data)
    {
        IDataView scored = null;
        Allowing(() => scored = model.Transform(data), argument: "inputSchema");
        Allowing(() => scored?.Preview());
    }

    private static void Inspect(FrechetForestTransformer forest)
    {
        _ = forest.FeatureImportance;
        Allowing(() => Walk(forest.GetTree(0)));
        Allowing(() => forest.GetImportanceOverTime("X"), argument: "featureName");
    }

    private static void Judge(FrechetOutOfBag heldOut, Func<FrechetOutputOptions, FrechetTransformer> withOutputs) =>
        Allowing(() =>
            (
                heldOut.ExplainedVariance,
                heldOut.ErrorByTreeCount,
                heldOut.Predictions.Preview(12),
                heldOut.Survival is not null || heldOut.RowCount == 0 ? null : withOutputs(new() { RegionLevel = 0.5 })
            )
        );

    private static void Allowing(Func<object> use, string argument = "")
    {
        try
        {
            use();
        }
        catch (Exception refusal)
            when (refusal is InvalidDataException
                || (refusal is ArgumentException { ParamName: { } name } && argument.Split(' ').Contains(name))
            )
        {
            Assert.NotEmpty(refusal.Message);
        }
    }

    private static object[] Walk(FrechetNode node) =>
        [
            node.GetPrediction(),
            node.GetTrainingRows(),
            node.Comparison,
            node.LeftRepresentative,
            node.RightRepresentative,
            .. node.IsLeaf ? [] : Walk(node.Left).Concat(Walk(node.Right)),
        ];
}
