using System.Collections.Concurrent;
using FrechForest.Forests;
using FrechForest.ML.Models;
using FrechForest.Trees;

namespace FrechForest.ML.Distributed.Messages;

/// <summary>A job's data on a silo, with the work that its trees share done once.</summary>
internal sealed record PreparedJob(TrainingTable Table, ForestSettings Settings, TrainingPlan Plan)
{
    // Scratch space is as long as the data, so it is handed from tree to tree.
    private readonly ConcurrentStack<Bagging> _idle = new();

    /// <summary>Grows one tree on the calling thread, ready to be sent.</summary>
    public IReadOnlyList<byte[]> Grow(int index)
    {
        Bagging bagging = _idle.TryPop(out Bagging? used) ? used : new Bagging(Plan, Settings);
        BaggedTree tree = Table.Explaining(() => bagging.Grow(index));
        _idle.Push(bagging);
        return GrownTreeCodec.Write(tree, Table);
    }
}
