using System.Runtime.CompilerServices;
using FrechForest.Spaces.Features;

namespace FrechForest.Forests;

/// <summary>A node or a leaf, numbered as a child is, with the place of the rows that have reached it.</summary>
internal readonly record struct Visit(int Child, int Start, int Count);

/// <summary>Some rows on their way down a tree, side by side at each node or leaf where they stand.</summary>
internal sealed class Frontier(int capacity)
{
    private readonly Visit[] _atNodes = new Visit[capacity + 1];
    private readonly Visit[] _atLeaves = new Visit[capacity + 1];
    private int _nodeCount;
    private int _leafCount;

    public Partition Rows { get; } = new(capacity);

    public int RowCount => Rows.Left.Length + Rows.Right.Length;

    public ReadOnlySpan<Visit> AtNodes => _atNodes.AsSpan(0, _nodeCount);

    public ReadOnlySpan<Visit> AtLeaves => _atLeaves.AsSpan(0, _leafCount);

    public ReadOnlySpan<int> RowsOf(Visit visit) => Rows.At(visit.Start, visit.Count);

    public void Clear()
    {
        Rows.Clear();
        _nodeCount = _leafCount = 0;
    }

    /// <summary>Notes where some of <see cref="Rows"/> stand, unless they are none.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(Visit visit)
    {
        // Writing first and counting after spares two branches that cannot be predicted. The compiler would
        // bring them back for a joint condition.
        _atNodes[_nodeCount] = _atLeaves[_leafCount] = visit;
        int hasRows = visit.Count > 0 ? 1 : 0;
        int isLeaf = visit.Child >>> 31;
        _nodeCount += hasRows & ~isLeaf;
        _leafCount += hasRows & isLeaf;
    }

    public void Push(int child, ReadOnlySpan<int> rows)
    {
        Add(new Visit(child, Rows.LeftEnd, rows.Length));
        Rows.Append(rows, right: false);
    }

    /// <summary>Moves the node that was pushed last to another frontier.</summary>
    public void PopTo(Frontier target)
    {
        Visit last = _atNodes[--_nodeCount];
        target.Push(last.Child, RowsOf(last));
        Rows.TakeBack(last.Count, right: false);
    }
}
