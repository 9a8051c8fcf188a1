using FrechForest.Forests;
using FrechForest.ML.Columns;
using FrechForest.Spaces.Features;
using FrechForest.Spaces.Labels;
using FrechForest.Storage;
using FrechForest.Trees;

namespace FrechForest.ML.Models;

/// <summary>Saves and reads a forest, whose labels and bindings the model has stored before it.</summary>
internal static class ForestCodec
{
    public static void Write(ModelWriter writer, Forest forest, ColumnBinding[] features)
    {
        WriteSettings(writer, forest.Settings);
        foreach (var (binding, (objects, sourceRows)) in features.Zip(forest.Features))
        {
            ColumnCodec.WriteFeature(writer, binding, objects);
            if (!forest.Settings.IsForScoringOnly)
                writer.WriteIntegers(sourceRows);
        }

        if (forest.Settings.IsForScoringOnly)
            PackedTreeCodec.Write(writer, forest);
        else
            writer.WriteList(forest.Trees, tree => TreeCodec.Write(writer, tree));
    }

    public static Forest Read(ModelReader reader, ColumnBinding[] features, LabelSet labels, TrainingRows rows)
    {
        ForestSettings settings = ReadSettings(reader);
        Representatives[] tables = Array.ConvertAll(features, binding =>
            settings.IsForScoringOnly
                ? Representatives.WithoutRows(ColumnCodec.ReadFeature(reader, binding))
                : ReadRepresentatives(reader, binding, labels.Count)
        );
        return ReadTrees(reader, settings, tables, labels, rows);
    }

    public static Representatives ReadRepresentatives(ModelReader reader, ColumnBinding binding, int rowCount)
    {
        Feature objects = ColumnCodec.ReadFeature(reader, binding);
        int[] sourceRows = reader.ReadIntegers(-1, rowCount - 1, "a representative's row");
        ModelReader.Require(sourceRows.Length == objects.Count, "its representatives do not match their rows");
        return new Representatives(objects, sourceRows);
    }

    public static Forest ReadTrees(
        ModelReader reader,
        ForestSettings settings,
        Representatives[] tables,
        LabelSet labels,
        TrainingRows rows
    )
    {
        Feature[] objects = Array.ConvertAll(tables, table => table.Objects);
        BaggedTree[] trees = settings.IsForScoringOnly
            ? PackedTreeCodec.Read(reader, objects, labels.Count)
            : reader.ReadList(() => TreeCodec.Read(reader, objects, labels.Count, []), Limits.Trees);
        ModelReader.Require(tables.Length > 0 && trees.Length > 0, "it has no feature or no tree");
        ModelReader.Require(
            trees.Zip(trees.Skip(1)).All(pair => pair.First.Index < pair.Second.Index),
            "its trees are out of order"
        );
        ModelReader.Require(
            trees.All(tree => tree.OutOfBagLeaves.Length > 0 == settings.ComputesOutOfBag),
            "its out-of-bag leaves do not match its options"
        );
        return new Forest(tables, trees, labels, rows.Weights, settings);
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
        writer.WriteBool(settings.IsFromVersion1);
        writer.WriteBool(settings.IsForScoringOnly);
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
        return new ForestSettings(trees, reader.ReadBool(), reader.ReadBool())
        {
            IsFromVersion1 = reader.Version == 1 || reader.ReadBool(),
            IsForScoringOnly = reader.Version > 1 && reader.ReadBool(),
        };
    }
}
