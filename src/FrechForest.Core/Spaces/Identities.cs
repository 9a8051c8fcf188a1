using System.Runtime.InteropServices;

namespace FrechForest.Spaces;

/// <summary>Numbers objects so that equal ones are recognised without a distance.</summary>
internal static class Identities
{
    public const int Missing = -1;

    /// <summary>Compares arrays by their contents.</summary>
    public static IEqualityComparer<double[]> Points { get; } =
        EqualityComparer<double[]>.Create(
            (a, b) => a.AsSpan().SequenceEqual(b),
            point =>
            {
                var hash = default(HashCode);
                hash.AddBytes(MemoryMarshal.AsBytes(point.AsSpan()));
                return hash.ToHashCode();
            }
        );

    public static bool IsMissing<T>(T? item) => item is null or double.NaN;

    public static int[] Of<T>(T?[] items, IEqualityComparer<T>? equality)
        where T : notnull
    {
        var known = new Dictionary<T, int>(equality);
        var identity = new int[items.Length];
        for (int i = 0; i < items.Length; i++)
        {
            if (IsMissing(items[i]))
            {
                identity[i] = Missing;
                continue;
            }

            ref int number = ref CollectionsMarshal.GetValueRefOrAddDefault(known, items[i]!, out bool seen);
            identity[i] = seen ? number : number = known.Count - 1;
        }

        return identity;
    }
}
