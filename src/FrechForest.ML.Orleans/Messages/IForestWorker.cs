using System.Reflection;
using FrechForest.Forests;

namespace FrechForest.ML.Distributed.Messages;

/// <summary>
/// One fit on one silo. Every call returns soon and may be repeated, so a lost message costs only a retry.
/// </summary>
[Alias("FrechForest.Worker")]
internal interface IForestWorker : IGrainWithGuidKey
{
    /// <summary>
    /// Returns the silo's number of threads, 0 if it does not train, or null if it is not the silo that was meant.
    /// </summary>
    [Alias("Open")]
    Task<int?> Open(JobOffer offer);

    [Alias("Upload")]
    Task Upload(int position, [Immutable] byte[] chunk);

    /// <summary>Starts the tree if that is still to do, and returns one chunk of it, or null while it grows.</summary>
    [Alias("Fetch")]
    Task<TreeChunk?> Fetch(int tree, int position);

    /// <summary>Tells the silo that the client is still there.</summary>
    [Alias("Renew")]
    Task Renew();

    [Alias("Release")]
    Task Release();
}

/// <param name="Version">The client's engine. Another version might grow other trees.</param>
/// <param name="Silo">The silo that is meant, since Orleans places the grain elsewhere when it must.</param>
/// <param name="ChunkCount">The chunks of data to come.</param>
/// <param name="Lease">How long the silo keeps the data after the client's last call.</param>
[GenerateSerializer, Immutable, Alias("FrechForest.JobOffer")]
internal sealed record JobOffer(string Version, SiloAddress Silo, int ChunkCount, TimeSpan Lease)
{
    public static string ThisVersion { get; } =
        typeof(Forest).Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()!.InformationalVersion;
}

[GenerateSerializer, Immutable, Alias("FrechForest.TreeChunk")]
internal sealed record TreeChunk(byte[] Bytes, bool IsLast);

/// <summary>The silo that held a fit's data is gone, or no longer holds it.</summary>
[GenerateSerializer, Alias("FrechForest.SiloLost")]
internal sealed class SiloLostException(string message, Exception? cause = null) : Exception(message, cause);
