using FrechForest.Forests;
using FrechForest.Runtime;
using FrechForest.Trees;

namespace FrechForest.ML.Distributed;

/// <summary>A job's data on a silo, with the work that its trees share done once.</summary>
internal sealed record PreparedJob(TrainingTable Table, ForestSettings Settings, TrainingPlan Plan)
{
    /// <summary>Grows one tree on the calling thread, ready to be sent.</summary>
    public IReadOnlyList<byte[]> Grow(int index) => GrownTreeCodec.Write(
        Table.Explaining(() => Bagging.Grow(Plan, Settings, index, count: 1, new Workers(1, Plan.Cancellation), () => { })[0]), Table);
}
