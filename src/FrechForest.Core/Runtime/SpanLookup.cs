namespace FrechForest.Runtime;

/// <summary>Finds a text key from its characters. Only on .NET 8 does that make a string.</summary>
internal readonly struct SpanLookup(Dictionary<string, int> dictionary)
{
#if NET8_0
    public bool TryGetValue(ReadOnlySpan<char> key, out int value) => dictionary.TryGetValue(key.ToString(), out value);
#else
    private readonly Dictionary<string, int>.AlternateLookup<ReadOnlySpan<char>> _lookup =
        dictionary.GetAlternateLookup<ReadOnlySpan<char>>();

    public bool TryGetValue(ReadOnlySpan<char> key, out int value) => _lookup.TryGetValue(key, out value);
#endif
}
