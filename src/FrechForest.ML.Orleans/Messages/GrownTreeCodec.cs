using FrechForest.Forests;
using FrechForest.ML.Columns;
using FrechForest.ML.Models;
using FrechForest.ML.Training;
using FrechForest.Storage;
using FrechForest.Trees;

namespace FrechForest.ML.Distributed.Messages;

/// <summary>
/// Carries a fresh tree to the client. Training rows go as indices, which leaves only its own centres to be spelled
/// out.
/// </summary>
internal static class GrownTreeCodec
{
    public static IReadOnlyList<byte[]> Write(BaggedTree bagged, TrainingTable table)
    {
        var writer = new ModelWriter();
        object[] centers = bagged.Tree.Centers;
        writer.WriteInteger(centers.Length);
        writer.WriteList([.. CentersByFeature(bagged.Tree)], group =>
        {
            writer.WriteInteger(group.Key);
            writer.WriteIntegers([.. group]);
            table.Features[group.Key].Binding.WriteObjects(writer, [.. group.Select(index => centers[index])]);
        });
        TreeCodec.Write(writer, bagged);
        return writer.ToChunks();
    }

    public static BaggedTree Read(IReadOnlyList<byte[]> chunks, ForestJob job)
    {
        var reader = new ModelReader(chunks);
        var centers = new object[reader.ReadCount()];
        for (int groups = reader.ReadCount(); groups > 0; groups--)
        {
            ColumnBinding binding = job.Table
                .Features[reader.ReadInteger(0, job.Table.Features.Length - 1, "a centre's feature")]
                .Binding;
            int[] indices = reader.ReadIntegers(0, centers.Length - 1, "a centre");
            ColumnData objects = binding.CreateData().ReadObjects(reader);
            ModelReader.Require(objects.Count == indices.Length, "a tree's centres do not match their indices");
            for (int i = 0; i < indices.Length; i++)
                centers[indices[i]] = objects.Item(i)!;
        }

        BaggedTree tree = TreeCodec.Read(reader, job.Data.Features, job.Data.Count, centers);
        reader.RequireEnd();
        return tree;
    }

    private static IEnumerable<IGrouping<int, int>> CentersByFeature(Tree tree) =>
        from node in tree.Centers.Length == 0 ? [] : tree.Nodes
        from representative in new[] { node.Split.Left, node.Split.Right }
        where representative < 0
        group ~representative by node.Split.Feature;
}
