using FrechForest.ML.Columns;
using FrechForest.ML.Models;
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
        ModelCodec.Write(writer, transformer.Model);
        writer.WriteOptionalText(transformer.Outputs.TimeColumnName);
        writer.WriteInteger(transformer.Outputs.NumberOfNeighbors);
        writer.WriteBool(transformer.Region is not null);
        if (transformer.Region is { } region)
        {
            writer.WriteDouble(transformer.Outputs.RegionLevel!.Value);
            writer.WriteDouble(region.Radius);
            transformer.Model.Label.SaveBand(writer, region.HalfWidth);
        }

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
        var outputs = new FrechetOutputOptions
        {
            TimeColumnName = reader.ReadOptionalName(),
            NumberOfNeighbors = reader.ReadInteger(0, Limits.Rows, "the number of neighbours"),
        };
        ModelReader.Require(
            outputs.TimeColumnName is null || model.Label.Binding.Output.ValuesPerTime > 0,
            "it has times to predict at but no curve label"
        );
        PredictionRegion? region = null;
        if (reader.ReadBool())
        {
            ModelReader.Require(model.Learner.HasHeldOutPredictions, "it has a region but no out-of-bag leaves");
            outputs = outputs with
            {
                RegionLevel = reader.ReadDouble(double.Epsilon, Math.BitDecrement(1), "a region's level"),
            };
            region = new PredictionRegion(
                reader.ReadDouble(0, double.MaxValue, "a region's radius"),
                model.Label.LoadBand(reader)
            );
        }

        FrechetPruningStep[]? path = reader.ReadBool() ? reader.ReadList(() => ReadStep(reader)) : null;
        reader.RequireEnd();
        ModelReader.Require(
            path is null || (model.Forest?.Trees.Length == 1 && !model.Learner.HasHeldOutPredictions),
            "a lone tree has parts of a forest"
        );
        return path is null
            ? new FrechetForestTransformer(model, outputs, region)
            : new FrechetTreeTransformer(model, outputs, path);
    }

    private static FrechetPruningStep ReadStep(ModelReader reader) =>
        reader.ReadDoubles(allowMissing: true, double.PositiveInfinity)
            is [>= 1 and <= Limits.Rows and var leaves, var complexity, var training, var validation, var standardError]
            ? new FrechetPruningStep((int)leaves, complexity, training, validation, standardError)
            : throw ModelReader.Damaged("a pruning step is not valid");
}
