using FrechForest.Runtime;
using FrechForest.Spaces.Features;

namespace FrechForest.Spaces.Scalars;

/// <summary>
/// The cuts of the paper's purely uniformly random tree: independent and uniform over the training range.
/// </summary>
internal sealed class UniformCuts : RandomCuts
{
    private readonly double[] _values;
    private readonly double[] _cuts;

    public UniformCuts(double[] values, int count, RandomStream random)
    {
        _values = values;
        double[] present = [.. values.Where(double.IsFinite).DefaultIfEmpty()];
        double lowest = present.Min(),
            range = present.Max() - lowest;
        _cuts = [.. Enumerable.Range(0, count).Select(_ => lowest + (range * random.NextDouble())).Order()];
    }

    public override bool TryDraw(ReadOnlySpan<int> rows, RandomStream random, List<object> centers, ref Split split)
    {
        double lowest = double.PositiveInfinity,
            highest = double.NegativeInfinity;
        foreach (int row in rows)
            (lowest, highest) = (Math.Min(lowest, _values[row]), Math.Max(highest, _values[row]));
        int first = CutsBelow(lowest),
            end = CutsBelow(highest);
        if (first >= end)
            return false;

        // Two representatives on either side make the cut a Voronoi split. They are close, so that ties do not move it.
        double cut = _cuts[first + random.Next(end - first)];
        double reach = Math.Max(1e-6 * (highest - lowest), Math.BitIncrement(Math.Abs(cut)) - Math.Abs(cut));
        (split.Left, split.Right) = (~centers.Count, ~(centers.Count + 1));
        centers.Add(cut - reach);
        centers.Add(cut + reach);
        return true;
    }

    private int CutsBelow(double value)
    {
        int index = Array.BinarySearch(_cuts, value);
        return index < 0 ? ~index : index;
    }
}
