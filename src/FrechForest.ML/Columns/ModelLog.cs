using System.Collections.Concurrent;
using Microsoft.ML.Runtime;

namespace FrechForest.ML.Columns;

/// <summary>
/// The warnings of a trained model, for the log of the context that trained or loaded it. Safe to share between
/// threads.
/// </summary>
internal sealed class ModelLog(IChannelProvider? context)
{
    private readonly ConcurrentDictionary<(string Column, string Topic), bool> _told = [];

    public static ModelLog None { get; } = new(null);

    /// <summary>Logs the first warning on each topic of a column, however many rows and cursors meet it.</summary>
    public void WarnOnce(string column, string topic, string message)
    {
        if (context is null || !_told.TryAdd((column, topic), true))
            return;
        using IChannel channel = context.Start("FrechForest");
        channel.Warning(MessageSensitivity.UserData, "Column '{0}' {1}", column, message);
    }
}
