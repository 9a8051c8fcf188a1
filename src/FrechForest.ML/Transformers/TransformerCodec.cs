using FrechForest.Ensembles;
using FrechForest.ML.Columns;
using FrechForest.ML.Models;
using FrechForest.Ridge;
using FrechForest.Storage;

namespace FrechForest.ML.Transformers;

/// <summary>
/// Saves and reads a transformer: its model, its output options and, for a lone tree, its pruning path.
/// </summary>
internal static class TransformerCodec
{
    public static void Write(BinaryWriter target, FrechetTransformer transformer)
    {
        var writer = new ModelWriter();
        ModelCodec.Write(writer, transformer.Trained);
        Calibrator.Write(writer, transformer.Trained, transformer.Calibration);

        writer.WriteBool(transformer is FrechetTreeTransformer);
        if (transformer is FrechetTreeTransformer tree)
            writer.WriteList(tree.PruningPath, step =>
                writer.WriteDoubles([
                    step.LeafCount,
                    step.Complexity,
                    step.TrainingError,
                    step.CrossValidationError,
                    step.StandardError,
                ])
            );
        ModelEnvelope.Write(target, writer.ToChunks());
    }

    public static FrechetTransformer Read(BinaryReader source)
    {
        var (chunks, version) = ModelEnvelope.Read(source);
        var reader = new ModelReader(chunks, version);
        FrechetModel model = ModelCodec.Read(reader);
        Calibration calibration = Calibrator.Read(reader, model);

        FrechetPruningStep[]? path = reader.ReadBool() ? reader.ReadList(() => ReadStep(reader)) : null;
        reader.RequireEnd();
        ModelReader.Require(
            path is null || (model.Forest?.Trees.Length == 1 && !model.Learner.HasHeldOutPredictions),
            "a lone tree has parts of a forest"
        );
        return Create(model, calibration, path);
    }

    /// <summary>The transformer for a model's learner. Only a lone tree has a pruning path.</summary>
    public static FrechetTransformer Create(
        FrechetModel model,
        Calibration calibration,
        IReadOnlyList<FrechetPruningStep>? path
    ) =>
        model.Learner switch
        {
            _ when model.IsForScoringOnly => new ScoringOnlyTransformer(model, calibration),
            Ensemble => new FrechetEnsembleTransformer(model, calibration),
            RidgeLearner => new FrechetRidgeTransformer(model, calibration),
            _ when path is null => new FrechetForestTransformer(model, calibration),
            _ => new FrechetTreeTransformer(model, calibration.Outputs, path),
        };

    private static FrechetPruningStep ReadStep(ModelReader reader) =>
        reader.ReadDoubles(allowMissing: true, double.PositiveInfinity)
            is [>= 1 and <= Limits.Rows and var leaves, var complexity, var training, var validation, var standardError]
            ? new FrechetPruningStep((int)leaves, complexity, training, validation, standardError)
            : throw ModelReader.Damaged("a pruning step is not valid");
}
