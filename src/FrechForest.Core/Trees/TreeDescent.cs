using FrechForest.Spaces.Features;

namespace FrechForest.Trees;

/// <summary>
/// Drops many training rows down a tree together, so that distances run on full SIMD lanes. One thread owns it.
/// </summary>
internal sealed class TreeDescent(TrainingPlan plan, RowRouter router)
{
    private readonly Partition _sides = new(plan.Data.Count);
    private readonly int[] _rows = new int[plan.Data.Count];
    private readonly int[] _inversePermutation = new int[plan.Data.Count];
    private readonly Stack<(int Start, int End, int Child)> _pending = new();

    /// <summary>
    /// Writes the leaf of each of <paramref name="rows"/> to that row's place in <paramref name="leafOf"/>.
    /// </summary>
    /// <param name="tree">The tree.</param>
    /// <param name="rows">Distinct rows.</param>
    /// <param name="leafOf">Indexed by row.</param>
    /// <param name="permutedFeature">A feature whose objects are permuted among the rows, or -1.</param>
    /// <param name="permutation">For each row, the row whose object it takes.</param>
    /// <param name="permutedSlot">The one slot that is permuted, if the feature is sparse.</param>
    public void FindLeaves(
        Tree tree,
        ReadOnlySpan<int> rows,
        int[] leafOf,
        int permutedFeature = -1,
        int[]? permutation = null,
        int permutedSlot = 0
    )
    {
        rows.CopyTo(_rows);
        for (int i = 0; permutation is not null && i < rows.Length; i++)
            _inversePermutation[permutation[rows[i]]] = rows[i];

        _pending.Push((0, rows.Length, tree.Root));
        while (_pending.TryPop(out var next))
        {
            Span<int> here = _rows.AsSpan(next.Start..next.End);
            if (next.Child < 0 || here.IsEmpty)
            {
                foreach (int row in here)
                    leafOf[row] = ~next.Child;
                continue;
            }

            plan.Cancellation.ThrowIfCancellationRequested();
            ref readonly Node node = ref tree.Nodes[next.Child];
            bool isPermuted =
                node.Split.Feature == permutedFeature
                && plan.Data.Features[permutedFeature].SlotOf(node.Split.View) == permutedSlot;
            if (isPermuted)
                Replace(here, permutation!);
            router.Route(node.Split, tree.Centers, here, _sides);
            _sides.Left.CopyTo(here);
            _sides.Right.CopyTo(here[_sides.Left.Length..]);
            if (isPermuted)
                Replace(here, _inversePermutation);
            _pending.Push((next.Start + _sides.Left.Length, next.End, node.RightChild));
            _pending.Push((next.Start, next.Start + _sides.Left.Length, node.LeftChild));
        }
    }

    private static void Replace(Span<int> rows, int[] replacements)
    {
        foreach (ref int row in rows)
            row = replacements[row];
    }
}
