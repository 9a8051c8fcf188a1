using FrechForest.Forests;
using FrechForest.ML.Models;
using FrechForest.ML.Training;
using FrechForest.Runtime;
using FrechForest.Storage;
using FrechForest.Trees;

namespace FrechForest.ML.Distributed.Messages;

/// <summary>Turns a job's data and settings into chunks for a silo, and back.</summary>
internal static class JobCodec
{
    /// <param name="job">The job.</param>
    /// <param name="treesPerSilo">
    /// The share that a silo can expect, which tells it whether caching distances pays.
    /// </param>
    public static IReadOnlyList<byte[]> Write(ForestJob job, int treesPerSilo)
    {
        var writer = new ModelWriter();
        ForestCodec.WriteSettings(writer, job.Settings);
        writer.WriteInteger(treesPerSilo);
        writer.WriteInteger(job.CacheBytes);
        job.Table.Save(writer);
        return writer.ToChunks();
    }

    public static PreparedJob Read(IReadOnlyList<byte[]> chunks, Workers workers)
    {
        var reader = new ModelReader(chunks);
        ForestSettings settings = ForestCodec.ReadSettings(reader);
        int trees = reader.ReadInteger(1, Limits.Trees, "the number of trees");
        long cacheBytes = reader.ReadInteger();
        var table = TrainingTable.Load(reader);
        reader.RequireEnd();
        return new PreparedJob(
            table,
            settings,
            table.Explaining(() =>
                TrainingPlan.ForForest(table.Fit(workers).Data, settings.Trees, trees, cacheBytes, workers)
            )
        );
    }
}
