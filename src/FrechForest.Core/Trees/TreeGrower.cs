using FrechForest.Runtime;
using FrechForest.Spaces.Features;

namespace FrechForest.Trees;

/// <summary>Grows trees, one after another, by partitioning one array of rows in place. One thread owns it.</summary>
internal sealed class TreeGrower
{
    private readonly TrainingPlan _plan;
    private readonly TreeBuilder _builder = new();
    private readonly Stack<(int Start, int End, int Depth, Branch Branch)> _pending = new();
    private readonly SplitSearch _search;
    private readonly double[] _weights;
    private readonly int[] _rows;

    public TreeGrower(TrainingPlan plan)
    {
        _plan = plan;
        (Draws, _weights, _rows) = (new int[plan.Data.Count], new double[plan.Data.Count], new int[plan.Data.Count]);
        Router = new RowRouter(plan);
        _search = new SplitSearch(plan, Router, Draws, _weights, _builder.Centers);
    }

    /// <summary>How often each row counts in the next tree. The caller fills it.</summary>
    public int[] Draws { get; }

    public RowRouter Router { get; }

    public Tree Grow(RandomStream random)
    {
        int count = 0;
        for (int row = 0; row < Draws.Length; row++)
        {
            _weights[row] = Draws[row] * _plan.Data.Weights[row];
            _rows[count] = row;
            count += Draws[row] > 0 ? 1 : 0;
        }

        foreach (int feature in _plan.LearningFeatures)
            Router[feature].BeginTree(new TreeSample(_plan.SketchedLabels, _weights, _plan.Data.Groups), random);
        _search.BeginTree(random);
        _pending.Push((0, count, 0, Branch.Root));
        while (_pending.TryPop(out var next))
        {
            Span<int> rows = _rows.AsSpan(next.Start..next.End);
            bool maySplit = next.Depth < _plan.MaximumDepth && HasRoomForTwoLeaves(rows) && !_search.IsPure(rows);
            if (!maySplit || !_search.TryFind(rows, next.Depth, random))
            {
                AddLeaf(next.Branch, rows);
                continue;
            }

            Partition sides = _search.Sides;
            sides.Left.CopyTo(rows);
            sides.Right.CopyTo(rows[sides.Left.Length..]);
            Split split = Router[_search.Best.Feature].Keep(_search.Best, _builder.Centers);
            int node = _builder.AddNode(next.Branch, split, _search.Gain),
                middle = next.Start + sides.Left.Length;
            _pending.Push((middle, next.End, next.Depth + 1, new Branch(node, IsRight: true)));
            _pending.Push((next.Start, middle, next.Depth + 1, new Branch(node, IsRight: false)));
        }

        return _builder.Build();
    }

    private bool HasRoomForTwoLeaves(ReadOnlySpan<int> rows)
    {
        long needed = 2L * _plan.MinimumLeafSize;
        for (int i = 0; i < rows.Length && needed > 0; i++)
            needed -= Draws[rows[i]];
        return rows.Length > 1 && needed <= 0;
    }

    private void AddLeaf(Branch branch, ReadOnlySpan<int> rows)
    {
        _builder.AddLeaf(branch);
        foreach (int row in rows)
        {
            for (int draw = 0; draw < Draws[row]; draw++)
                _builder.AddRow(row);
        }
    }
}
