using System.Runtime.InteropServices;
using FrechForest.Runtime;
using FrechForest.Spaces.Features;

namespace FrechForest.Trees;

/// <summary>
/// Searches the slots of one sparse feature. Candidates are random pairs of rows, as for any number, but they are
/// ranked by a <see cref="SlotNode"/>, and only the best one routes all the rows. One thread owns it.
/// </summary>
internal sealed class SlotSplitter(TrainingPlan plan, int feature, SparseTable table, SplitEvaluator evaluator)
{
    private const int DrawsPerRootOfSlots = 16;
    private const int MostDrawsPerRow = 24;

    // A slot with values in this share of the rows is an ordinary number that was joined to a sparse vector.
    private const double DenseShare = 0.9;

    private readonly SlotNode _node = new(table);
    private readonly List<int> _slots = [];
    private readonly int[] _counts = new int[table.SlotCount];
    private readonly int _draws = DrawsPerRootOfSlots * (int)Math.Sqrt(table.Columns.Count(slot => slot.Count > 0));
    private Split _best;
    private double _bestGain;
    private int _triedSlots;

    public int Feature => feature;

    /// <summary>The slots that were listed and not yet tried.</summary>
    public int Untried => _slots.Count - _triedSlots;

    public void Begin(ReadOnlySpan<int> present, ReadOnlySpan<int> missing)
    {
        _node.Begin(present, missing);
        foreach (int slot in _slots)
            _counts[slot] = 0;
        _slots.Clear();
        (_bestGain, _triedSlots) = (double.NegativeInfinity, 0);
    }

    /// <summary>Lists every slot in which a row of the node has a value.</summary>
    public void ListAll()
    {
        foreach (int row in _node.Present)
        {
            foreach (int slot in table.Rows[row]!.Indices)
                List(slot);
        }
    }

    /// <summary>
    /// Lists the slots of some of the node's values. A common slot, such as the word "the", is drawn often and costs
    /// much to try, so most of its draws are passed over.
    /// </summary>
    public void ListSome(RandomStream random)
    {
        ReadOnlySpan<int> rows = _node.Present;
        for (int draw = 0; draw < Math.Min(_draws, (long)MostDrawsPerRow * rows.Length); draw++)
        {
            int[] slots = table.Rows[rows[random.Next(rows.Length)]]!.Indices;
            if (slots.Length == 0)
                continue;
            int slot = slots[random.Next(slots.Length)];
            double share = (double)table.Columns[slot].Count / table.Rows.Length;
            double chance = share > DenseShare ? 1 : 3 / (3 + (share * _draws));
            if (random.NextDouble() < chance)
                List(slot);
        }
    }

    /// <summary>Ranks the candidates of a random untried slot; false if it is the same for all the rows.</summary>
    public bool TryNext(RandomStream random)
    {
        plan.Cancellation.ThrowIfCancellationRequested();
        Span<int> untried = CollectionsMarshal.AsSpan(_slots)[_triedSlots++..];
        int chosen = random.Next(untried.Length);
        (untried[0], untried[chosen]) = (untried[chosen], untried[0]);
        int slot = untried[0];
        _node.Choose(slot);

        var (variety, hasNaN) = Survey();
        int candidates = Math.Min(plan.Candidates[feature], variety);
        bool varies = false;
        for (int candidate = 0; candidate < candidates; candidate++)
        {
            if (DrawPair(random) is not var (left, right))
                break;
            varies = true;
            Rank(slot, left, right, hasNaN);
        }

        // With the same representative twice every number ties, which separates the present from the missing.
        if (hasNaN && NextRow(0, unlike: double.NaN) is int row)
            Rank(slot, row, row, hasNaN);
        return varies || (hasNaN && _bestGain > double.NegativeInfinity);
    }

    /// <summary>Gives the best candidate so far to the evaluator.</summary>
    public void Submit(ReadOnlySpan<int> present, ReadOnlySpan<int> missing)
    {
        if (_bestGain > double.NegativeInfinity)
            evaluator.Try(_best, present, missing);
    }

    private void List(int slot)
    {
        if (_counts[slot]++ == 0)
            _slots.Add(slot);
    }

    /// <summary>How many different candidates the chosen slot can have, and whether a row misses it.</summary>
    private (int Variety, bool HasNaN) Survey()
    {
        ReadOnlySpan<int> rows = _node.WithValue;
        int variety = 1;
        bool hasNaN = false;
        foreach (int row in rows)
        {
            variety += _node.ValueOf(row) == _node.ValueOf(rows[0]) ? 0 : 1;
            hasNaN |= double.IsNaN(_node.ValueOf(row));
        }

        return (variety, hasNaN);
    }

    /// <summary>A row with a value, and any row that differs from it. The one nearer to zero is the left one.</summary>
    private (int Left, int Right)? DrawPair(RandomStream random)
    {
        int withValue = _node.WithValue.Length;
        int start = _node.Present.Length - withValue + random.Next(withValue);
        if (NextRow(start, unlike: double.NaN) is not int first)
            return null;
        if (NextRow(random.Next(_node.Present.Length), unlike: _node.ValueOf(first)) is not int second)
            return null;
        return Math.Abs(_node.ValueOf(first)) < Math.Abs(_node.ValueOf(second)) ? (first, second) : (second, first);
    }

    /// <summary>The first row from a position, going round, that has a number other than the given one.</summary>
    private int? NextRow(int start, double unlike)
    {
        ReadOnlySpan<int> rows = _node.Present;
        for (int step = 0; step < rows.Length; step++)
        {
            int row = rows[(start + step) % rows.Length];
            if (_node.ValueOf(row) is var value && value != unlike && !double.IsNaN(value))
                return row;
        }

        return null;
    }

    private void Rank(int slot, int left, int right, bool hasNaN)
    {
        var threshold = new Threshold(_node.ValueOf(left), _node.ValueOf(right));
        bool zeroGoesRight = threshold.IsPassedBy(0);
        for (int side = 0; side < (hasNaN ? 2 : 1); side++)
        {
            var view = new SlotView(slot, zeroGoesRight, NaNGoesRight: side == 0 ? zeroGoesRight : !zeroGoesRight);
            _node.Divide(view, threshold, out ReadOnlySpan<int> withZero, out ReadOnlySpan<int> others);
            double gain = evaluator.GainOf(withZero, others);
            if (!SplitEvaluator.Beats(gain, _bestGain))
                continue;

            // With no missing value to learn from, its branch is the larger one.
            if (!hasNaN && others.Length > withZero.Length)
                view = view with { NaNGoesRight = !zeroGoesRight };
            _best = new Split
            {
                Feature = feature,
                View = view.Pack(),
                Left = left,
                Right = right,
            };
            _bestGain = gain;
        }
    }
}
