namespace FrechForest.ML.Loading.Sources;

/// <summary>
/// Keeps what a one-way source has given, so that it can be read again. The source is asked only for what is read, so
/// endless input is stopped by the limits of whoever reads it.
/// </summary>
/// <param name="readSource">Reads as <see cref="Stream.Read(byte[], int, int)"/> does.</param>
internal sealed class RewindableStream(Func<byte[], int, int, int> readSource) : Stream
{
    private const int ChunkSize = 1 << 16;

    private readonly List<byte[]> _chunks = [];
    private long _kept;
    private bool _hasEnded;

    public override bool CanRead => true;

    public override bool CanSeek => true;

    public override bool CanWrite => false;

    public override long Position { get; set; }

    public override long Length
    {
        get
        {
            Reach(long.MaxValue);
            return _kept;
        }
    }

    public override int Read(Span<byte> buffer)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(Position);
        if (!Reach(Position))
            return 0;
        var start = (int)(Position % ChunkSize);
        var count = (int)Math.Min(Math.Min(buffer.Length, ChunkSize - start), _kept - Position);
        _chunks[(int)(Position / ChunkSize)].AsSpan(start, count).CopyTo(buffer);
        Position += count;
        return count;
    }

    // Some readers of workbooks take a short read for the end.
    public override int Read(byte[] buffer, int offset, int count) =>
        ReadAtLeast(buffer.AsSpan(offset, count), count, throwOnEndOfStream: false);

    public override int ReadByte()
    {
        Span<byte> one = stackalloc byte[1];
        return Read(one) == 0 ? -1 : one[0];
    }

    public override long Seek(long offset, SeekOrigin origin) =>
        Position = origin switch
        {
            SeekOrigin.Begin => offset,
            SeekOrigin.Current => Position + offset,
            _ => Length + offset,
        };

    public override void Flush() { }

    public override void SetLength(long value) => throw new NotSupportedException();

    public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    /// <summary>Reads on until the byte at this position is kept. False if the source ends before it.</summary>
    private bool Reach(long position)
    {
        while (_kept <= position && !_hasEnded)
        {
            if (_kept == (long)_chunks.Count * ChunkSize)
                _chunks.Add(new byte[ChunkSize]);
            var start = (int)(_kept % ChunkSize);
            var count = readSource(_chunks[^1], start, ChunkSize - start);
            _kept += count;
            _hasEnded = count == 0;
        }
        return position < _kept;
    }
}
