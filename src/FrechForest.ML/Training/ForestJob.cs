using FrechForest.Forests;
using FrechForest.Learning;
using FrechForest.ML.Models;
using FrechForest.Runtime;
using FrechForest.Trees;

namespace FrechForest.ML.Training;

/// <summary>
/// A range of trees to grow, here or elsewhere. Their representatives are rows of <paramref name="Data"/> or their own
/// centres.
/// </summary>
/// <param name="Table">The data in the form that can be sent.</param>
/// <param name="Data">The data as the engine sees it.</param>
/// <param name="Settings">The options that shape the trees.</param>
/// <param name="FirstTree">The index of the first tree.</param>
/// <param name="TreeCount">The number of trees.</param>
/// <param name="CacheBytes">The budget for cached distances.</param>
/// <param name="Workers">The local threads, with the cancellation token.</param>
/// <param name="TreeDone">To be called once for each tree.</param>
internal sealed record ForestJob(
    TrainingTable Table,
    TrainingSet Data,
    ForestSettings Settings,
    int FirstTree,
    int TreeCount,
    long CacheBytes,
    Workers Workers,
    Action TreeDone
)
{
    public BaggedTree[] GrowLocally()
    {
        var plan = TrainingPlan.ForForest(Data, Settings.Trees, TreeCount, CacheBytes, Workers);
        return Bagging.Grow(plan, Settings, FirstTree, TreeCount, Workers, TreeDone);
    }
}
