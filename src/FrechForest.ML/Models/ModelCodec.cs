using FrechForest.Forests;
using FrechForest.ML.Columns;
using FrechForest.Spaces.Features;
using FrechForest.Storage;
using FrechForest.Trees;

namespace FrechForest.ML.Models;

/// <summary>Saves and reads a <see cref="FrechetModel"/>, as docs/model-format.md describes.</summary>
internal static class ModelCodec
{
    public static void Write(ModelWriter writer, FrechetModel model)
    {
        Forest forest = model.Forest!;
        WriteSettings(writer, forest.Settings);
        model.Fingerprint.Save(writer);
        model.Rows.Save(writer);
        ColumnCodec.Write(writer, model.Label.Binding, forest.Labels.Count, model.Label.Item);
        writer.WriteInteger(model.Features.Length);
        foreach (var (binding, (objects, sourceRows)) in model.Features.Zip(forest.Features))
        {
            ColumnCodec.Write(writer, binding, objects.Count, objects.Item);
            objects.SaveParameters(writer);
            writer.WriteIntegers(sourceRows);
        }

        writer.WriteList(forest.Trees, tree => TreeCodec.Write(writer, tree));
    }

    public static FrechetModel Read(ModelReader reader)
    {
        ForestSettings settings = ReadSettings(reader);
        var fingerprint = DataFingerprint.Load(reader);
        var rows = TrainingRows.Load(reader);
        int count = rows.Weights.Length;
        var labels = ColumnCodec.Read(reader);
        ModelReader.Require(labels.Count == count, "its labels do not match its rows");
        ModelReader.Require(labels.Binding.WhyNotALabel is null, "its label is of a kind that only a feature can be");
        TrainedLabel label = labels.FitLabel();

        var features = reader.ReadList(
            () =>
            {
                var data = ColumnCodec.Read(reader);
                var table = new Representatives(
                    data.LoadFeature(reader),
                    reader.ReadIntegers(-1, count - 1, "a representative's row")
                );
                ModelReader.Require(
                    table.SourceRows.Length == data.Count,
                    "its representatives do not match their rows"
                );
                return (data.Binding, Table: table);
            },
            Limits.Columns
        );
        Feature[] objects = Array.ConvertAll(features, feature => feature.Table.Objects);
        BaggedTree[] trees = reader.ReadList(() => TreeCodec.Read(reader, objects, count, []), Limits.Trees);
        ModelReader.Require(features.Length > 0 && trees.Length > 0, "it has no feature or no tree");
        ModelReader.Require(
            trees.Zip(trees.Skip(1)).All(pair => pair.First.Index < pair.Second.Index),
            "its trees are out of order"
        );
        ModelReader.Require(
            trees.All(tree => tree.OutOfBagLeaves.Length > 0 == settings.ComputesOutOfBag),
            "its out-of-bag leaves do not match its options"
        );

        var forest = new Forest(
            Array.ConvertAll(features, feature => feature.Table),
            trees,
            label.Labels,
            rows.Weights,
            settings
        );
        return new FrechetModel(
            Array.ConvertAll(features, feature => feature.Binding),
            label,
            forest,
            rows,
            fingerprint
        );
    }

    public static void WriteSettings(ModelWriter writer, ForestSettings settings)
    {
        TreeSettings trees = settings.Trees;
        writer.WriteInteger(trees.Seed);
        foreach (
            int? option in (int?[])
                [
                    trees.FeaturesPerSplit,
                    trees.CandidatesPerFeature,
                    trees.MinimumLeafSize,
                    trees.MaximumDepth,
                    trees.CutsPerFeature,
                ]
        )
            writer.WriteOptionalInteger(option);
        writer.WriteInteger((int)trees.Splitter);
        writer.WriteBool(trees.ExactVariance);
        writer.WriteBool(settings.ComputesOutOfBag);
        writer.WriteBool(settings.ComputesImportance);
    }

    public static ForestSettings ReadSettings(ModelReader reader)
    {
        int? Option() => reader.ReadOptionalInteger(0, int.MaxValue, "an option");
        var trees = new TreeSettings
        {
            Seed = reader.ReadInteger(int.MinValue, int.MaxValue, "the seed"),
            FeaturesPerSplit = Option(),
            CandidatesPerFeature = Option(),
            MinimumLeafSize = Option(),
            MaximumDepth = Option(),
            CutsPerFeature = Option(),
            Splitter = reader.ReadEnum<SplitterKind>(),
            ExactVariance = reader.ReadBool(),
        };
        return new ForestSettings(trees, reader.ReadBool(), reader.ReadBool());
    }
}
