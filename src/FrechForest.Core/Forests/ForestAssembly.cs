using System.Runtime.InteropServices;
using FrechForest.Learning;
using FrechForest.Runtime;
using FrechForest.Spaces.Features;
using FrechForest.Trees;

namespace FrechForest.Forests;

/// <summary>
/// Gathers the representatives that trees use into one table a feature, and points the trees at those.
/// </summary>
internal static class ForestAssembly
{
    /// <summary>A forest of freshly grown trees, which it takes over and changes.</summary>
    public static Forest FromTraining(TrainingSet data, BaggedTree[] trees, ForestSettings settings, Workers workers)
    {
        Table[] tables = Array.ConvertAll(data.Features, feature => new Table(feature));
        BaggedTree[] rebased = Array.ConvertAll(trees, bagged =>
        {
            workers.Cancellation.ThrowIfCancellationRequested();
            foreach (ref Node node in bagged.Tree.Nodes.AsSpan())
            {
                Table table = tables[node.Split.Feature];
                int Place(int index) =>
                    index >= 0
                        ? table.AddRow(index, table.Template, index)
                        : table.AddCenter(bagged.Tree.Centers[~index]);
                (node.Split.Left, node.Split.Right) = (Place(node.Split.Left), Place(node.Split.Right));
            }

            return bagged with
            {
                Tree = bagged.Tree with { Centers = [] },
            };
        });
        return new Forest(
            Array.ConvertAll(tables, table => table.Build()),
            rebased,
            data.Labels,
            data.Weights,
            settings
        );
    }

    /// <summary>
    /// The forest that one run would have given, from shards of the same data and settings with no tree in common.
    /// </summary>
    public static Forest Merge(IReadOnlyList<Forest> shards)
    {
        Table[] tables = Array.ConvertAll(shards[0].Features, feature => new Table(feature.Objects));
        var merged = new List<BaggedTree>();
        foreach (
            var (shard, bagged) in shards
                .SelectMany(shard => shard.Trees.Select(tree => (shard, tree)))
                .OrderBy(entry => entry.tree.Index)
        )
        {
            Node[] nodes = [.. bagged.Tree.Nodes];
            foreach (ref Node node in nodes.AsSpan())
            {
                Table table = tables[node.Split.Feature];
                var (objects, sourceRows) = shard.Features[node.Split.Feature];
                int Place(int index) =>
                    sourceRows[index] >= 0
                        ? table.AddRow(sourceRows[index], objects, index)
                        : table.AddCenter(objects.Item(index));
                (node.Split.Left, node.Split.Right) = (Place(node.Split.Left), Place(node.Split.Right));
            }

            merged.Add(bagged with { Tree = bagged.Tree with { Nodes = nodes } });
        }

        return new Forest(
            Array.ConvertAll(tables, table => table.Build()),
            [.. merged],
            shards[0].Labels,
            shards[0].Weights,
            shards[0].Settings
        );
    }

    private sealed class Table(Feature template)
    {
        private readonly Dictionary<int, int> _placeOfRow = [];
        private readonly List<object> _items = [];
        private readonly List<int> _sourceRows = [];

        public Feature Template => template;

        public int AddRow(int row, Feature source, int index)
        {
            ref int place = ref CollectionsMarshal.GetValueRefOrAddDefault(_placeOfRow, row, out bool known);
            return known ? place : place = Add(source.Item(index), row);
        }

        public int AddCenter(object center) => Add(center, -1);

        public Representatives Build() => new(template.Over(_items), [.. _sourceRows]);

        private int Add(object item, int sourceRow)
        {
            _items.Add(item);
            _sourceRows.Add(sourceRow);
            return _items.Count - 1;
        }
    }
}
