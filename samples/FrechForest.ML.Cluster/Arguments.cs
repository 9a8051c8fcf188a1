using System.Globalization;
using System.Net;

namespace FrechForest.ML.Cluster;

internal sealed class UsageException(string message) : Exception(message);

/// <summary>Options written as <c>--name value</c>. A misspelt one is refused.</summary>
internal sealed class Arguments
{
    private readonly Dictionary<string, string> _values = [];

    public Arguments(string[] words, params string[] known)
    {
        foreach (string[] pair in words.Chunk(2))
        {
            if (!known.Contains(pair[0]))
                throw new UsageException($"'{pair[0]}' is not an option of this command.");
            if (pair.Length < 2 || !_values.TryAdd(pair[0], pair[1]))
                throw new UsageException($"{pair[0]} needs exactly one value.");
        }
    }

    public int? Number(string name, int least, int most) =>
        !_values.TryGetValue(name, out string? text) ? null
        : int.TryParse(text, CultureInfo.InvariantCulture, out int number) && number >= least && number <= most ? number
        : throw new UsageException($"{name} must be a whole number from {least} to {most}, not '{text}'.");

    public int? Port(string name) => Number(name, 1, IPEndPoint.MaxPort);

    public IPAddress? Address(string name) =>
        !_values.TryGetValue(name, out string? text) ? null
        : IPAddress.TryParse(text, out IPAddress? address) ? address
        : throw new UsageException($"{name} must be an IP address, not '{text}'.");

    public IPEndPoint? EndPoint(string name) =>
        !_values.TryGetValue(name, out string? text) ? null
        : IPEndPoint.TryParse(text, out IPEndPoint? endPoint) && endPoint.Port > 0 ? endPoint
        : throw new UsageException($"{name} must be an IP address and a port, such as 127.0.0.1:11111, not '{text}'.");
}
