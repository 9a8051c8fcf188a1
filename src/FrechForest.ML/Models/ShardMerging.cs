using FrechForest.Forests;
using FrechForest.ML.Columns;
using FrechForest.ML.Kinds;
using FrechForest.Storage;

namespace FrechForest.ML.Models;

/// <summary>Joins models that hold different trees of one forest, and says why when they do not.</summary>
internal static class ShardMerging
{
    public static FrechetModel Merge(FrechetModel[] shards)
    {
        FrechetModel first = shards[0];
        var owners = new Dictionary<int, int>();
        for (int position = 0; position < shards.Length; position++)
        {
            if (Difference(first, shards[position]) is { } difference)
                throw new ArgumentException($"Shards 0 and {position} cannot be merged: {difference}.", nameof(shards));
            foreach (BaggedTree tree in shards[position].Forest!.Trees)
            {
                if (!owners.TryAdd(tree.Index, position))
                {
                    throw new ArgumentException(
                        $"Shards {owners[tree.Index]} and {position} cannot be merged: their ranges overlap, "
                            + $"since both hold tree {tree.Index}. Give each its own FirstTreeIndex.",
                        nameof(shards)
                    );
                }
            }
        }

        if (owners.Count > Limits.Trees)
            throw new ArgumentException(
                $"The shards hold {owners.Count} trees, and the limit is {Limits.Trees}.",
                nameof(shards)
            );
        Forest forest = ForestAssembly.Merge(Array.ConvertAll(shards, shard => shard.Forest!));
        return new FrechetModel(first.Features, first.Label, forest, first.Rows, first.Fingerprint)
        {
            Log = first.Log,
            Sample = first.Sample,
        };
    }

    private static string? Difference(FrechetModel a, FrechetModel b)
    {
        foreach (var (mine, theirs) in Options(a.Forest!.Settings).Zip(Options(b.Forest!.Settings)))
        {
            if (!Equals(mine.Value, theirs.Value))
                return $"they have different options: {mine.Name} is {mine.Value ?? "the default"} in one and "
                    + $"{theirs.Value ?? "the default"} in the other";
        }

        if (NameAndKind(a.Label.Binding) != NameAndKind(b.Label.Binding))
            return "they have different options: Label is another column, or another kind of object";
        if (!a.Features.Select(NameAndKind).SequenceEqual(b.Features.Select(NameAndKind)))
            return "they have different options: Features lists other columns";
        if (a.Fingerprint.Rows != b.Fingerprint.Rows || a.Forest!.Labels.Count != b.Forest!.Labels.Count)
            return "they were trained on different data; shards need the same rows, weights and sampling keys in the same order";
        if (a.Fingerprint.Columns != b.Fingerprint.Columns)
            return "they have different options: Label or Features differ in a space, "
                + "a time column or the levels that the data holds";

        // One shard's splits are about to be read in the other's grids and frames, so equal fingerprints are not taken
        // on trust.
        return WayOfComparing(a) != WayOfComparing(b)
            ? "they prepared their features differently, as two versions of the library may"
            : null;
    }

    private static (string Name, int Kind) NameAndKind(ColumnBinding binding) =>
        (binding.Name, KindList.NumberOf(binding));

    private static string WayOfComparing(FrechetModel model) =>
        ModelWriter.Hash(writer =>
        {
            foreach (var (binding, table) in model.Features.Zip(model.Forest!.Features))
            {
                KindList.Save(writer, binding);
                table.Objects.SaveParameters(writer);
            }
        });

    private static (string Name, object? Value)[] Options(ForestSettings settings) =>
        [
            ("Seed", settings.Trees.Seed),
            ("FeaturesPerSplit", settings.Trees.FeaturesPerSplit),
            ("CandidatesPerFeature", settings.Trees.CandidatesPerFeature),
            ("MinimumExampleCountPerLeaf", settings.Trees.MinimumLeafSize),
            ("MaximumDepth", settings.Trees.MaximumDepth),
            ("CutsPerFeature", settings.Trees.CutsPerFeature),
            ("Splitter", settings.Trees.Splitter),
            ("Variance", settings.Trees.ExactVariance ? "Exact" : "Fast"),
            ("ComputeOutOfBag", settings.ComputesOutOfBag),
            ("ComputeImportance", settings.ComputesImportance),
            ("the format version", settings.IsFromVersion1 ? 1 : ModelEnvelope.Version),
        ];
}
