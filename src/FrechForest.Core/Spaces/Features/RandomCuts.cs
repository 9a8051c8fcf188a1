using FrechForest.Runtime;

namespace FrechForest.Spaces.Features;

/// <summary>A partition of a feature that is drawn before the tree grows, without a look at the labels.</summary>
internal abstract class RandomCuts
{
    /// <summary>Sets the representatives of a cut that runs between some of the rows; false when none does.</summary>
    public abstract bool TryDraw(ReadOnlySpan<int> rows, RandomStream random, List<object> centers, ref Split split);
}

/// <summary>
/// For objects with no order: random rows are the sites, and cuts run between sites until each has its own cell.
/// </summary>
internal sealed class RandomSites : RandomCuts
{
    private readonly Feature _feature;
    private readonly HashSet<int> _sites = [];

    public RandomSites(Feature feature, int cuts, RandomStream random)
    {
        _feature = feature;
        for (int i = 0; i <= Math.Min(cuts, 16L * feature.Count); i++)
            _sites.Add(feature.Identity[random.Next(feature.Count)]);
    }

    public override bool TryDraw(ReadOnlySpan<int> rows, RandomStream random, List<object> centers, ref Split split)
    {
        int[] identity = _feature.Identity;
        int[] inside =
        [
            .. rows.ToArray().Where(row => _sites.Contains(identity[row])).DistinctBy(row => identity[row]),
        ];
        if (inside.Length < 2)
            return false;
        random.Shuffle(inside);
        (split.Left, split.Right, split.View) = (inside[0], inside[1], _feature.WholeView);
        return true;
    }
}
