using FrechForest.Spaces;
using FrechForest.Spaces.Features;

namespace FrechForest.Trees;

/// <summary>
/// Sends training rows through splits, with those that miss the feature on the default branch. One thread owns it.
/// </summary>
internal sealed class RowRouter(TrainingPlan plan)
{
    private readonly Router?[] _routers = new Router[plan.Data.Features.Length];
    private readonly Partition _byPresence = new(plan.Data.Count);

    public Router this[int feature] => _routers[feature] ??= plan.Data.Features[feature].CreateRouter();

    /// <summary>The rows that have the feature. Both results hold until the next call.</summary>
    public ReadOnlySpan<int> Present(int feature, ReadOnlySpan<int> rows, out ReadOnlySpan<int> missing)
    {
        missing = default;
        if (!plan.HasMissing[feature])
            return rows;
        _byPresence.Fill(rows, new IsMissing(plan.Data.Features[feature].Identity));
        missing = _byPresence.Right;
        return _byPresence.Left;
    }

    public void Route(in Split split, IReadOnlyList<object> centers, ReadOnlySpan<int> rows, Partition sides)
    {
        this[split.Feature].Route(split, centers, Present(split.Feature, rows, out ReadOnlySpan<int> missing), sides);
        sides.Append(missing, split.MissingGoesRight);
    }

    private readonly struct IsMissing(int[] identity) : ISideRule
    {
        public bool GoesRight(int position, int row) => identity[row] == Identities.Missing;
    }
}
