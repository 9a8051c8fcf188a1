namespace System.Linq;

internal static class SequenceExtensions
{
    public static IEnumerable<(int Index, T Item)> Index<T>(this IEnumerable<T> items) =>
        items.Select((item, index) => (index, item));

    public static IEnumerable<KeyValuePair<TKey, int>> CountBy<T, TKey>(this IEnumerable<T> items, Func<T, TKey> keyOf)
        where TKey : notnull => items.GroupBy(keyOf, (key, group) => KeyValuePair.Create(key, group.Count()));

    /// <summary>Without this, C# 14 would pick the method of spans, which reverses the array in place.</summary>
    public static IEnumerable<T> Reverse<T>(this T[] items) => Enumerable.Reverse(items);
}
