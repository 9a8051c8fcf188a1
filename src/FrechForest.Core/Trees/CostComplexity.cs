using FrechForest.Learning;
using FrechForest.Spaces.Labels;

namespace FrechForest.Trees;

/// <summary>
/// CART's weakest-link pruning, on Fréchet variance. Alpha, the complexity parameter, is the penalty for a leaf; this
/// finds the alpha at which each node is better cut back to one. Errors are means over the tree's training weight.
/// </summary>
internal sealed class CostComplexity
{
    private readonly Tree _tree;
    private readonly Range[] _ranges;

    // Nodes come first, then leaves.
    private readonly object[] _means;
    private readonly double[] _errors;

    public CostComplexity(Tree tree, TrainingSet data, CancellationToken cancellation)
    {
        (_tree, _ranges) = (tree, tree.RowRanges());
        int nodes = tree.Nodes.Length;
        (_means, _errors) = (new object[nodes + tree.LeafCount], new double[nodes + tree.LeafCount]);
        var mixture = new Mixture(data.Count);
        double total = tree.LeafRows.Sum(row => data.Weights[row]);
        for (int child = -tree.LeafCount; child < nodes; child++)
        {
            cancellation.ThrowIfCancellationRequested();
            ReadOnlySpan<int> rows = tree.LeafRows.AsSpan(tree.RangeOf(child, _ranges));
            object mean = _means[Slot(child)] = data.Labels.Mean(mixture.Of(rows, data.Weights));
            foreach (int row in rows)
                _errors[Slot(child)] += data.Weights[row] * data.Labels.Loss(row, mean) / total;
        }

        Alphas = FindAlphas();
    }

    /// <summary>For each node, the least alpha at which it is gone. A child's is never above its parent's.</summary>
    public double[] Alphas { get; }

    public object MeanAt(int child) => _means[Slot(child)];

    /// <summary>
    /// The nested subtrees, largest first: the least alpha that gives each, its leaves and its training error.
    /// </summary>
    public (double Alpha, int Leaves, double Error)[] Path()
    {
        var path = new List<(double Alpha, int Leaves, double Error)>
        {
            (0, _tree.LeafCount, _errors.Skip(_tree.Nodes.Length).Sum()),
        };
        foreach (int node in Enumerable.Range(0, Alphas.Length).OrderBy(node => Alphas[node]))
        {
            var step = (Alphas[node], path[^1].Leaves - 1, path[^1].Error + Drop(node));
            if (Alphas[node] == path[^1].Alpha)
                path.RemoveAt(path.Count - 1);
            path.Add(step);
        }

        return [.. path];
    }

    public Tree Prune(double alpha)
    {
        var builder = new TreeBuilder();
        builder.Centers.AddRange(_tree.Centers);
        var pending = new Stack<(int Child, Branch Branch)>([(_tree.Root, Branch.Root)]);
        while (pending.TryPop(out var next))
        {
            if (next.Child < 0 || Alphas[next.Child] <= alpha)
            {
                builder.AddLeaf(next.Branch);
                foreach (int row in _tree.LeafRows.AsSpan(_tree.RangeOf(next.Child, _ranges)))
                    builder.AddRow(row);
                continue;
            }

            Node node = _tree.Nodes[next.Child];
            int kept = builder.AddNode(next.Branch, node.Split, _tree.Gains[next.Child]);
            pending.Push((node.RightChild, new Branch(kept, IsRight: true)));
            pending.Push((node.LeftChild, new Branch(kept, IsRight: false)));
        }

        return builder.Build();
    }

    private int Slot(int child) => child >= 0 ? child : _tree.Nodes.Length + ~child;

    private double Drop(int node) =>
        _errors[node] - _errors[Slot(_tree.Nodes[node].LeftChild)] - _errors[Slot(_tree.Nodes[node].RightChild)];

    /// <summary>
    /// Bottom up, a node's alpha is its mean drop in error a split, over itself and the branches below that outlast it.
    /// Those wait in a heap, largest alpha first; merging the smaller heap into the larger keeps the whole near n log
    /// n.
    /// </summary>
    private double[] FindAlphas()
    {
        Node[] nodes = _tree.Nodes;
        var alphas = new double[nodes.Length];
        var heaps = new PriorityQueue<(double Drop, int Splits), double>?[nodes.Length];
        for (int node = nodes.Length - 1; node >= 0; node--)
        {
            var (larger, smaller) = (Take(nodes[node].LeftChild), Take(nodes[node].RightChild));
            if (larger.Count < smaller.Count)
                (larger, smaller) = (smaller, larger);
            larger.EnqueueRange(smaller.UnorderedItems);
            (double drop, int splits) = (Drop(node), 1);
            while (larger.TryPeek(out var below, out double negatedAlpha) && -negatedAlpha >= drop / splits)
            {
                larger.Dequeue();
                (drop, splits) = (drop + below.Drop, splits + below.Splits);
            }

            // Rounding to a float's digits lets links that are equally weak go together.
            double alpha = Math.Max(0, drop / splits),
                whole = _errors[0];
            alphas[node] = whole > 0 && alpha > 1e-14 * whole ? whole * (float)(alpha / whole) : 0;
            larger.Enqueue((drop, splits), -drop / splits);
            heaps[node] = larger;
        }

        for (int node = 0; node < nodes.Length; node++)
        {
            foreach (int child in (ReadOnlySpan<int>)[nodes[node].LeftChild, nodes[node].RightChild])
            {
                if (child >= 0)
                    alphas[child] = Math.Min(alphas[child], alphas[node]);
            }
        }

        return alphas;

        PriorityQueue<(double Drop, int Splits), double> Take(int child) =>
            child < 0 ? new() : Interlocked.Exchange(ref heaps[child], null)!;
    }
}
