using System.Numerics;
using FrechForest.Spaces.Features;
using FrechForest.Storage;
using FrechForest.Trees;

namespace FrechForest.Forests;

/// <summary>
/// Saves and reads the trees of a forest for scoring only, in bits. They are mostly random indices, which a zip cannot
/// shrink when each takes whole bytes.
/// </summary>
internal static class PackedTreeCodec
{
    private const int FlagBits = 3;

    // Its flags, and the three codes of a leaf with one row.
    private const int FewestBitsOfANode = FlagBits + 3;

    public static void Write(ModelWriter writer, Forest forest)
    {
        PackedSplitCodec[] splits = SplitCodecsOf(forest);
        Array.ForEach(splits, codec => codec.Save(writer));
        var bits = new BitWriter(writer);
        writer.WriteList(forest.Trees, bagged =>
        {
            Tree tree = bagged.Tree;
            writer.WriteInteger(bagged.Index);
            writer.WriteInteger(tree.Nodes.Length);
            writer.WriteInteger(tree.LeafRows.Length);
            foreach (Node node in tree.Nodes)
            {
                bits.WriteBelow(node.Split.Feature, splits.Length);
                splits[node.Split.Feature].Write(bits, node.Split);
                bits.WriteBits((int)BranchCodec.FlagsOf(node), FlagBits);
            }

            for (int leaf = 0; leaf < tree.LeafCount; leaf++)
                WriteLeaf(bits, tree.RowsOf(leaf), forest.Labels.Count);
            bits.Finish();
        });
    }

    public static BaggedTree[] Read(ModelReader reader, Feature[] features, int rowCount)
    {
        PackedSplitCodec[] splits = Array.ConvertAll(features, feature => PackedSplitCodec.Load(reader, feature));
        var bits = new BitReader(reader);
        NodeFlags ReadNode(ref Split split)
        {
            split.Feature = bits.ReadBelow(splits.Length);
            splits[split.Feature].Read(bits, ref split);
            return (NodeFlags)bits.ReadBits(FlagBits);
        }

        BaggedTree ReadTree()
        {
            int index = reader.ReadInteger(0, int.MaxValue, "a tree's number");
            int nodeCount = reader.ReadPackedCount(FewestBitsOfANode);
            var leafRows = new int[reader.ReadPackedCount(bitsEach: 1)];
            Node[] nodes = BranchCodec.ReadNodes(nodeCount, ReadNode);
            var leafStarts = new int[nodeCount + 2];
            for (int leaf = 0; leaf <= nodeCount; leaf++)
                leafStarts[leaf + 1] = leafStarts[leaf] + ReadLeaf(bits, leafRows.AsSpan(leafStarts[leaf]), rowCount);
            ModelReader.Require(leafStarts[^1] == leafRows.Length, "a tree's leaves do not hold its rows");
            bits.Finish();
            return new BaggedTree(index, new Tree(nodes, [], leafStarts, leafRows, []), [], []);
        }

        return reader.ReadList(ReadTree, Limits.Trees);
    }

    private static PackedSplitCodec[] SplitCodecsOf(Forest forest)
    {
        HashSet<long>[] views = Array.ConvertAll(forest.Features, _ => new HashSet<long>());
        var splitCounts = new long[views.Length];
        foreach (Node node in forest.Trees.SelectMany(bagged => bagged.Tree.Nodes))
        {
            views[node.Split.Feature].Add(node.Split.View);
            splitCounts[node.Split.Feature]++;
        }

        return
        [
            .. forest.Features.Select(
                (table, i) => PackedSplitCodec.For(views[i], splitCounts[i], table.Objects.Count)
            ),
        ];
    }

    /// <summary>
    /// Writes each run of one row as its gap from the run before and its length. Sorting would change the last bits of
    /// a mean, so a gap goes round the end where the rows fall, as after missing values or pruning.
    /// </summary>
    private static void WriteLeaf(BitWriter bits, ReadOnlySpan<int> rows, int rowCount)
    {
        int runs = 1;
        for (int i = 1; i < rows.Length; i++)
            runs += rows[i] == rows[i - 1] ? 0 : 1;
        bits.WriteGamma(runs);
        int gapBits = GapBits(runs, rowCount);
        for (int start = 0, end = 0, next = 0; start < rows.Length; next = rows[start] + 1, start = end)
        {
            while (end < rows.Length && rows[end] == rows[start])
                end++;
            bits.WriteRice(rows[start] - next + (rows[start] < next ? rowCount : 0), gapBits, rowCount);
            bits.WriteUnary(end - start - 1);
        }
    }

    /// <summary>Fills the start of <paramref name="rows"/>, and returns the size of the leaf.</summary>
    private static int ReadLeaf(BitReader bits, Span<int> rows, int rowCount)
    {
        int runs = bits.ReadGamma(),
            gapBits = GapBits(runs, rowCount),
            size = 0;
        for (int run = 0, row = -1; run < runs; run++)
        {
            row += 1 + bits.ReadRice(gapBits, rowCount);
            row -= row >= rowCount ? rowCount : 0;
            for (int end = size + 1 + bits.ReadUnary(rows.Length - size - 1); size < end; size++)
                rows[size] = row;
        }

        return size;
    }

    private static int GapBits(int runs, int rowCount) => BitOperations.Log2((uint)rowCount / ((uint)runs + 1));
}
