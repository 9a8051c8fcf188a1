using FrechForest.Spaces.Features;
using FrechForest.Storage;
using FrechForest.Trees;

namespace FrechForest.Forests;

/// <summary>
/// Saves trees, and reads them back with every index checked, so that a tree that loads cannot loop or read astray.
/// </summary>
internal static class TreeCodec
{
    public static void Write(ModelWriter writer, BaggedTree bagged)
    {
        Tree tree = bagged.Tree;
        writer.WriteInteger(bagged.Index);
        writer.WriteInteger(tree.Nodes.Length);
        foreach (Node node in tree.Nodes)
        {
            writer.WriteInteger(node.Split.Feature);
            writer.WriteInteger(node.Split.View);
            writer.WriteInteger(node.Split.Left);
            writer.WriteInteger(node.Split.Right);
            writer.WriteInteger((int)BranchCodec.FlagsOf(node));
        }

        writer.WriteDoubles(Array.ConvertAll(tree.Gains, gain => (double)gain));
        writer.WriteIntegers([.. Enumerable.Range(0, tree.LeafCount).Select(leaf => tree.RowsOf(leaf).Length)]);
        writer.WriteIntegers(tree.LeafRows);
        writer.WriteIntegers(bagged.OutOfBagLeaves);
        writer.WriteDoubles(bagged.Importance);
    }

    /// <param name="reader">The source.</param>
    /// <param name="features">The tables that the splits point into.</param>
    /// <param name="rowCount">The number of training rows.</param>
    /// <param name="centers">The tree's own centres; none in a saved model.</param>
    public static BaggedTree Read(ModelReader reader, Feature[] features, int rowCount, object[] centers)
    {
        int index = reader.ReadInteger(0, int.MaxValue, "a tree's number");
        Node[] nodes = BranchCodec.ReadNodes(reader.ReadCount(bytesEach: 5), (ref Split split) =>
            ReadNode(reader, features, centers.Length, ref split)
        );
        double[] gains = reader.ReadDoubles(magnitude: 1);
        int[] leafSizes = reader.ReadIntegers(1, int.MaxValue, "a leaf's size");
        int[] leafRows = reader.ReadIntegers(0, rowCount - 1, "a leaf's row");
        ModelReader.Require(
            gains.Length == nodes.Length && leafSizes.Length == nodes.Length + 1,
            "a tree's parts differ in length"
        );
        ModelReader.Require(
            leafSizes.Sum(size => (long)size) == leafRows.Length,
            "a tree's leaves do not hold its rows"
        );
        var leafStarts = new int[leafSizes.Length + 1];
        for (int leaf = 0; leaf < leafSizes.Length; leaf++)
            leafStarts[leaf + 1] = leafStarts[leaf] + leafSizes[leaf];

        int[] outOfBagLeaves = reader.ReadIntegers(-1, nodes.Length, "an out-of-bag leaf");
        double[] importance = reader.ReadDoubles(magnitude: double.MaxValue);
        ModelReader.Require(
            outOfBagLeaves.Length == 0 || outOfBagLeaves.Length == rowCount,
            "a tree's out-of-bag leaves do not match its rows"
        );
        ModelReader.Require(
            importance.Length == 0
                || importance.Length == features.Length + PermutationImportance.UsedSlots(nodes, features).Length,
            "a tree's importance does not match its features"
        );
        return new BaggedTree(
            index,
            new Tree(nodes, Array.ConvertAll(gains, gain => (float)gain), leafStarts, leafRows, centers),
            outOfBagLeaves,
            importance
        );
    }

    private static NodeFlags ReadNode(ModelReader reader, Feature[] features, int centerCount, ref Split split)
    {
        split.Feature = reader.ReadInteger(0, features.Length - 1, "a split's feature");
        split.View = reader.ReadInteger();
        ModelReader.Require(features[split.Feature].IsValidView(split.View), "a split's view does not fit its feature");
        split.Left = reader.ReadInteger(-centerCount, features[split.Feature].Count - 1, "a representative");
        split.Right = reader.ReadInteger(-centerCount, features[split.Feature].Count - 1, "a representative");
        return (NodeFlags)reader.ReadInteger(0, (int)NodeFlags.All, "a node's flags");
    }
}
