namespace FrechForest.ML.Loading.Sources;

/// <summary>The bytes of a file or stream, unpacked if they are gzip, in a stream that can be read again.</summary>
internal sealed class Input : IDisposable
{
    private readonly Stream? _file;

    private Input(string origin, Stream stream, bool ownsStream, Action<string> warn)
    {
        (Origin, Warn, _file) = (origin, warn, ownsStream ? stream : null);
        Content = stream is { CanSeek: true, Position: 0 } ? stream : new RewindableStream(stream.Read);
        if (FileFormats.IsGzip(Head()))
            Content = GzipReader.Open(origin, Content);
        if (FileFormats.DescribeBinary(Head()) is { } format)
            throw new InvalidDataException($"{origin} is {format}");
    }

    /// <summary>What messages call the input.</summary>
    public string Origin { get; }

    /// <summary>Writes a warning to the log.</summary>
    public Action<string> Warn { get; }

    public Stream Content { get; }

    public static Input Open(string path, Action<string> warn)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(path);
        // Excel keeps a file open for writing while it shows it.
        var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
        try
        {
            return new Input(path, file, ownsStream: true, warn);
        }
        catch
        {
            file.Dispose();
            throw;
        }
    }

    /// <summary>Reads from the stream's current position, and leaves it open.</summary>
    public static Input Open(Stream stream, Action<string> warn)
    {
        ArgumentNullException.ThrowIfNull(stream);
        return stream.CanRead
            ? new Input((stream as FileStream)?.Name ?? "The stream", stream, ownsStream: false, warn)
            : throw new ArgumentException("The stream is closed, or cannot be read.", nameof(stream));
    }

    /// <summary>The first bytes, which tell the format. The content is left at its start.</summary>
    public ReadOnlySpan<byte> Head()
    {
        var head = new byte[512];
        Content.Position = 0;
        var length = Content.ReadAtLeast(head, head.Length, throwOnEndOfStream: false);
        Content.Position = 0;
        return head.AsSpan(0, length);
    }

    public void Dispose() => _file?.Dispose();
}
